import type { Makefile } from "../../formats/make/makefile.js";
import { stringsOf } from "../../formats/toml.js";
import type { Files } from "../../tree/files.js";
import { childOf, resolveIn } from "../../tree/paths.js";
import type { SourceFile } from "../../tree/source-file.js";
import { type CargoCommand, cargoCommandOf, copiedLibrary } from "./command.js";
import { type ActiveParts, activeParts } from "./features.js";
import { Manifest } from "./manifest.js";

const MAX_MEMBERS = 200;

/** The Cargo side of a Rust extension. */
export interface Cargo extends ActiveParts {
  command: CargoCommand;
  /** Holds the profiles. */
  root: Manifest;
  /** Every manifest that was read, the root first. */
  manifests: Manifest[];
  /** The package that is, or was meant to be, the extension. */
  crate: Manifest | undefined;
  /** The library that the build must produce, if that can be told. */
  wantedLibrary: string | undefined;
  lockFile: SourceFile | undefined;
  /** The versions of a crate in the lock file. */
  locked(crate: string): string[];
}

function expandMember({ tree }: Files, from: string, pattern: string): string[] {
  return (resolveIn(from, pattern) ?? "").split("/").reduce(
    (dirs, part) => {
      if (!part.includes("*")) return dirs.map((dir) => childOf(dir, part));
      const [prefix, suffix] = [part.slice(0, part.indexOf("*")), part.slice(part.lastIndexOf("*") + 1)];
      const matches = (name: string): boolean => name.startsWith(prefix) && name.endsWith(suffix);
      return dirs.flatMap((dir) => [...tree.list(dir).keys()].filter(matches).map((name) => childOf(dir, name)));
    },
    [""],
  );
}

function memberDirs(files: Files, root: Manifest, key: string): string[] {
  const patterns = stringsOf(root.get("workspace", key)).slice(0, MAX_MEMBERS);
  return patterns.flatMap((pattern) => expandMember(files, root.dir, pattern));
}

/** A path dependency is a member too, and Cargo builds its `cdylib`. */
function readManifests(files: Files, root: Manifest): Manifest[] {
  const excluded = new Set(memberDirs(files, root, "exclude"));
  // `exclude` takes folders out of a pattern, but not one that is listed by name.
  const listed = new Set(stringsOf(root.get("workspace", "members")).map((dir) => resolveIn(root.dir, dir)));
  const members = memberDirs(files, root, "members").filter((dir) => listed.has(dir) || !excluded.has(dir));
  const dirs = new Set([root.dir, ...members]);
  const manifests: Manifest[] = [];
  for (const dir of dirs) {
    const file = manifests.length < MAX_MEMBERS ? files.get(childOf(dir, "Cargo.toml")) : undefined;
    if (!file) continue;
    const manifest = dir === root.dir ? root : new Manifest(file, root);
    manifests.push(manifest);
    for (const dependency of manifest.dependencies) if (dependency.dir !== undefined) dirs.add(dependency.dir);
  }
  return manifests;
}

function chooseCrate(manifests: readonly Manifest[], command: CargoCommand, library?: string): Manifest | undefined {
  const packages = manifests.filter(({ packageName }) => packageName !== undefined);
  const score = (manifest: Manifest): number =>
    (manifest.isSharedLibrary && manifest.libraryName === library ? 16 : 0) +
    (command.packages.includes(manifest.packageName ?? "") ? 8 : 0) +
    (manifest.dependencies.some(({ crate }) => /duckdb|quack/.test(crate)) ? 4 : 0) +
    (manifest.isSharedLibrary ? 2 : 0) +
    (manifest.libraryName === library ? 1 : 0);
  return packages.reduce<Manifest | undefined>(
    (best, next) => (best && score(best) >= score(next) ? best : next),
    undefined,
  );
}

export function readCargo(
  files: Files,
  makefile: Makefile | undefined,
  name: string | undefined,
  command = cargoCommandOf(makefile),
): Cargo | undefined {
  const top = files.get("Cargo.toml");
  const file = command.manifestPath ? files.get(resolveIn("", command.manifestPath)) : top;
  if (!file) return undefined;
  const outer = top && top !== file ? new Manifest(top) : undefined;
  const named = new Manifest(file, outer?.get("workspace") && outer);
  const root = named.workspace;
  const manifests = readManifests(files, root);
  const wantedLibrary = makefile ? copiedLibrary(makefile) : name;
  const crate = named === root ? chooseCrate(manifests, command, wantedLibrary ?? name) : named;
  const lockFile = files.get(childOf(root.dir, "Cargo.lock"));
  return {
    command,
    root,
    manifests,
    crate,
    wantedLibrary,
    ...(crate ? activeParts(crate, command) : { features: new Set(), dependencies: [] }),
    lockFile,
    // Cargo writes this file, always in one shape, and it is long: a pattern is much quicker than the parser.
    locked: (name) =>
      Array.from(
        lockFile?.text.matchAll(new RegExp(`^name = "${name}"\\r?\\nversion = "([^"]+)"`, "gm")) ?? [],
        (match) => match[1] ?? "",
      ),
  };
}
