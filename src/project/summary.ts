import { resolve } from "node:path";
import { stringOf } from "../formats/toml.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { diskTree } from "../tree/disk.js";
import { Files } from "../tree/files.js";
import type { SourceFile } from "../tree/source-file.js";
import { type BuiltExtensions, builtExtensions } from "./built-extensions.js";
import { Descriptor } from "./descriptor.js";
import { namedDescriptor } from "./find-descriptor.js";
import { locateProject } from "./find-root.js";
import { findFunctionCsv } from "./function-csv.js";
import { type AbiType, type Flavour, hasBuildFiles, Project } from "./project.js";
import { type TestEnvironment, testEnvironment } from "./test-environment.js";

/** What the commands that build, test and extend a project need to know of it. */
export interface ProjectSummary {
  /** The whole reading, for what this summary leaves out. */
  model: Project;
  descriptor: Descriptor | undefined;
  /** The folder that `make` runs in, and the repository's root. Both are absolute. */
  root: string;
  home: string;
  /** From `root`. */
  testDir: string;
  functionCsv: SourceFile | undefined;
  testEnvironment(): TestEnvironment;
  builtExtensions(): BuiltExtensions;
  withEnvironment(environment: Record<string, string>): ProjectSummary;
  name: string;
  flavour: Flavour;
  version: string | undefined;
  /** `undefined` where only running `make` would tell, as for `targetVersion`. */
  abiType: AbiType | undefined;
  targetVersion: string | undefined;
  helloWorld: string | undefined;
  /** The file that `EXT_CONFIG` names, from the root. */
  extensionConfig: string | undefined;
  cargo: { library: string; flags: string[] } | undefined;
  makeVariable(name: string): string | undefined;
  /** Tells a variable that only `make` can work out from one that is not set. */
  setsMakeVariable(name: string): boolean;
}

export interface OpenOptions {
  /** The path of a descriptor that takes the place of the project's own. */
  descriptor?: string;
  /** What `make` finds in its environment, such as the platform that the pipeline builds. */
  environment?: Record<string, string>;
}

/** The project that `dir` lies in. */
export function openProject(
  dir: string,
  options: OpenOptions = {},
): { project: Project; descriptor: Descriptor | undefined } {
  const named = options.descriptor === undefined ? undefined : new Descriptor(namedDescriptor(options.descriptor));
  const { home, root, descriptor } = locateProject(dir, named);
  const project = new Project(new Files(diskTree(home), home), descriptor, options.environment);
  if (hasBuildFiles(project.files.tree)) return { project, descriptor };
  throw new UserError(
    `${quote(root)} is not an extension's folder: it has no Makefile, Cargo.toml or CMakeLists.txt.`,
    root === home
      ? "Run this in the project, or start one with `duckext new`."
      : "Check `build_directory` in the descriptor.",
  );
}

export function summarizeProject(dir: string, options: OpenOptions = {}): ProjectSummary {
  const { project, descriptor } = openProject(dir, options);
  const cargo = project.cargo();
  const library = cargo?.crate?.libraryName;
  const built = project.flavour === "cpp" ? undefined : project.makeVariable("EXTENSION_NAME")?.trim();
  const name = built ?? project.name ?? library;
  if (!name) {
    throw new UserError(
      `Nothing in ${quote(dir)} names the extension.`,
      "Set EXTENSION_NAME in the Makefile, or write a description.yml with `duckext init`.",
    );
  }
  return {
    model: project,
    descriptor,
    root: resolve(project.files.shownRoot),
    home: resolve(project.repository.shownRoot),
    testDir: project.testDir(),
    functionCsv: findFunctionCsv(project.repository, descriptor?.file),
    testEnvironment: () => testEnvironment(project),
    builtExtensions: () => builtExtensions(project, descriptor),
    withEnvironment: (environment) => summarizeProject(dir, { ...options, environment }),
    name,
    flavour: project.flavour,
    version: descriptor?.text("extension", "version") ?? stringOf(cargo?.crate?.packageField("version")),
    abiType: project.abiType,
    targetVersion: project.targetVersion,
    helloWorld: descriptor?.text("docs", "hello_world"),
    extensionConfig: project.extensionConfig?.file.path,
    cargo: cargo && library ? { library, flags: cargo.command.flags } : undefined,
    makeVariable: (variable) => project.makeVariable(variable),
    setsMakeVariable: (variable) => project.makefile?.variables.has(variable) ?? false,
  };
}
