import { entryOf, textOf, YamlError } from "../formats/yaml/nodes.js";
import { tryParseYaml } from "../formats/yaml/parse.js";
import type { Files } from "../tree/files.js";
import type { Place, SourceFile } from "../tree/source-file.js";

const WORKFLOW_DIR = ".github/workflows";
const DISTRIBUTION = "_extension_distribution.yml";

/** A job that calls the registry's distribution workflow. */
export interface DistributionJob {
  /** Those with a plain value; one that holds an expression is left out. */
  inputs: Map<string, { text: string; at: Place }>;
}

function jobsIn(file: SourceFile): DistributionJob[] {
  const document = file.text.includes(DISTRIBUTION) ? tryParseYaml(file.text) : undefined;
  const jobs = document instanceof YamlError ? undefined : entryOf(document?.root, "jobs")?.value;
  if (jobs?.kind !== "map") return [];
  return [...jobs.entries.values()].flatMap(({ value: job }) => {
    const given = entryOf(job, "with")?.value;
    if (!textOf(entryOf(job, "uses")?.value)?.includes(DISTRIBUTION) || given?.kind !== "map") return [];
    const inputs: DistributionJob["inputs"] = new Map();
    for (const [name, { value }] of given.entries) {
      const text = textOf(value);
      if (text && !text.includes("${{")) inputs.set(name, { text, at: file.at(value.start, value.end) });
    }
    return { inputs };
  });
}

export function readDistributionJobs(files: Files): DistributionJob[] {
  const names = [...files.tree.list(WORKFLOW_DIR).keys()].filter((name) => /\.ya?ml$/.test(name)).sort();
  return files.getAll(names.map((name) => `${WORKFLOW_DIR}/${name}`)).flatMap(jobsIn);
}
