import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";
import { hostPlatform } from "../../../binary/platform.js";
import { toolsAtHand } from "../../../compile/cross/at-hand.js";
import { isOnMachine } from "../../../compile/ports/machine.js";
import { pythonMinorFor } from "../../../ecosystem/python.js";
import { NEWEST_LINE, RELEASE_LINES } from "../../../ecosystem/releases.js";
import { engineState } from "../../../engines/ensure.js";
import { npmCommand } from "../../../engines/install-npm.js";
import { type CacheInventory, cacheInventory } from "../../../engines/inventory.js";
import { NeedsPython, searchPython } from "../../../engines/python.js";
import { hookState } from "../../../hook/install.js";
import { findRoot, isProjectFolder } from "../../../project/find-root.js";
import type { Project } from "../../../project/project.js";
import { openProject, summarizeProject } from "../../../project/summary.js";
import { vcpkgManifestOf } from "../../../project/vcpkg.js";
import { UserError } from "../../../support/errors.js";
import { host } from "../../../support/host.js";
import { quote } from "../../../support/text.js";
import { intendedPlatforms } from "../../../validate/rules/list-value.js";
import { buildTools, fullBuildTools } from "./build-tools.js";
import { checkTool, optional, type Row } from "./row.js";

export interface Section {
  title: string;
  rows: Row[];
}

const LANGUAGES = { rust: "Rust", c: "C", cpp: "C++", other: "its own build" };

/** The libraries that vcpkg.json lists. A build takes this machine's when it has them all, and vcpkg's otherwise. */
function libraryRows(project: Project): Row[] {
  const otherwise =
    process.env.DUCKEXT_VCPKG === "off"
      ? "Install it: DUCKEXT_VCPKG is off, so vcpkg will not."
      : "vcpkg builds it on first use.";
  const ports = vcpkgManifestOf(project)?.portsOn(hostPlatform()) ?? [];
  return ports.map((name) =>
    isOnMachine(name)
      ? { name, state: "ok", text: "this machine has its headers" }
      : { name, state: "absent", text: otherwise },
  );
}

function buildSections(dir: string): Section[] {
  if (!isProjectFolder(findRoot(dir))) {
    const rows = [...buildTools({ flavour: "rust", root: dir }), ...buildTools({ flavour: "cpp", root: dir })];
    return [{ title: "No project is here. To build one", rows: rows.map(optional) }];
  }
  const project = summarizeProject(dir);
  const { project: model, descriptor } = openProject(dir);
  const forOthers = toolsAtHand(project, descriptor && intendedPlatforms(descriptor, NEWEST_LINE.duckdb)).map(
    ({ name, found, help }): Row => ({ name, state: found ? "ok" : "absent", text: found ?? help }),
  );
  return [
    {
      title: `To build ${project.name} (${LANGUAGES[project.flavour]})`,
      rows: [...buildTools(project), ...libraryRows(model)],
    },
    { title: `To build it for DuckDB ${NEWEST_LINE.duckdb}, with all of DuckDB`, rows: fullBuildTools(project) },
    { title: "To build it for the other platforms", rows: forOthers },
  ];
}

const ENGINE_ROWS = {
  working: { state: "ok", text: "cached, and answers a query" },
  broken: { state: "absent", text: "The cache's copy does not run, so the next test installs it again." },
  absent: { state: "absent", text: "Installed on first use." },
} as const;

function pythonRow(isNeeded: boolean): Row {
  const minor = pythonMinorFor(NEWEST_LINE.duckdb);
  const found = searchPython(minor);
  if (found.python) return { name: "Python", state: "ok", text: `${found.python.version} (${found.python.command})` };
  const { message, help } = new NeedsPython(NEWEST_LINE.duckdb, minor, found.lack);
  return { name: "Python", state: isNeeded ? "missing" : "absent", text: `${message} ${help}` };
}

function testRows({ wasmReleases }: CacheInventory): Row[] {
  const engines = RELEASE_LINES.map(
    ({ duckdb }): Row => ({ name: `DuckDB ${duckdb}`, ...ENGINE_ROWS[engineState(duckdb)] }),
  );
  const wasm =
    wasmReleases.length > 0
      ? ({ state: "ok", text: `cached (${wasmReleases.join(", ")})` } as const)
      : ENGINE_ROWS.absent;
  const python = pythonRow(engines[0]?.state !== "ok");
  if (engines[0] && python.state === "missing") engines[0].text = "It cannot be installed without Python.";
  // Python's package stands in for npm's, and a cached release needs neither.
  const npm = checkTool({ name: "npm", tool: "npm", command: npmCommand() });
  return [...engines, { name: "DuckDB-Wasm", ...wasm }, python, python.state === "missing" ? npm : optional(npm)];
}

function hookRow(dir: string): Row {
  const name = "hook";
  const install = "Run `duckext hook install`.";
  try {
    const state = hookState(dir);
    if (state === "installed") return { name, state: "ok", text: "validates each commit" };
    if (state === "absent") return { name, state, text: install };
    const cause = state === "broken" ? "The duckext that it runs is gone." : `${state.name} manages the hooks.`;
    return { name, state: "absent", text: `${cause} ${install}` };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { name, state: "absent", text: "This folder is in no git repository." };
  }
}

function canWriteIn(dir: string): boolean {
  if (!existsSync(dir) && dirname(dir) !== dir) return canWriteIn(dirname(dir));
  try {
    accessSync(`${dir}/.`, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function cacheRow({ dir, bytes, removable }: CacheInventory): Row {
  const name = "cache";
  if (!canWriteIn(dir)) return { name, state: "missing", text: `${dir} cannot be written to. Set DUCKEXT_CACHE_DIR.` };
  if (removable.length === 0) return { name, state: "ok", text: `duckext has put nothing into ${dir} yet.` };
  const command = [host.removeCommand, ...removable.map(host.shellQuote)].join(" ");
  return { name, state: "ok", text: `${Math.round(bytes / 1e6)} MB in ${dir}. This clears it safely:`, command };
}

/** Looks at the project in `dir` and at this machine. It installs and writes nothing. */
export function survey(dir: string): Section[] {
  if (!existsSync(dir)) throw new UserError(`There is no folder ${quote(dir)}.`, "Give the project's own folder.");
  const cache = cacheInventory();
  const git = optional(checkTool({ name: "git", tool: "git", command: ["git"] }));
  const sections = [
    ...buildSections(dir),
    { title: "To test", rows: testRows(cache) },
    { title: "Other tools", rows: [git, hookRow(dir), cacheRow(cache)] },
  ];
  return sections.filter(({ rows }) => rows.length > 0);
}
