import { resolve } from "node:path";
import { stringOf } from "../formats/toml.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { diskTree } from "../tree/disk.js";
import { Files } from "../tree/files.js";
import { Descriptor } from "./descriptor.js";
import { findDescriptor } from "./find-descriptor.js";
import { type AbiType, type Flavour, hasBuildFiles, Project } from "./project.js";

/** What the commands that build, test and extend a project need to know of it. */
export interface ProjectSummary {
  /** Absolute. */
  root: string;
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

export function openProject(dir: string): { project: Project; descriptor: Descriptor | undefined } {
  const files = new Files(diskTree(dir), dir);
  if (!hasBuildFiles(files.tree)) {
    throw new UserError(
      `${quote(dir)} is not an extension's folder: it has no Makefile, Cargo.toml or CMakeLists.txt.`,
      "Run this at the root of the project, or start one with `duckext new`.",
    );
  }
  const file = findDescriptor(files);
  const descriptor = file && new Descriptor(file);
  return { project: new Project(files, descriptor?.text("extension", "name")), descriptor };
}

export function summarizeProject(dir: string): ProjectSummary {
  const { project, descriptor } = openProject(dir);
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
    root: resolve(dir),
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
