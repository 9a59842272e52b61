import { once } from "node:events";
import type { Stats } from "node:fs";
import { basename, relative, resolve, sep } from "node:path";
import { setTimeout } from "node:timers/promises";
import { crc32 } from "node:zlib";
import { type FSWatcher, watch } from "chokidar";
import { errorMessage, UserError } from "../support/errors.js";
import { readDiskFile } from "../tree/disk.js";

/** An editor may save in several steps, and several files at once. */
const SETTLE_MS = 60;

const AT_THE_TOP = /^(?:build|configure|duckdb|extension-ci-tools|duckdb_unittest_tempdir)$/;
const ANYWHERE = /^(?:\..*|#.*|.*~|.*\.(?:sw.|tmp)|4913|target|node_modules|vcpkg_installed|__pycache__)$/;
const SOURCE = /(?:\.(?:test|inc|rs|c|cc|cpp|cxx|h|hh|hpp|zig|go|cmake|toml|mk|ya?ml)|Makefile|CMakeLists\.txt)$/;

/** The author's saves in a project, told apart from what a build or a test writes there. */
export class Saves {
  private readonly checksums = new Map<string, number | undefined>();
  private saved = new AbortController();
  private savedPath = "";
  /** `undefined` during a run. */
  private idleSince: number | undefined;

  private constructor(
    private readonly watcher: FSWatcher,
    private readonly root: string,
    private readonly cancel: AbortSignal,
  ) {
    watcher.on("all", (event, path, stats) => event.endsWith("Dir") || this.notice(path, stats));
    cancel.addEventListener("abort", () => this.saved.abort(cancel.reason));
  }

  /** `named` files are watched wherever they are. */
  static async watch(root: string, named: readonly string[], cancel: AbortSignal): Promise<Saves> {
    const files = named.map((path) => resolve(path));
    const ignored = (path: string): boolean => {
      const [top = "", ...rest] = relative(root, path).split(sep);
      if (top === "" || files.some((file) => `${file}${sep}`.startsWith(resolve(path) + sep))) return false;
      return AT_THE_TOP.test(top) || [top, ...rest].some((name) => ANYWHERE.test(name));
    };
    const options = { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true };
    const watcher = watch([root, ...files], { ...options, alwaysStat: true });
    try {
      await once(watcher, "ready", { signal: cancel });
    } catch (error) {
      await watcher.close();
      throw new UserError(`The project cannot be watched: ${errorMessage(error)}`, "Set CHOKIDAR_USEPOLLING=1.");
    }
    // A file that vanishes as it is looked at is no reason to stop.
    watcher.on("error", () => {});
    return new Saves(watcher, root, cancel);
  }

  /** Gives a signal that fires at the next save, and on Ctrl-C. */
  startRun(): AbortSignal {
    this.cancel.throwIfAborted();
    this.idleSince = undefined;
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

  close(): Promise<void> {
    return this.watcher.close();
  }

  /** What was written during a run counts only if it is a source with new content, or runs would never end. */
  private notice(path: string, stats: Stats | undefined): void {
    const content = SOURCE.test(basename(path)) ? readDiskFile(path) : undefined;
    const checksum = content instanceof Uint8Array ? crc32(content) : undefined;
    const isNew = this.checksums.get(path) !== checksum;
    this.checksums.set(path, checksum);
    const writtenAt = stats?.ctimeMs ?? Date.now() - 4 * SETTLE_MS;
    if (!isNew && writtenAt < (this.idleSince ?? Number.POSITIVE_INFINITY)) return;
    this.savedPath = path;
    this.saved.abort(new Error("a file was saved"));
  }
}
