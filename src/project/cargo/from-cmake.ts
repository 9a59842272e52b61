import { argumentAfter, type CmakeCall, type CmakeScript, callsOf, hasArgument } from "../../formats/cmake/script.js";
import { isKnown } from "../../formats/unknown.js";
import { oncePer } from "../../support/once.js";
import { childOf, resolveIn } from "../../tree/paths.js";
import type { Project } from "../project.js";
import { type Cargo, readCargo } from "./cargo.js";
import { commandWith } from "./command.js";

/** The program is often a variable that `find_program` fills, so this reads the call as it is written. */
const CARGO_BUILD = /\bcargo\w{0,20}\}?"?\s+(?:build|rustc)\b/i;

const runsCargo = ({ at, args }: CmakeCall): boolean =>
  CARGO_BUILD.test(at.file.text.slice(at.start, args.at(-1)?.at.end ?? 0)) ||
  args.some(({ text }, index) => text === "cargo" && args[index + 1]?.text === "build");

/** The calls that build a library crate, by hand or through Corrosion. */
export const cargoCalls = (cmake: CmakeScript | undefined): CmakeCall[] => [
  ...callsOf(cmake, "corrosion_import_crate"),
  ...callsOf(cmake, "add_custom_command", "add_custom_target", "execute_process", "externalproject_add").filter(
    (call) => runsCargo(call) && !hasArgument(call, "--bin"),
  ),
];

function manifestOf(call: CmakeCall): string | undefined {
  const after = (...keywords: string[]) => keywords.map((word) => argumentAfter(call, word)?.text).find(Boolean);
  const path = after("MANIFEST_PATH", "--manifest-path") ?? childOf(after("WORKING_DIRECTORY") ?? "", "Cargo.toml");
  return isKnown(path) ? resolveIn(call.dir, path) : undefined;
}

const readSoFar = oncePer((_: Project) => new Map<string, Cargo | undefined>());

/** The crate that one of `cargoCalls` builds. */
export function cargoOfCall(project: Project, call: CmakeCall): Cargo | undefined {
  const manifestPath = manifestOf(call);
  if (manifestPath === undefined) return undefined;
  const words = call.args.map(({ text }) => text);
  const flags = hasArgument(call, "NO_DEFAULT_FEATURES") ? ["--no-default-features"] : words;
  const command = { ...commandWith(flags, !words.every(isKnown) || hasArgument(call, "FEATURES")), manifestPath };
  const key = [manifestPath, ...flags].join();
  const read = readSoFar(project);
  if (!read.has(key)) read.set(key, readCargo(project.files, undefined, undefined, command));
  return read.get(key);
}
