import { validateReleaseProfile } from "../../../fields/profile.js";
import { lookUp, readToml, type Toml } from "../../../formats/toml.js";
import { quote } from "../../../support/text.js";
import { defineCheck, described, type Example, fieldRules } from "../../check.js";
import { judgePanicPolicy } from "./panic-policy.js";

const setting = (bad: string, good: string): Example => ({ project: "rust", file: "Cargo.toml", bad, good });

/** A float, a list or a table is handed on as an object, which no setting accepts. */
const plainValue = ({ scalar, isFloat, at }: Toml): unknown =>
  scalar === undefined || isFloat ? { toJSON: () => at.file.text.slice(at.start, at.end) } : scalar;

export const releaseProfile = defineCheck({
  needs: ["project"],
  rules: {
    ...fieldRules({
      "profile/invalid-value": {
        summary: "`[profile.release]` has a value that Cargo refuses, so the build fails.",
        example: setting('opt-level = "3"', "opt-level = 3"),
      },
      "profile/panic-abort": {
        summary:
          'With `panic = "abort"`, a panic ends the process before it can be turned into a SQL error. quack-rs needs `unwind` from 0.16, and from 0.20 does not compile without it. For the `duckdb` crate from 1.20001, or your own `catch_unwind`, this is a warning.',
        example: { ...setting('panic = "abort"', 'panic = "unwind"'), given: { "Cargo.toml": 'quack-rs = "0.20"' } },
      },
      "profile/panic-unwind": {
        summary: 'quack-rs before 0.16 requires `panic = "abort"`, and so does `panic: abort` in `.duckext.yml`.',
        example: { ...setting('panic = "unwind"', 'panic = "abort"'), given: { "Cargo.toml": 'quack-rs = "0.13"' } },
      },
      "profile/lto": {
        summary: "The release profile has link-time optimisation off. With it, the binary is smaller and faster.",
        example: setting("lto = false", "lto = true"),
      },
      "profile/opt-level": {
        summary: "The release profile has `opt-level` 0 or 1, so users get barely optimised code.",
        example: setting("opt-level = 1", "opt-level = 3"),
      },
      "profile/codegen-units": {
        summary:
          "The release profile splits the crate into several codegen units. With one, the compiler can optimise the whole crate.",
        example: setting("codegen-units = 16", "codegen-units = 1"),
      },
      "profile/strip": {
        summary: "The release profile keeps the symbols, which make every user's download larger.",
        example: setting("strip = false", "strip = true"),
      },
    }),
    "profile/ignored": {
      impact: "fragile",
      summary: "`[profile.release]` is in a member of a workspace, and Cargo reads it only at the root.",
      example: described("`[profile.release]` in a member's Cargo.toml", "the same in the root's"),
    },
  },
  *run({ project, settings }) {
    const cargo = project.cargo();
    if (!cargo?.crate || cargo.root.failure) return;
    const { root, crate } = cargo;
    const lost = crate === root ? undefined : crate.get("profile", "release");
    if (lost) {
      const message = "Cargo ignores a profile in a member of a workspace, so these settings are lost.";
      yield { rule: "profile/ignored", at: lost.at, message, help: `Move it to ${quote(root.file.path)} at the root.` };
    }

    const table = root.get("profile", "release");
    const config = project.files.get(".cargo/config.toml");
    const overriding = config?.text.includes("profile")
      ? lookUp(readToml(config).root, "profile", "release")
      : undefined;
    const entries = new Map([...(table?.entries ?? []), ...(overriding?.entries ?? [])]);
    const profile = Object.fromEntries([...entries].map(([key, value]) => [key, plainValue(value)]));
    const forced = settings.config.panic;
    const { policy, reason, impact } = forced
      ? { policy: forced, reason: `The config file asks for "${forced}".`, impact: undefined }
      : judgePanicPolicy(project, cargo);
    for (const { rule, part, message, help } of validateReleaseProfile(profile, { panicPolicy: policy }).problems) {
      const at = (entries.get(part ?? "") ?? table ?? root.root).at;
      const ofPanic = rule.startsWith("profile/panic");
      yield {
        rule: rule as never,
        at,
        message: ofPanic ? `${message} ${reason}` : message,
        help,
        impact: ofPanic ? impact : undefined,
      };
    }
  },
});
