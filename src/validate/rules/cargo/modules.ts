import { EVERYWHERE } from "../../../ecosystem/traits.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { MAX_MODULES } from "../../../project/cargo/modules.js";
import { quote } from "../../../support/text.js";
import { defineCheck, type Fault, type With } from "../../check.js";
import { onAnyPlatform } from "../portability/platforms.js";
import { LACKS, uncommittedAmong } from "../uncommitted.js";

/** One that no `#[path]` moves. */
const PLAIN_MODULE = /\bmod(?<!"\]\s{1,8}mod) (\w+);/g;

function* moduleFaults(subject: With<"project">, build: PlatformBuild): Generator<Fault<"cargo/module-file">> {
  const sources = [...build.rustFiles().values()];
  const lacking = uncommittedAmong(
    subject,
    sources.flatMap(({ modules }) => modules.flatMap(({ paths }) => paths)),
  );
  for (const { modules, inForceAt, likely } of sources) {
    for (const { at, paths } of modules) {
      const present = paths.filter((path) => !lacking.has(path));
      const isUnseen = present.some((path) => !subject.project.files.has(path));
      if (paths.length === 0 || present.length === 1 || isUnseen || inForceAt(at.start) !== "yes") continue;
      const path = paths.find((each) => lacking.get(each) === "ignored") ?? paths[0] ?? "";
      const lack = lacking.get(path);
      const problem = lack ? `${quote(path)} ${LACKS[lack].cause}` : `Both ${paths.map(quote).join(" and ")} exist`;
      yield {
        rule: "cargo/module-file",
        at,
        message: `${problem}, so this module does not compile`,
        help: lack ? LACKS[lack].cure : "Delete the one that is out of date.",
        impact: likely ? "fragile" : undefined,
      };
    }
  }
}

export const cargoModules = defineCheck({
  needs: ["project"],
  rules: {
    "cargo/module-file": {
      impact: "blocker",
      summary: "The file of a Rust module is not committed, or exists both as `name.rs` and as `name/mod.rs`.",
      example: { project: "rust", file: "src/lib.rs", bad: "mod parser;", good: "mod parser {}" },
    },
  },
  *run(subject) {
    const { project } = subject;
    const inRust = project.code().filter(({ language }) => language === "rust");
    // Masking is slow, so the text is asked first whether each `mod` has just one file in the usual places.
    const places = inRust.flatMap(({ file: { path, text } }) => {
      const home = path.replace(/\/(?:lib|mod|main)\.rs$|\.rs$/, "");
      const names = [...text.matchAll(PLAIN_MODULE)].slice(0, MAX_MODULES);
      return names.map(([, name]) => [`${home}/${name}.rs`, `${home}/${name}/mod.rs`]);
    });
    const lacking = uncommittedAmong(subject, places.flat());
    if (places.every((paths) => paths.filter((path) => lacking.has(path)).length === 1)) return;
    yield* onAnyPlatform(subject, EVERYWHERE, (build) => moduleFaults(subject, build));
  },
});
