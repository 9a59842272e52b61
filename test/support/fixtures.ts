import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { validate } from "../../src/validate/validate.js";
import { ROOT, tempDir } from "./files.js";

export const FIXTURES = join(ROOT, "fixtures");

/** Every file below a folder, as `{ path: text }`. */
export function readFiles(dir) {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [relative(dir, path).replaceAll(sep, "/"), readFileSync(path, "utf8")]),
  );
}

const COMMON = readFiles(join(FIXTURES, "projects", "common"));

/** A descriptor with no finding. */
export const DESCRIPTOR = COMMON["description.yml"];
export const PINNED = /ref: (\w+)/.exec(DESCRIPTOR)[1];

/** The files of a `rust`, `c` or `cpp` project with no finding. */
export const projectFiles = (flavour) => ({ ...COMMON, ...readFiles(join(FIXTURES, "projects", flavour)) });

/** Each change is a file's new content, `null` to remove it, or `[from, to]` to replace a text that it must hold. */
export function withChanges(files, changes) {
  const changed = { ...files };
  for (const [path, change] of Object.entries(changes)) {
    if (change === null) delete changed[path];
    else if (!Array.isArray(change)) changed[path] = change;
    else if (!changed[path].includes(change[0])) throw new Error(`${path} does not hold ${change[0]}`);
    else changed[path] = changed[path].replace(change[0], () => change[1]);
  }
  return changed;
}

export const projectDir = (flavour, changes = {}) => tempDir(withChanges(projectFiles(flavour), changes));

/** A file that holds `DESCRIPTOR` after one change. */
export const descriptorFile = (change = DESCRIPTOR) =>
  join(tempDir(withChanges({ "description.yml": DESCRIPTOR }, { "description.yml": change })), "description.yml");

export async function findingsOf(paths, options) {
  return (await validate(paths, options)).targets.flatMap(({ findings }) => findings);
}

export const rulesOf = async (paths, options) => (await findingsOf(paths, options)).map(({ rule }) => rule);
