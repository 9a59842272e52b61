import { expect, test } from "vitest";
import { validateReleaseProfile } from "../../src/index.js";
import { tempDir } from "../support/files.js";
import { findingsOf, projectDir } from "../support/fixtures.js";
import { run } from "../support/run.js";
import { needs } from "../support/tools.js";

const VALUES = {
  panic: ['"abort"', '"Abort"', "true"],
  lto: ["true", '"thin"', '"off"', '"yes"', '"true"', '"full"', "1"],
  "opt-level": ["0", '"z"', '"3"', "4", "3.0"],
  "codegen-units": ["16", "0", '"1"', "-1"],
  strip: ["false", '"debuginfo"', '"true"', '"all"'],
};

test.for(Object.entries(VALUES).flatMap(([key, values]) => values.map((value) => `${key} = ${value}`)))(
  "%s is refused just when Cargo refuses it",
  async (setting, context) => {
    needs(context, "cargo");
    const manifest = `[package]\nname = "my_ext"\nversion = "0.1.0"\nedition = "2021"\n[lib]\ncrate-type = ["rlib"]\n[profile.release]\n${setting}\n`;
    const isLinked = setting.startsWith("lto");
    const built = tempDir({ "Cargo.toml": isLinked ? manifest.replace("rlib", "cdylib") : manifest, "src/lib.rs": "" });
    const refused =
      run("cargo", ["build", "--release", "--offline"], { cwd: built, env: { CARGO_TARGET_DIR: undefined } }).status !==
      0;
    const findings = await findingsOf(projectDir("rust", { "Cargo.toml": manifest }));
    expect(findings.some(({ rule }) => rule === "profile/invalid-value")).toBe(refused);
  },
);

test("the library's check follows the policy that it is given", () => {
  const tuned = { lto: true, "codegen-units": 1, strip: true };
  const rules = (panic, options) =>
    validateReleaseProfile({ ...tuned, panic }, options).problems.map(({ rule }) => rule);
  expect(rules(undefined)).toEqual([]);
  expect(rules("abort")).toEqual(["profile/panic-abort"]);
  expect(rules(undefined, { panicPolicy: "abort" })).toEqual(["profile/panic-unwind"]);
  expect(rules("abort", { panicPolicy: null })).toEqual([]);
});

const GUARDED = 'extern "C" fn run() { let _ = std::panic::catch_unwind(|| work()); }';
const UNGUARDED = 'extern "C" fn run() { work(); }';

test.for([
  ["quack-rs 0.15", 'quack-rs = "0.15"', "", "unwind", "error", "warning"],
  ["quack-rs 0.15", 'quack-rs = "0.15"', "", "abort"],
  ["quack-rs 0.16", 'quack-rs = "0.16.1"', "", "abort", "error", "warning"],
  ["quack-rs 0.20", 'quack-rs = { version = "^0.20" }', "", "abort", "error", "error"],
  ["quack-rs from git", 'quack-rs = { git = "https://example.com/q" }', "", "abort"],
  ["guarded callbacks", "", GUARDED, "abort", "warning", "warning"],
  ["guarded callbacks", "", GUARDED, "unwind"],
  ["unguarded callbacks", "", UNGUARDED, "unwind"],
  ["a duckdb crate that catches panics", 'duckdb = "1.20001.0"', UNGUARDED, "unwind"],
  ["a duckdb crate that catches panics", 'duckdb = "1.20001.0"', "", "abort", "warning", "warning"],
  ["an older duckdb crate", 'duckdb = "=1.10505.0"', "", "abort"],
  ["unguarded callbacks", "", UNGUARDED, "abort"],
  ["no callbacks", "", "// catch_unwind(x)", "abort"],
])("the panic setting is judged for %s (%#)", async ([, dependency, code, panic, recommended, registry]) => {
  const dir = projectDir("rust", {
    "Cargo.toml": [
      'panic = "unwind"\nopt-level = 3\nlto = true\ncodegen-units = 1\nstrip = true\n\n[dependencies]',
      `panic = "${panic}"\n[dependencies]\n${dependency}\n[dev-dependencies]`,
    ],
    "src/callbacks.rs": code,
  });
  const severity = async (preset) =>
    (await findingsOf(dir, { preset })).find(({ rule }) => rule.startsWith("profile/panic"))?.severity;
  expect([await severity("recommended"), await severity("registry")]).toEqual([recommended, registry]);
});
