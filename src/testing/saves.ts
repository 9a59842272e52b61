import { once } from "node:events";
import { existsSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { setTimeout } from "node:timers/promises";
import { crc32 } from "node:zlib";
import { type ChokidarOptions, type FSWatcher, watch } from "chokidar";
import { errorMessage, UserError } from "../support/errors.js";
import { readDiskFile } from "../tree/disk.js";

/** An editor may save in several steps, and several files at once. */
const SETTLE_MS = 60;

const AT_THE_TOP = /^(?:build|target|configure|duckdb|extension-ci-tools|duckdb_unittest_tempdir)$/;
const ANYWHERE = /^(?:\..*|#.*|.*~|.*\.(?:sw.|tmp)|4913|node_modules|vcpkg_installed|__pycache__)$/;
const SOURCE = /(?:\.(?:test|inc|rs|c|cc|cpp|cxx|h|hh|hpp|zig|go|cmake|toml|mk|ya?ml)|Makefile|CMakeLists\.txt)$/;

/** Cargo tags its output so, wherever that is. */
const isTaggedAsCache = (dir: string): boolean => existsSync(join(dir, "CACHEDIR.TAG"));

/** What a build script wrote is read by the compiler too, and following it would start one run after another. */
function isGenerated(root: string, path: string): boolean {
  const dir = dirname(path);
  if (dir === path || `${root}${sep}`.startsWith(dir + sep)) return false;
  return isTaggedAsCache(dir) || isGenerated(root, dir);
}

/** Elsewhere, `target` is a good name for a folder of sources. */
const isCargosFolder = (dir: string): boolean => isTaggedAsCache(dir) || existsSync(join(dirname(dir), "Cargo.toml"));

/** Whether a path lies outside the project, or in a part that tools write to. */
function isAside(root: string, path: string): boolean {
  const fromRoot = relative(root, path);
  const names = fromRoot.split(sep);
  const isSkipped = (name: string, at: number): boolean =>
    ANYWHERE.test(name) || (name === "target" && isCargosFolder(join(root, ...names.slice(0, at + 1))));
  return isAbsolute(fromRoot) || AT_THE_TOP.test(names[0] ?? "") || names.some(isSkipped);
}

/** The file behind any links, if it is one. */
function realFile(path: string): string[] {
  try {
    return statSync(path).isFile() ? [realpathSync(path)] : [];
  } catch {
    return [];
  }
}

/** The author's saves in a project, told apart from what a build or a test writes there. */
export class Saves {
  private readonly watchers: FSWatcher[] = [];
  private readonly checksums = new Map<string, number | undefined>();
  /** The links in the project, and the real paths of the files that a build has read or a link leads to. */
  private readonly links = new Set<string>();
  private readonly followed = new Set<string>();
  private saved = new AbortController();
  private savedPath = "";
  private runStartedAt = 0;
  /** `undefined` during a run. */
  private idleSince: number | undefined;

  private constructor(
    private readonly root: string,
    private readonly cancel: AbortSignal,
  ) {
    cancel.addEventListener("abort", () => this.saved.abort(cancel.reason));
  }

  /** `named` files are watched wherever they are. */
  static async watch(root: string, named: readonly string[], cancel: AbortSignal): Promise<Saves> {
    const saves = new Saves(realpathSync(root), cancel);
    const files = named.map((path) => resolve(path));
    const ignored = (path: string, stats?: Stats): boolean => {
      if (files.some((file) => `${file}${sep}`.startsWith(resolve(path) + sep))) return false;
      if (isAside(saves.root, path)) return true;
      if (stats?.isSymbolicLink()) saves.links.add(path);
      return false;
    };
    await saves.addWatcher([saves.root, ...files], { ignored });
    return saves;
  }

  /** Also watches the files that the last run read, wherever they are. One saved since that run began counts now. */
  async follow(read: readonly string[]): Promise<void> {
    const files = [...read, ...this.links].flatMap(realFile);
    const fresh = new Set(files.filter((path) => !this.followed.has(path) && !isGenerated(this.root, path)));
    for (const path of fresh) this.followed.add(path);
    const aside = [...fresh].filter((path) => isAside(this.root, path));
    if (aside.length === 0) return;
    // An editor may replace a file, which only a watch on its folder is sure to outlast.
    const folders = new Set(aside.map(dirname));
    const ignored = (path: string): boolean => !folders.has(resolve(path)) && !fresh.has(resolve(path));
    await this.addWatcher([...folders], { ignored, depth: 0 });
    for (const path of aside) {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats || stats.ctimeMs > this.runStartedAt) this.notice(path, stats);
    }
  }

  /** Gives a signal that fires at the next save, and on Ctrl-C. */
  startRun(): AbortSignal {
    this.cancel.throwIfAborted();
    this.idleSince = undefined;
    this.runStartedAt = Date.now();
    this.saved = new AbortController();
    return this.saved.signal;
  }

  /** Waits for a save since `startRun`, and gives its path from the root. */
  async next(): Promise<string> {
    this.idleSince = Date.now();
    if (!this.saved.signal.aborted) await once(this.saved.signal, "abort");
    await setTimeout(SETTLE_MS);
    this.cancel.throwIfAborted();
    return relative(this.root, this.savedPath);
  }

  async close(): Promise<void> {
    await Promise.all(this.watchers.map((watcher) => watcher.close()));
  }

  private async addWatcher(paths: string[], options: ChokidarOptions): Promise<void> {
    const always = { ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true, alwaysStat: true };
    const watcher = watch(paths, { ...always, ...options });
    try {
      await once(watcher, "ready", { signal: this.cancel });
    } catch (error) {
      await watcher.close();
      this.cancel.throwIfAborted();
      throw new UserError(`The project cannot be watched: ${errorMessage(error)}`, "Set CHOKIDAR_USEPOLLING=1.");
    }
    // A file that vanishes as it is looked at is no reason to stop.
    watcher.on("error", () => {}).on("all", (event, path, stats) => event.endsWith("Dir") || this.notice(path, stats));
    this.watchers.push(watcher);
  }

  /** What was written during a run counts only if it is a source with new content, or runs would never end. */
  private notice(path: string, stats: Stats | undefined): void {
    const content = SOURCE.test(basename(path)) || this.followed.has(path) ? readDiskFile(path) : undefined;
    const checksum = content instanceof Uint8Array ? crc32(content) : undefined;
    const isNew = this.checksums.get(path) !== checksum;
    this.checksums.set(path, checksum);
    const writtenAt = stats?.ctimeMs ?? Date.now() - 4 * SETTLE_MS;
    if (!isNew && writtenAt < (this.idleSince ?? Number.POSITIVE_INFINITY)) return;
    this.savedPath = path;
    this.saved.abort(new Error("a file was saved"));
  }
}
