import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";
import { toolsAtHand } from "../../../compile/cross/at-hand.js";
import { NEWEST_LINE, RELEASE_LINES } from "../../../ecosystem/releases.js";
import { type CacheInventory, cacheInventory } from "../../../engines/inventory.js";
import { findPython } from "../../../engines/pip.js";
import { hookState } from "../../../hook/install.js";
import { findRoot } from "../../../project/find-root.js";
import { isProjectFolder } from "../../../project/project.js";
import { openProject, summarizeProject } from "../../../project/summary.js";
import { UserError } from "../../../support/errors.js";
import { gitAnswer } from "../../../support/git.js";
import { quote, shellQuote } from "../../../support/text.js";
import { intendedPlatforms } from "../../../validate/rules/list-value.js";

export interface Row {
  name: string;
  /** `missing` stops a build or a test here. What is `absent` is optional, or comes by itself. */
  state: "ok" | "absent" | "missing";
  text: string;
}

export interface Section {
  title: string;
  rows: Row[];
}

const LANGUAGES = { rust: "Rust", c: "C", cpp: "C++", other: "its own build" };

const rowOf = (name: string, found: string | undefined, required: boolean, help: string): Row => ({
  name,
  state: found ? "ok" : required ? "missing" : "absent",
  text: found ?? help,
});

function buildSections(dir: string): Section[] {
  if (!isProjectFolder(findRoot(dir))) {
    const optional = (flavour: "rust" | "cpp") =>
      toolsAtHand({ flavour, root: dir }, []).map(({ name, found, help }) => rowOf(name, found, false, help));
    return [{ title: "No project is here. To build one", rows: [...optional("rust"), ...optional("cpp")] }];
  }
  const project = summarizeProject(dir);
  const { descriptor } = openProject(dir);
  const tools = toolsAtHand(project, descriptor && intendedPlatforms(descriptor, NEWEST_LINE.duckdb));
  const rows = (wanted: boolean) =>
    tools
      .filter(({ required }) => required === wanted)
      .map(({ name, found, help }) => rowOf(name, found, wanted, help));
  return [
    { title: `To build ${project.name} (${LANGUAGES[project.flavour]})`, rows: rows(true) },
    { title: "To build it for the other platforms", rows: rows(false) },
  ];
}

function engineRows({ engines }: CacheInventory): Row[] {
  const has = (duckdb: string): boolean => engines.some(({ release, wasm }) => release === duckdb && !wasm);
  const inWasm = engines.filter(({ wasm }) => wasm).map(({ release }) => release);
  const later = "Installed on first use.";
  return [
    ...RELEASE_LINES.map(({ duckdb }) => rowOf(`DuckDB ${duckdb}`, has(duckdb) ? "cached" : undefined, false, later)),
    rowOf("DuckDB-Wasm", inWasm.length > 0 ? `cached (${inWasm.join(", ")})` : undefined, false, later),
    rowOf(
      "Python, pip",
      findPython()?.interpreter,
      !has(NEWEST_LINE.duckdb),
      "Install both: they fetch what npm lacks.",
    ),
  ];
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

function cacheRows({ dir, bytes }: CacheInventory): Row[] {
  const remove = process.platform === "win32" ? "rmdir /s /q" : "rm -rf";
  if (!canWriteIn(dir))
    return [{ name: "cache", state: "missing", text: `${dir} cannot be written to. Set DUCKEXT_CACHE_DIR.` }];
  const clear = `It is always safe to clear: ${remove} ${shellQuote(dir)}`;
  return [{ name: "cache", state: "ok", text: `${Math.round(bytes / 1e6)} MB. ${clear}` }];
}

/** Looks at the project in `dir` and at this machine. It installs and writes nothing. */
export function survey(dir: string): Section[] {
  if (!existsSync(dir)) throw new UserError(`There is no folder ${quote(dir)}.`, "Give the project's own folder.");
  const cache = cacheInventory();
  const git = rowOf("git", gitAnswer(".", ["--version"])?.replace("git version ", ""), false, "Install it to submit.");
  const sections = [
    ...buildSections(dir),
    { title: "To test", rows: engineRows(cache) },
    { title: "Around it", rows: [git, hookRow(dir), ...cacheRows(cache)] },
  ];
  return sections.filter(({ rows }) => rows.length > 0);
}
