import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isExtensionFileName } from "../../binary/faults.js";
import { NEWEST_LINE, parseRelease } from "../../ecosystem/releases.js";
import { DESCRIPTOR_NAME, Descriptor } from "../../project/descriptor.js";
import { findDescriptor } from "../../project/find-descriptor.js";
import { BUILD_FILES, hasBuildFiles, Project } from "../../project/project.js";
import { ENTRIES_DIR, holdersIn, isRegistry, readEntry } from "../../project/registry.js";
import { UserError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { diskTree, readDiskFile } from "../../tree/disk.js";
import { Files, type Overrides } from "../../tree/files.js";
import { commitTree, indexTree } from "../../tree/git.js";
import { childOf } from "../../tree/paths.js";
import { Repository } from "../../tree/repository.js";
import { SourceFile } from "../../tree/source-file.js";
import { type Config, configFinder, readConfig } from "../config.js";
import type { ValidateOptions } from "../options.js";
import type { Settings, Subject } from "../subject.js";

const LIBRARY_FILE = /\.(?:so|dylib|dll|wasm)$/;

const isProjectFolder = (dir: string): boolean => BUILD_FILES.some((name) => existsSync(join(dir, name)));

/** The folder `extensions/<name>` of a registry checkout that `dir` is, or lies just inside. */
function entryFolderOf(dir: string): string | undefined {
  return [dir, join(dir, "..")].find(
    (each) =>
      basename(dirname(resolve(each))) === ENTRIES_DIR && !isProjectFolder(each) && !existsSync(join(each, ".git")),
  );
}

/** Turns the user's paths into the extensions that they stand for. */
export class Subjects {
  private readonly configFor: (dir: string) => Config;
  private readonly duckdb: string;
  private readonly takenNames: Settings["takenNames"];

  constructor(
    private readonly options: ValidateOptions,
    private readonly overrides?: Overrides,
  ) {
    const { config, registry, duckdb = NEWEST_LINE.duckdb, ref, staged } = options;
    if (ref !== undefined && staged)
      throw new UserError("--ref and --staged name two different trees.", "Give one of them.");
    const release = parseRelease(duckdb);
    if (!release)
      throw new UserError(
        `${quote(duckdb)} is not a DuckDB release.`,
        `Write one as in --duckdb ${NEWEST_LINE.duckdb}.`,
      );
    this.duckdb = release;
    const given = config === undefined ? undefined : readConfig(config);
    this.configFor = given ? () => given : configFinder();
    if (registry !== undefined && !existsSync(join(registry, ENTRIES_DIR))) {
      throw new UserError(
        `${quote(registry)} is not a registry checkout: it has no extensions folder.`,
        "Give a clone of duckdb/community-extensions.",
      );
    }
    this.takenNames = registry === undefined ? undefined : holdersIn(new Files(diskTree(registry), registry));
  }

  /** One at a time, so that a large registry is never in memory whole. */
  async *of(paths: readonly string[]): AsyncGenerator<Iterable<Subject>> {
    for (const path of this.options.changed ? this.ownersOf(paths) : paths) {
      const stats = existsSync(path) ? statSync(path) : undefined;
      if (!stats && !(this.fromGit && /\.ya?ml$/.test(path) && existsSync(dirname(path)))) {
        throw new UserError(
          `${quote(path)} does not exist.`,
          "Give a project folder, a description.yml or a registry checkout.",
        );
      }
      if (stats?.isDirectory()) yield this.ofFolder(path);
      else if (isExtensionFileName(path) || LIBRARY_FILE.test(path)) yield [await this.ofBinary(path)];
      else yield this.ofFile(path);
    }
  }

  private get fromGit(): boolean {
    return this.options.ref !== undefined || this.options.staged === true;
  }

  private settings(dir: string): Settings {
    return { duckdb: this.duckdb, config: this.configFor(dir), takenNames: this.takenNames };
  }

  private filesOf(dir: string): Files {
    const { ref, staged } = this.options;
    const tree =
      ref !== undefined
        ? commitTree(new Repository(dir), ref)
        : staged
          ? indexTree(new Repository(dir))
          : diskTree(dir);
    return new Files(tree, dir, this.overrides);
  }

  private ownersOf(changed: readonly string[]): string[] {
    if (!isRegistry(diskTree("."))) return ["."];
    const parts = changed
      .map((path) => relative(".", path).split(sep))
      .filter(([top, name]) => top === ENTRIES_DIR && name);
    return [...new Set(parts.map(([, name = ""]) => join(ENTRIES_DIR, name)))].filter((path) => existsSync(path));
  }

  private async ofBinary(path: string): Promise<Subject> {
    const [{ readExtension }, { findProblems }] = await Promise.all([
      import("../../binary/extension.js"),
      import("../../binary/problems.js"),
    ]);
    const binary = readExtension(path);
    const problems = findProblems(binary, this.options.duckdb && this.duckdb);
    const found = {
      file: new SourceFile(path, path),
      name: binary.name,
      version: binary.footer?.extensionVersion,
      problems,
    };
    return { path, settings: this.settings(dirname(path)), binary: found };
  }

  private descriptorAt(path: string): Descriptor {
    const content = this.overrides?.get(path) ?? readDiskFile(path);
    if (!content) throw new UserError(`The descriptor ${quote(path)} does not exist.`, "Check the path.");
    return new Descriptor(new SourceFile(basename(path), path, content), entryFolderOf(dirname(path)) !== undefined);
  }

  private ofFile(path: string): Iterable<Subject> {
    const [dir, name] = [dirname(path), basename(path)];
    if (BUILD_FILES.includes(name)) return this.ofFolder(dir);
    if (basename(resolve(dir)) === ENTRIES_DIR && /\.ya?ml$/i.test(name))
      return [this.ofStrayFile(this.filesOf(dir), name)];
    const folder = entryFolderOf(dir);
    if (
      folder !== undefined &&
      (name === DESCRIPTOR_NAME || name.endsWith(".csv") || !existsSync(join(folder, DESCRIPTOR_NAME)))
    )
      return this.ofFolder(folder);
    const file = this.fromGit ? this.filesOf(dir).get(name) : undefined;
    if (this.fromGit && !file)
      throw new UserError(
        `${quote(path)} is not in ${this.options.staged ? "the index" : "that commit"}.`,
        "Add it with `git add`, and commit it.",
      );
    return [
      {
        path,
        settings: this.settings(dir),
        descriptor: file ? new Descriptor(file) : this.descriptorAt(path),
        history: Repository.rootedAt(dir),
      },
    ];
  }

  private ofEntry(files: Files, dir: string, folder: string, settings: Settings): Subject {
    const { entry, descriptor } = readEntry(files, dir, folder);
    return { path: (descriptor?.file ?? files.named(dir)).shown, settings, entry, descriptor };
  }

  /** A descriptor that lies in `extensions/` itself. */
  private ofStrayFile(files: Files, path: string): Subject {
    const file = files.get(path) ?? files.named(path);
    const entry = { files, dir: "", folder: "<name>", paths: [] };
    return {
      path: file.shown,
      settings: this.settings(files.shownRoot),
      entry,
      descriptor: new Descriptor(file, true),
    };
  }

  private *ofRegistry(files: Files, entriesDir: string): Generator<Subject> {
    // A checkout is its own authority on who holds a name.
    const settings = { ...this.settings(files.shownRoot), takenNames: this.takenNames ?? new Map() };
    // A commit answers for the entries that it changes, not for the faults of all the others.
    const staged = this.options.staged ? new Repository(join(files.shownRoot, entriesDir)).stagedNames() : undefined;
    const listing = files.tree.list(entriesDir);
    const names = [...listing.keys()].filter((name) => !name.startsWith(".") && (staged?.has(name) ?? true)).sort();
    files.tree.preload?.(names.map((name) => `${childOf(entriesDir, name)}/${DESCRIPTOR_NAME}`));
    for (const name of names) {
      const own = new Files(files.tree, files.shownRoot, this.overrides);
      if (listing.get(name) === "dir") yield this.ofEntry(own, childOf(entriesDir, name), name, settings);
      else if (/\.ya?ml$/i.test(name)) yield this.ofStrayFile(own, childOf(entriesDir, name));
    }
  }

  private ofFolder(dir: string): Iterable<Subject> {
    const files = this.filesOf(dir);
    const { tree } = files;
    const named = this.options.descriptor;
    if (named === undefined) {
      if (isRegistry(tree)) return this.ofRegistry(files, ENTRIES_DIR);
      if (basename(resolve(dir)) === ENTRIES_DIR && !hasBuildFiles(tree) && !tree.list("").has(DESCRIPTOR_NAME))
        return this.ofRegistry(files, "");
      if (entryFolderOf(dir) === dir) return [this.ofEntry(files, "", basename(resolve(dir)), this.settings(dir))];
    }
    const file = named === undefined ? findDescriptor(files) : undefined;
    const descriptor = named === undefined ? file && new Descriptor(file) : this.descriptorAt(named);
    // A commit from before the build files is still that project's, and the registry would fail on it.
    const isProject =
      hasBuildFiles(tree) || named !== undefined || (this.options.ref !== undefined && isProjectFolder(dir));
    if (!isProject && !descriptor) {
      if (this.options.staged || this.options.changed) return [];
      throw new UserError(
        `${quote(dir)} holds no description.yml, Makefile, Cargo.toml or CMakeLists.txt.`,
        "Give an extension's folder, a descriptor or a registry checkout, or start one with `duckext new`.",
      );
    }
    const project = isProject ? new Project(files, descriptor?.text("extension", "name")) : undefined;
    return [{ path: dir, settings: this.settings(dir), descriptor, project, history: Repository.rootedAt(dir) }];
  }
}
