import { join } from "node:path";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { type Artifact, findLibrary, MacroInputs, ownArtifacts, packageName } from "./cargo-artifacts.js";
import { rustTargetFor } from "./cross/rust-target.js";
import { wasmLinker } from "./cross/wasm.js";
import { buildFailure } from "./failure.js";
import { rememberCargoLibrary } from "./files-read.js";
import { CARGO_SYMBOLS_FLAGS } from "./instrument.js";
import { BuildFailed, type Compiler, NeedsMake } from "./job.js";
import { withRealRoot } from "./make-flags.js";
import { runStep } from "./run-step.js";

/** The release profile's panics and overflow checks stay, so the code behaves as it will when it is shipped. */
const QUICK = [
  'inherits="release"',
  "opt-level=0",
  "lto=false",
  "incremental=true",
  "codegen-units=256",
  "debug=false",
];

const PROFILE_FLAGS = {
  release: ["--release"],
  debug: [],
  quick: ["--profile=duckext-quick", ...QUICK.map((setting) => `--config=profile.duckext-quick.${setting}`)],
};

const PLACING_OPTIONS = ["--manifest-path", "--target", "--target-dir", "--profile", "--config"];

/** The flags that tell `cargo clean` where a build has put its outputs. */
const placingFlags = (flags: readonly string[]): string[] =>
  flags.filter(
    (flag, at) =>
      flag === "--release" || [flag.split("=")[0], flags[at - 1]].some((each = "") => PLACING_OPTIONS.includes(each)),
  );

function noLibrary(name: string, library: string, isWasm: boolean): BuildFailed {
  return new BuildFailed(
    `cargo built no ${isWasm ? "static" : "shared"} library named ${quote(library)}.`,
    `Under ${isWasm ? "[[example]]" : "[lib]"} in Cargo.toml, set name = "${name}" and crate-type = ["${isWasm ? "staticlib" : "cdylib"}"].`,
  );
}

/** Runs cargo as the registry's makefile does. With no linker for another platform, the code is only checked. */
export const compileRust: Compiler = (job) => {
  const { project, stamp, target, rehearsal } = job;
  const { name, cargo } = project;
  if (!cargo) throw new NeedsMake("only the Makefile can tell which crate is the extension");
  const cross = target && rustTargetFor(target, project.root);
  const linkWasm = target?.system === "wasm" ? wasmLinker(job) : undefined;
  const own = cargo.flags.map((flag) => withRealRoot(project, flag));
  // A Makefile that names a target has replaced the registry's flags with its own.
  const isOurs = cross && !own.some((flag) => /^--target(?:=|$)/.test(flag));
  const aim = isOurs ? ["--target", cross.triple, ...(linkWasm ? ["--example", name] : [])] : [];
  const flags = [...own, ...aim, ...(job.instrument ? CARGO_SYMBOLS_FLAGS : PROFILE_FLAGS[job.profile])];
  // The duckdb crate's entry-point macro reads these, and the registry's makefile sets them.
  const variables = { DUCKDB_EXTENSION_NAME: name, DUCKDB_EXTENSION_MIN_DUCKDB_VERSION: stamp.duckdbVersion };
  const env = {
    CARGO_TERM_COLOR: "always",
    ...variables,
    ...cross?.env,
    ...(rehearsal && { CARGO_TARGET_DIR: join(rehearsal.buildDir, "target") }),
  };
  const caveats = cross?.caveats ?? [];

  const runCargo = async (command: "build" | "check"): Promise<Artifact[]> => {
    const args = ["cargo", command, "--message-format=json-render-diagnostics", ...flags];
    if (job.thorough) args.push("--keep-going");
    const { ok, messages, stdout } = await runStep(job, args, { env, show: "stderr", title: "Compiling" });
    if (ok) return ownArtifacts(stdout);
    const summary = "cargo could not build the extension.";
    throw buildFailure(job, { summary, messages, help: "Its messages are above." });
  };

  return async () => {
    if (cross && !cross.links) return runCargo("check").then(() => ({ library: undefined, caveats }));
    const artifacts = await runCargo("build");
    const wanted = (flags.includes("--example") && flags[flags.indexOf("--example") + 1]) || cargo.library;
    const library = findLibrary(artifacts, wanted, linkWasm ? "staticlib" : "cdylib");
    if (!library) throw noLibrary(name, wanted, linkWasm !== undefined);
    const inputs = new MacroInputs(library.path, variables);
    if (inputs.areStale(artifacts, library.fresh)) {
      job.log(`Compiling the crate again, to be sure that it asks for ${stamp.duckdbVersion}`);
      const packages = [...new Set(artifacts.map(packageName))].map((each) => `--package=${each}`);
      const clean = ["cargo", "clean", ...placingFlags(flags), ...packages];
      const { ok, messages } = await runStep(job, clean, { env, show: "none" });
      if (!ok) throw new UserError(`cargo could not clean the crate:\n${messages.trim()}`, "Remove its target folder.");
      await runCargo("build");
    }
    inputs.remember();
    rememberCargoLibrary(job.workDir, library.path);
    return { library: linkWasm ? await linkWasm(library.path) : library.path, caveats };
  };
};
