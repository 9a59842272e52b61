import { childOf, nameOf, parentOf, ROOT_DIR, resolveIn } from "../../tree/paths.js";
import type { Tree } from "../../tree/tree.js";
import { type Truth, truthOf } from "../branches.js";
import { isKnown, UNKNOWN } from "../unknown.js";

/** Past these, a user's pattern could take long to try. */
const MAX_TEXT_LENGTH = 200;
const MAX_REPEATS = 2;
const MAX_GLOBBED_ENTRIES = 2_000;

/** Whether one of CMake's regular expressions is found in a text. */
export function matches(text: string, pattern: string): Truth {
  const isQuick =
    Math.max(text.length, pattern.length) <= MAX_TEXT_LENGTH &&
    (pattern.match(/[*+?]/g)?.length ?? 0) <= MAX_REPEATS &&
    !/\)[*+]|\{/.test(pattern);
  if (!isQuick || !isKnown(text + pattern)) return "maybe";
  try {
    return truthOf(new RegExp(pattern).test(text));
  } catch {
    return "maybe";
  }
}

/** What `file(GLOB)` finds for a pattern with one `*` in its last part. A folder that shows nothing may be filled later. */
export function glob(tree: Tree, from: string, pattern: string, recursive: boolean): string[] {
  const path = isKnown(pattern) && pattern.includes("*") ? resolveIn(from, pattern) : undefined;
  const [prefix = "", suffix, more] = nameOf(path ?? "").split("*");
  if (!path || suffix === undefined || more !== undefined || /[?[]/.test(path)) return [UNKNOWN];
  const found: string[] = [];
  const dirs = [parentOf(path)];
  let seen = 0;
  for (const dir of dirs) {
    const listing = tree.list(dir);
    seen += listing.size;
    if (seen > MAX_GLOBBED_ENTRIES) return [UNKNOWN];
    if (listing.size === 0) found.push(UNKNOWN);
    for (const [name, kind] of listing) {
      if (recursive && kind !== "file") dirs.push(childOf(dir, name));
      else if (name.startsWith(prefix) && name.endsWith(suffix)) found.push(`${ROOT_DIR}/${childOf(dir, name)}`);
    }
  }
  return found.sort();
}
