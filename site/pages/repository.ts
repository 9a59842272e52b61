import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const readText = (path: string): string => readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");

/** Every file below a folder of the repository, by its path from that folder. */
export function pathsBelow(folder: string): string[] {
  const dir = join(ROOT, folder);
  return readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll(sep, "/"));
}

export const textsBelow = (folder: string): Record<string, string> =>
  Object.fromEntries(pathsBelow(folder).map((path) => [path, readText(`${folder}/${path}`)]));

/** The site shows this file as a page for each rule. */
export const RULE_LIST = "docs/rules.md";

export const manualPages = (): string[] =>
  pathsBelow("docs")
    .map((name) => `docs/${name}`)
    .filter((path) => path.endsWith(".md") && path !== RULE_LIST);
