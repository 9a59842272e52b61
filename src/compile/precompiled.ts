import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type CMakeFolder, includeFolders, isCppSource } from "./cmake.js";

/** A comment, a directive, or the first character of code. */
const TOKEN = /\s*(?:\/\/.*|\/\*[\s\S]*?\*\/|#[ \t]*(?<directive>.*)|(?<code>\S))/gy;
const INCLUDE = /^include\s*(?:"(?<quoted>[^"]+)"|<(?<angled>[^>]+)>)/;
/** DuckDB's headers read neither. */
const HARMLESS = /^(?:pragma\s+once|define\s+DUCKDB_EXTENSION_MAIN)\b/;
const INCLUDE_GUARD = /^#[ \t]*ifndef[ \t]+(\w+)\s+#[ \t]*define[ \t]+\1[ \t]*\r?$/m;
const STANDARD_HEADER = /^\w+$/;

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/**
 * DuckDB's headers that a source includes before anything that could change their meaning, or lean on them.
 * Precompiling no more than these cannot hide a missing `#include`.
 */
export function leadingHeaders(source: string, folders: readonly string[], duckdbHeaders: string): string[] {
  const found = new Set<string>();
  const seen = new Set<string>();
  const readsToTheEnd = (file: string): boolean => {
    if (seen.has(file)) return true;
    seen.add(file);
    for (const { groups } of readFileSync(file, "utf8").replace(INCLUDE_GUARD, "").matchAll(TOKEN)) {
      const { directive, code } = groups ?? {};
      if (code) return false;
      if (directive === undefined || HARMLESS.test(directive)) continue;
      const { quoted, angled } = INCLUDE.exec(directive)?.groups ?? {};
      const name = quoted ?? angled;
      if (!name) return false;
      if (angled && STANDARD_HEADER.test(name)) continue;
      const path = [...(quoted ? [dirname(file)] : []), ...folders].map((dir) => resolve(dir, name)).find(isFile);
      if (path?.startsWith(join(duckdbHeaders, "src"))) found.add(path);
      else if (!path || path.startsWith(duckdbHeaders) || !readsToTheEnd(path)) return false;
    }
    return true;
  };
  if (isFile(source)) readsToTheEnd(source);
  return [...found];
}

/** The sources with the commonest first header, and the headers that all of them start with. */
export function choosePrecompiled(leading: ReadonlyMap<string, string[]>): { headers: string[]; sources: string[] } {
  const groups = new Map<string, string[]>();
  for (const [source, [first]] of leading) if (first) groups.set(first, [...(groups.get(first) ?? []), source]);
  const [sources = []] = [...groups.values()].sort((a, b) => b.length - a.length);
  const [first = [], ...others] = sources.map((source) => leading.get(source) ?? []);
  const end = first.findIndex((header, at) => others.some((list) => list[at] !== header));
  return { headers: end < 0 ? first : first.slice(0, end), sources };
}

const cmakeList = (name: string, paths: readonly string[]): string =>
  `set(${name} ${paths.map((path) => `[==[${path}]==]`).join("\n  ")})\n`;

/** Writes what `prebuilt/precompile.cmake` reads. A change to it makes the generated build rerun CMake. */
export function planPrecompiledHeader(folder: CMakeFolder, duckdbHeaders: string, fewestSources: number): void {
  const commands = folder.compileCommands().filter(({ file }) => isCppSource(file));
  const { headers, sources } = choosePrecompiled(
    new Map(commands.map((each) => [each.file, leadingHeaders(each.file, includeFolders(each), duckdbHeaders)])),
  );
  const plan =
    cmakeList("DUCKEXT_PRECOMPILED", sources.length < fewestSources ? [] : headers) +
    cmakeList("DUCKEXT_PRECOMPILED_FOR", sources.sort());
  const path = join(folder.path, "duckext-precompiled.cmake");
  if (!existsSync(path) || readFileSync(path, "utf8") !== plan) writeFileSync(path, plan);
}
