/** A `link` is one that leads to a folder, to nothing, or out of the tree. A link to a file counts as that file. */
export type EntryKind = "file" | "dir" | "submodule" | "link";

export const MAX_FILE_BYTES = 1024 * 1024;

/** Why a file that exists gave no bytes. */
export interface Unread {
  reason: "too-large" | "refused" | "link";
  detail: string;
}

export const TOO_LARGE: Unread = { reason: "too-large", detail: `it is larger than ${MAX_FILE_BYTES >> 20} MB` };

export const LINKED_OUT: Unread = { reason: "link", detail: "it is a link that leads to no file in the project" };

/** The files of a folder, a commit or the index. Paths have `/` between their parts, and the root is `""`. */
export interface Tree {
  readonly source: "disk" | "commit" | "index" | "memory";
  /** The paths that git records as submodules, where the tree comes from git. */
  readonly submodules?: readonly string[];
  list(dir: string): ReadonlyMap<string, EntryKind>;
  /** `undefined` when there is no such file. */
  read(path: string): Uint8Array | Unread | undefined;
  /** Tells a tree that reads faster in bulk what is about to be read. */
  preload?(paths: readonly string[]): void;
}
