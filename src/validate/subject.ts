import type { BinaryProblem } from "../binary/problems.js";
import type { NameOptions } from "../fields/name.js";
import type { Severity } from "../fields/problem.js";
import type { PanicPolicy } from "../fields/profile.js";
import type { Descriptor } from "../project/descriptor.js";
import type { Project } from "../project/project.js";
import type { RegistryEntry } from "../project/registry.js";
import type { History } from "../tree/repository.js";
import type { SourceFile } from "../tree/source-file.js";
import type { RemoteFacts } from "./online/facts.js";

export interface Config {
  rules: ReadonlyMap<string, Severity | "off">;
  /** The release to judge for, unless the command names one. */
  duckdb?: string;
  panic?: PanicPolicy;
  /** Names that are newer than the bundled tables. */
  platforms: readonly string[];
  toolchains: readonly string[];
  /** `skip` names the functions that `duckext probe` must not call. */
  probe: { skip: readonly string[] };
}

export const NO_CONFIG: Config = { rules: new Map(), platforms: [], toolchains: [], probe: { skip: [] } };

export interface Settings {
  /** The DuckDB release that is built for. */
  duckdb: string;
  config: Config;
  takenNames: NameOptions["takenNames"];
}

/** One extension, with whatever is known of it. It is all that a rule sees. */
export interface Subject {
  /** As reached from the arguments. */
  path: string;
  settings: Settings;
  descriptor?: Descriptor;
  project?: Project;
  /** Its folder in a registry checkout. */
  entry?: RegistryEntry;
  history?: History;
  /** Gathered beforehand, and only with `--online`. */
  remote?: RemoteFacts;
  binary?: { file: SourceFile; name: string; version: string | undefined; problems: BinaryProblem[] };
}

export function sourceFilesOf({ descriptor, project }: Subject): SourceFile[] {
  return [
    ...new Set([
      ...(descriptor ? [descriptor.file] : []),
      ...(project ? [...project.files.opened, ...project.repository.opened] : []),
    ]),
  ];
}
