import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { writeAtomically } from "../../support/atomic-write.js";
import { findCacheDir } from "../../support/cache-dir.js";

/** The build ends a bundle with its own hash. V8 would accept the cache of any source of the same length. */
const STAMP_LENGTH = 32;

/**
 * V8 trusts the code that it is given, and crashes on a damaged byte. So the file holds it twice: comparing the copies
 * is quicker than loading a module that has a checksum.
 */
function readCache(path: string, stamp: string): Buffer | undefined {
  try {
    const bytes = readFileSync(path);
    const [first, second] = [bytes.subarray(0, bytes.length >> 1), bytes.subarray(bytes.length >> 1)];
    return first.toString("latin1", 0, STAMP_LENGTH) === stamp && first.equals(second)
      ? first.subarray(STAMP_LENGTH)
      : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(path: string, stamp: string, data: Buffer): void {
  const head = Buffer.from(stamp, "latin1");
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeAtomically(path, Buffer.concat([head, data, head, data]));
  } catch {
    // Without a cache, the next start is only slower.
  }
}

/** Loads a bundle that the build has wrapped in a function, with V8's compiled code from the user's cache. */
export function requireCached(bundle: string, cacheName: string): { exports: unknown; save(): void } {
  const source = readFileSync(bundle, "latin1");
  const stamp = source.slice(-STAMP_LENGTH);
  const dir = findCacheDir();
  const path = dir && join(dir, "code", `${cacheName}-${process.version}-${process.arch}`);
  const cachedData = path ? readCache(path, stamp) : undefined;
  const script = new Script(source, { filename: bundle, cachedData });
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, process.getBuiltinModule, dirname(bundle));
  return {
    exports: loaded.exports,
    save() {
      if (path && (!cachedData || script.cachedDataRejected)) writeCache(path, stamp, script.createCachedData());
    },
  };
}
