import { join } from "node:path";
import { stampRefusal } from "../binary/loader.js";
import { lineOf, RELEASE_LINES, type ReleaseLine } from "../ecosystem/releases.js";
import type { Plan } from "./plan.js";
import type { Upgrading } from "./step.js";
import { upstreamSubmodules } from "./steps/gitmodules.js";

/** The lines that load a C API project's binary. `undefined` where each release needs a build of its own. */
export function linesServed({ project: { abiType, targetVersion } }: Upgrading): ReleaseLine[] | undefined {
  if (!abiType || abiType === "CPP" || !targetVersion) return undefined;
  if (abiType === "C_STRUCT_UNSTABLE") return RELEASE_LINES.filter((line) => line === lineOf(targetVersion));
  return RELEASE_LINES.filter(({ duckdb }) => !stampRefusal({ abiType, duckdbVersion: targetVersion }, duckdb));
}

/** They need the network, and the registry checks out both by itself, so they are the author's to run. */
function submoduleCommands({ project, release, line }: Upgrading): string[][] {
  const { repository } = project;
  const top = repository.shownRoot;
  const inTop = (...args: string[]): string[] => ["git", ...(top === "." ? [] : ["-C", top]), ...args];
  return upstreamSubmodules(project).flatMap(({ path, isDuckdb }) => [
    ...(repository.tree.list(path).size > 0 ? [] : [inTop("submodule", "update", "--init", path)]),
    ["git", "-C", join(top, path), "fetch", "origin", ...(isDuckdb ? ["tag", release] : [line.ciToolsBranch])],
    ["git", "-C", join(top, path), "checkout", isDuckdb ? release : "FETCH_HEAD"],
  ]);
}

/** The entry macro reads the target from the environment, which Cargo does not watch. */
function cleanCommands({ before, after }: Plan): string[][] {
  const crate = after.project.cargo()?.crate;
  if (!crate?.packageName || before.project.targetVersion === after.project.targetVersion) return [];
  const manifest = crate.file.shown === "Cargo.toml" ? [] : ["--manifest-path", crate.file.shown];
  return [["--release"], []].map((profile) => [
    "cargo",
    "clean",
    ...profile,
    "-p",
    crate.packageName ?? "",
    ...manifest,
  ]);
}

function pinsOf({ project }: Upgrading): string {
  const built = project.distributionJobs().map(({ inputs }) => inputs.get("duckdb_version")?.text);
  return [project.repository.get(".gitmodules")?.text, ...built].join("\n");
}

/** What `make` needs before it builds the upgraded project, as the arguments of each command. */
export function commandsForMake(plan: Plan): string[][] {
  const movesPins = pinsOf(plan.before) !== pinsOf(plan.after);
  return [...(movesPins ? submoduleCommands(plan.after) : []), ...cleanCommands(plan)];
}
