import { entryOf, textOf, type YamlEntry, YamlError, type YamlNode } from "../formats/yaml/nodes.js";
import { tryParseYaml } from "../formats/yaml/parse.js";
import type { Files } from "../tree/files.js";
import type { Place, SourceFile } from "../tree/source-file.js";

const WORKFLOW_DIR = ".github/workflows";
export const DISTRIBUTION = "_extension_distribution.yml";

/** A plain value in a workflow. */
export interface Setting {
  text: string;
  at: Place;
}

/** A job that calls another workflow. */
export interface CallingJob {
  uses: Setting;
  /** Those with a plain value; one that holds an expression is left out. */
  inputs: Map<string, Setting>;
}

export function workflowFiles(files: Files): SourceFile[] {
  const names = [...files.tree.list(WORKFLOW_DIR).keys()].filter((name) => /\.ya?ml$/.test(name)).sort();
  return files.getAll(names.map((name) => `${WORKFLOW_DIR}/${name}`));
}

/** None if the file does not parse. */
export function jobsOf(file: SourceFile): YamlEntry[] {
  const document = tryParseYaml(file.text);
  const jobs = document instanceof YamlError ? undefined : entryOf(document.root, "jobs")?.value;
  return jobs?.kind === "map" ? [...jobs.entries.values()] : [];
}

function settingOf(file: SourceFile, node: YamlNode | undefined): Setting | undefined {
  const text = textOf(node);
  return node && text && !text.includes("${{") ? { text, at: file.at(node.start, node.end) } : undefined;
}

/** The jobs that call a workflow with `called` in its path. */
export function callingJobs(file: SourceFile, called: string): CallingJob[] {
  return (file.text.includes(called) ? jobsOf(file) : []).flatMap(({ value: job }) => {
    const [uses, given] = [settingOf(file, entryOf(job, "uses")?.value), entryOf(job, "with")?.value];
    if (!uses?.text.includes(called) || given?.kind !== "map") return [];
    const inputs: CallingJob["inputs"] = new Map();
    for (const [name, { value }] of given.entries) {
      const setting = settingOf(file, value);
      if (setting) inputs.set(name, setting);
    }
    return { uses, inputs };
  });
}

/** The jobs that call the registry's distribution workflow. One that follows DuckDB's `main` counts only if all do. */
export function readDistributionJobs(files: Files): CallingJob[] {
  const jobs = workflowFiles(files).flatMap((file) => callingJobs(file, DISTRIBUTION));
  const forReleases = jobs.filter(({ inputs }) => inputs.get("duckdb_version")?.text !== "main");
  return forReleases.length > 0 ? forReleases : jobs;
}
