import { posix, sep } from "node:path";

/** A path of this machine as reports for programs give it, the same on Windows. */
export const withSlashes = (path: string): string => path.replaceAll(sep, "/");

export const parentOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf("/"), 0));

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export const childOf = (dir: string, name: string): string => (dir ? `${dir}/${name}` : name);

export const isInside = (dir: string, path: string): boolean =>
  dir === "" || path === dir || path.startsWith(`${dir}/`);

/** Stands for the project's folder wherever a Makefile or CMake would see an absolute path. */
export const ROOT_DIR = "/<project>";

/** No file system takes a longer path, and a tree looks one up part by part. */
const MAX_PATH_LENGTH = 4096;

/** Most paths have no empty part and none of dots, and `resolve` is slow to find that out. */
const NEEDS_RESOLVING = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** The tree's path for what a file in `dir` calls `path`, or `undefined` if that lies outside the tree. */
export function resolveIn(dir: string, path: string): string | undefined {
  if (path.length > MAX_PATH_LENGTH) return undefined;
  const joined = path.startsWith(`${ROOT_DIR}/`) ? path.slice(ROOT_DIR.length + 1) : childOf(dir, path);
  if (!NEEDS_RESOLVING.test(joined)) return joined;
  const absolute = posix.resolve(ROOT_DIR, dir, path);
  return isInside(ROOT_DIR, absolute) ? absolute.slice(ROOT_DIR.length + 1) : undefined;
}
