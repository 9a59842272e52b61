import { join } from "node:path";
import { SourceFile } from "./source-file.js";
import { subtree } from "./subtree.js";
import { LINKED_OUT, type Tree } from "./tree.js";
import { kindAt } from "./walk.js";

/** Text to read in place of what is on disk, by shown path: the fixes that are not yet written. */
export type Overrides = ReadonlyMap<string, Uint8Array>;

const isSame = (a: SourceFile["content"], b: SourceFile["content"]): boolean =>
  a === b || (a instanceof Uint8Array && b instanceof Uint8Array && Buffer.compare(a, b) === 0);

/** A tree's files as text, each read once. */
export class Files {
  private readonly cache = new Map<string, SourceFile | undefined>();

  constructor(
    readonly tree: Tree,
    /** The tree's root as reached from the user's arguments. */
    readonly shownRoot: string,
    private readonly overrides?: Overrides,
    /** Another revision of the tree. A file that is the same in both is one object, so it is analysed once. */
    private readonly twin?: Files,
  ) {}

  get(path: string | undefined): SourceFile | undefined {
    if (path === undefined) return undefined;
    if (!this.cache.has(path)) {
      const shown = join(this.shownRoot, path);
      const content = this.overrides?.get(shown) ?? this.tree.read(path);
      const known = this.twin?.cache.get(path);
      this.cache.set(
        path,
        content && (known && isSame(known.content, content) ? known : new SourceFile(path, shown, content)),
      );
    }
    return this.cache.get(path);
  }

  /** As `get`, but a link that is not followed gives a file that says so, for those that must not pass as absent. */
  getOrLink(path: string): SourceFile | undefined {
    return kindAt(this.tree, path) === "link"
      ? new SourceFile(path, join(this.shownRoot, path), LINKED_OUT)
      : this.get(path);
  }

  below(dir: string): Files {
    return new Files(subtree(this.tree, dir), join(this.shownRoot, dir), this.overrides);
  }

  getAll(paths: readonly string[]): SourceFile[] {
    this.tree.preload?.(paths);
    return paths.flatMap((path) => this.get(path) ?? []);
  }

  has(path: string): boolean {
    return kindAt(this.tree, path) !== undefined;
  }

  /** An empty stand-in, so that a finding can point at a folder or at a file that should exist. */
  named(path: string): SourceFile {
    return new SourceFile(path, join(this.shownRoot, path));
  }

  get opened(): SourceFile[] {
    return [...this.cache.values()].filter((file) => file !== undefined);
  }
}
