import { basename, dirname, join, resolve } from "node:path";
import { DESCRIPTOR_NAME, Descriptor } from "../../project/descriptor.js";
import { findDescriptor, namedDescriptor } from "../../project/find-descriptor.js";
import { homeOf, isProjectFolder } from "../../project/find-root.js";
import { hasBuildFiles, Project } from "../../project/project.js";
import { readEntry } from "../../project/registry.js";
import { UserError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { Files } from "../../tree/files.js";
import { childOf } from "../../tree/paths.js";
import { Repository } from "../../tree/repository.js";
import { SourceFile } from "../../tree/source-file.js";
import type { Settings, Subject } from "../subject.js";
import { entryFolderOf, readsGit, type Target } from "./classify.js";
import type { Context } from "./context.js";

async function loadBinary(path: string, { options, settingsOf }: Context): Promise<Subject> {
  const [{ readExtension }, { findProblems }] = await Promise.all([
    import("../../binary/extension.js"),
    import("../../binary/problems.js"),
  ]);
  const binary = readExtension(path);
  const settings = settingsOf(dirname(path));
  const problems = findProblems(binary, (options.duckdb ?? settings.config.duckdb) && settings.duckdb);
  const version = binary.footer?.extensionVersion;
  return { path, settings, binary: { file: new SourceFile(path, path), name: binary.name, version, problems } };
}

const historyOf = (dir: string, { repositoryOf }: Context): Repository | undefined =>
  Repository.rootedAt(dir) && repositoryOf(dir);

function descriptorOnDisk(path: string, { overrides }: Context): Descriptor {
  return new Descriptor(namedDescriptor(path, overrides?.get(path)), entryFolderOf(dirname(path)) !== undefined);
}

function descriptorInGit(path: string, { options, filesOf }: Context): Descriptor {
  const file = filesOf(dirname(path)).get(basename(path));
  if (file) return new Descriptor(file);
  throw new UserError(
    `${quote(path)} is not in ${options.staged ? "the index" : "that commit"}.`,
    "Add it with `git add`, and commit it.",
  );
}

function loadDescriptor(path: string, context: Context): Subject {
  const dir = dirname(path);
  const descriptor = (readsGit(context.options) ? descriptorInGit : descriptorOnDisk)(path, context);
  return { path, settings: context.settingsOf(dir), descriptor, history: historyOf(dir, context) };
}

function loadEntry(files: Files, dir: string, folder: string, settings: Settings): Subject {
  const { entry, descriptor } = readEntry(files, dir, folder);
  return { path: (descriptor?.file ?? files.named(dir)).shown, settings, entry, descriptor };
}

function loadStray(files: Files, path: string, { settingsOf }: Context): Subject {
  const file = files.get(path) ?? files.named(path);
  const entry = { files, dir: "", folder: "<name>", paths: [] };
  return { path: file.shown, settings: settingsOf(files.shownRoot), entry, descriptor: new Descriptor(file, true) };
}

function* loadRegistry({ tree, shownRoot }: Files, entriesDir: string, context: Context): Generator<Subject> {
  const usual = context.settingsOf(shownRoot);
  // A checkout is its own authority on who holds a name.
  const settings = { ...usual, takenNames: usual.takenNames ?? new Map() };
  // A commit answers for the entries that it changes, not for the faults of all the others.
  const staged = context.options.staged ? new Repository(join(shownRoot, entriesDir)).stagedNames() : undefined;
  const listing = tree.list(entriesDir);
  const names = [...listing.keys()].filter((name) => !name.startsWith(".") && (staged?.has(name) ?? true)).sort();
  tree.preload?.(names.map((name) => `${childOf(entriesDir, name)}/${DESCRIPTOR_NAME}`));
  for (const name of names) {
    const own = new Files(tree, shownRoot, context.overrides);
    if (listing.get(name) === "dir") yield loadEntry(own, childOf(entriesDir, name), name, settings);
    else if (/\.ya?ml$/i.test(name)) yield loadStray(own, childOf(entriesDir, name), context);
  }
}

function loadProject(files: Files, context: Context): Subject[] {
  const dir = files.shownRoot;
  const { descriptor: named, ref, staged, changed } = context.options;
  const file = named === undefined ? findDescriptor(files) : undefined;
  const descriptor = named === undefined ? file && new Descriptor(file) : descriptorOnDisk(named, context);
  const home = descriptor ? homeOf(dir, descriptor) : dir;
  const below = descriptor?.buildDirectory;
  const buildsBelow = below !== undefined && (files.has(below) || Repository.rootedAt(home) !== undefined);
  // A commit from before the build files is still that project's, and the registry would fail on it.
  const isProject =
    hasBuildFiles(files.tree) || buildsBelow || named !== undefined || (ref !== undefined && isProjectFolder(dir));
  if (!isProject && !descriptor) {
    if (staged || changed) return [];
    throw new UserError(
      `${quote(dir)} holds no description.yml, Makefile, Cargo.toml or CMakeLists.txt.`,
      "Give an extension's folder, a descriptor or a registry checkout, or start one with `duckext new`.",
    );
  }
  const project = isProject ? new Project(home === dir ? files : context.filesOf(home), descriptor) : undefined;
  return [{ path: dir, settings: context.settingsOf(dir), descriptor, project, history: historyOf(home, context) }];
}

/** A target's extensions, one at a time, so that a large registry is never in memory whole. */
export async function load(target: Target, context: Context): Promise<Iterable<Subject>> {
  switch (target.kind) {
    case "binary":
      return [await loadBinary(target.path, context)];
    case "descriptor":
      return [loadDescriptor(target.path, context)];
    case "project":
      return loadProject(target.files, context);
    case "entry": {
      const dir = target.files.shownRoot;
      return [loadEntry(target.files, "", basename(resolve(dir)), context.settingsOf(dir))];
    }
    case "registry":
      return loadRegistry(target.files, target.entriesDir, context);
    case "stray":
      return [loadStray(target.files, target.name, context)];
  }
}
