import { type CheckResult, checked, type Problem, problem } from "./problem.js";

export type PanicPolicy = "abort" | "unwind";

/** `[profile.release]`, with Cargo's own keys and TOML's types. */
export interface ReleaseProfile {
  panic?: unknown;
  lto?: unknown;
  "opt-level"?: unknown;
  "codegen-units"?: unknown;
  strip?: unknown;
}

const oneOf = (...values: unknown[]) => ({
  accepts: (value: unknown) => values.includes(value),
  expected: values.map((value) => JSON.stringify(value)).join(", "),
});

const YES_OR_NO: readonly unknown[] = ["y", "yes", "on", "n", "no"];
const LTO = oneOf(true, false, "thin", "fat", "off");

const ACCEPTED: Record<keyof ReleaseProfile, { accepts(value: unknown): boolean; expected: string }> = {
  panic: oneOf("unwind", "abort"),
  // Cargo hands other strings on to rustc, which takes a few more than the manual lists.
  lto: { ...LTO, accepts: (value) => LTO.accepts(value) || YES_OR_NO.includes(value) },
  "opt-level": oneOf(0, 1, 2, 3, "s", "z"),
  "codegen-units": {
    accepts: (value) => Number.isInteger(value) && Number(value) > 0,
    expected: "a whole number from 1",
  },
  strip: oneOf(true, false, "none", "debuginfo", "symbols"),
};

function panicProblem(panic: unknown, policy: PanicPolicy | undefined): Problem | false {
  const part = { part: "panic" };
  if (policy === "unwind" && panic === "abort") {
    const message =
      '`panic = "abort"` ends the process before a panic can be caught, so one bad row kills the user\'s DuckDB.';
    return problem("profile/panic-abort", message, 'Write `panic = "unwind"`.', part);
  }
  const message = 'The release profile does not set `panic = "abort"`.';
  return (
    policy === "abort" &&
    panic !== "abort" &&
    problem("profile/panic-unwind", message, 'Write `panic = "abort"`.', part)
  );
}

function advice(profile: ReleaseProfile): (Problem | false)[] {
  const advise = (key: Exclude<keyof ReleaseProfile, "panic">, message: string, value: string): Problem =>
    problem(`profile/${key}`, message, `Write \`${key} = ${value}\` under [profile.release].`, { part: key });
  const { lto = false, strip = false, "opt-level": level = 3, "codegen-units": units } = profile;
  return [
    [false, "off", "n", "no"].includes(lto as string) &&
      advise("lto", "Without link-time optimisation the binary is larger and slower.", "true"),
    (level === 0 || level === 1) && advise("opt-level", `At level ${level} users get barely optimised code.`, "3"),
    units !== 1 && advise("codegen-units", "Several codegen units hide optimisations from the compiler.", "1"),
    (strip === false || strip === "none") &&
      advise("strip", "The symbols stay in the binary that every user downloads.", "true"),
  ];
}

/** `panicPolicy` defaults to `unwind`, which today's quack-rs requires; `null` accepts either. */
export function validateReleaseProfile(
  profile: ReleaseProfile,
  { panicPolicy = "unwind" }: { panicPolicy?: PanicPolicy | null } = {},
): CheckResult {
  const refused = Object.entries(ACCEPTED).flatMap(([key, { accepts, expected }]) => {
    const value = profile[key as keyof ReleaseProfile];
    if (value === undefined || accepts(value)) return [];
    const message = `Cargo refuses \`${key} = ${JSON.stringify(value)}\`, so the release build fails.`;
    return problem("profile/invalid-value", message, `Write one of: ${expected}.`, { part: key });
  });
  const others = [panicProblem(profile.panic, panicPolicy ?? undefined), ...advice(profile)].filter(
    (found) => found !== false,
  );
  return checked(...refused, ...others.filter(({ part }) => !refused.some((each) => each.part === part)));
}
