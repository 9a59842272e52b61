import { runTool } from "../support/build-tools.js";
import { quote } from "../support/text.js";
import { BuildFailed, type BuildJob, NeedsMake } from "./job.js";
import { withRealRoot } from "./make-flags.js";

interface CargoMessage {
  reason: string;
  target: { name: string; crate_types: string[] };
  filenames: string[];
}

/** Cargo names its outputs, wherever a workspace, a target triple or CARGO_TARGET_DIR has put them. */
function sharedLibraries(messages: string, name: string): string[] {
  return messages
    .split("\n")
    .filter((line) => line.startsWith('{"reason":"compiler-artifact"'))
    .map((line) => JSON.parse(line) as CargoMessage)
    .filter(({ target }) => target.crate_types.includes("cdylib") && target.name.replaceAll("-", "_") === name)
    .flatMap(({ filenames }) => filenames.filter((file) => /\.(so|dylib|dll)$/.test(file)));
}

/** Gives the path of the library. */
export function buildRust({ project, stamp, profile }: BuildJob): string {
  const { name, cargo } = project;
  if (!cargo) throw new NeedsMake("only the Makefile can tell which crate is the extension");
  const flags = cargo.flags.map((flag) => withRealRoot(project, flag));
  const args = ["build", "--message-format=json-render-diagnostics", ...flags];
  const result = runTool("cargo", profile === "release" ? [...args, "--release"] : args, {
    cwd: project.root,
    // The duckdb crate's entry-point macro reads these, and the registry's makefile sets them.
    env: { DUCKDB_EXTENSION_NAME: name, DUCKDB_EXTENSION_MIN_DUCKDB_VERSION: stamp.duckdbVersion },
    showOutput: "stderr",
  });
  if (!result.ok) throw new BuildFailed("cargo could not build the extension.", "Its messages are above.");
  const [library] = sharedLibraries(result.stdout, cargo.library);
  if (library) return library;
  throw new BuildFailed(
    `cargo built no shared library named ${quote(cargo.library)}.`,
    `Under [lib] in Cargo.toml, set name = "${name}" and crate-type = ["cdylib"].`,
  );
}
