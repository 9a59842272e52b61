import { NEWEST_LINE } from "../../ecosystem/releases.js";
import type { Exclusion } from "../exclusion.js";
import type { Variables } from "../render.js";
import type { StarterFunction, StarterKind } from "../starters.js";
import type { TemplateFiles } from "../template-files.js";

export type TemplateId = "rust" | "c" | "cpp";

export interface Submodule {
  path: string;
  url: string;
  branch?: string;
  /** Checked out after the clone, as `git submodule add` takes branches only. */
  tag?: string;
}

export const CI_TOOLS: Submodule = {
  path: "extension-ci-tools",
  url: "https://github.com/duckdb/extension-ci-tools.git",
  branch: NEWEST_LINE.ciToolsBranch,
};

/** A line that makes a function known to the build. It goes above the marker, with the marker's indent. */
export interface Registration {
  file: string;
  marker: string;
  line: string;
  /** For lines that the language's formatter keeps in order. */
  sorted?: boolean;
}

/**
 * What sets one language apart. Its files are under `templates/<id>/`:
 *
 * - `project/` is copied whole, over `templates/common/project/`.
 * - `parts/` fills the shared files: `readme-*.md`, and if present `gitignore` and `workflow-jobs.yml`.
 * - `starters/<kind>.<sourceExtension>` becomes `src/<stem>.<sourceExtension>`. A `starters/<kind>.test` is
 *   appended to the shared test of that kind, if there is one.
 */
export interface Template {
  id: TemplateId;
  /** Its line at the prompt. */
  summary: string;
  language: string;
  build: string;
  toolchains: readonly string[];
  submodules: readonly Submodule[];
  sourceExtension: string;
  /** The kinds that it cannot offer, each with the reason. */
  refusedKinds: Partial<Record<StarterKind, string>>;
  exclusion?: Exclusion;
  /** What differs in the Make targets that the C API templates share. */
  cApiMake?: { language_makefile: string; language_clean: string };
  registrations(starter: StarterFunction, extension: string): Registration[];
  /** Placeholders of its own, for `project/` and `parts/`. */
  variables?(
    project: { name: string; version: string; description: string; license: string },
    templates: TemplateFiles,
  ): Variables;
  /** Placeholders of its own, for `starters/`. */
  starterVariables?(starter: StarterFunction, extension: string): Variables;
}

export const NO_COLLATIONS_IN_C_API = "DuckDB's stable C API has no way to register a collation";

/** The registry checks out extension-ci-tools by itself. Any other submodule must be in the commit that it builds. */
export const isBuiltFromSubmodule = ({ submodules }: Template): boolean => submodules.some((each) => each !== CI_TOOLS);
