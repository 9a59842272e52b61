import { entryOf, textOf, type YamlEntry, type YamlNode } from "../../formats/yaml/nodes.js";
import { jobsOf, workflowFiles } from "../../project/workflows.js";
import { validateCommand } from "../../scaffold/published.js";
import type { Place, SourceFile } from "../../tree/source-file.js";
import type { Proposal, Upgrading } from "../step.js";
import { replaceIn, wholeLines } from "./edits.js";

/** Written by a duckext that was never published, so that it runs whatever package takes the name. */
const UNPUBLISHED = "npx --yes duckext@0.1.0 validate";
const SET_UP = /^actions\/(?:checkout|setup-node)@/;

const textUnder = (node: YamlNode, key: string): string => textOf(entryOf(node, key)?.value) ?? "";

function itemsOf(node: YamlNode | undefined): YamlNode[] {
  return node?.kind === "list" ? node.items : node ? [node] : [];
}

/** With the empty line that sets it off from the next job. */
function linesOfJob(file: SourceFile, { key, value }: YamlEntry): Place {
  const { start, end } = wholeLines(file.at(key.start, value.end));
  return file.at(start, end + (/^\r?\n/.exec(file.text.slice(end, end + 2))?.[0].length ?? 0));
}

function* mended(file: SourceFile, job: YamlEntry, jobs: readonly YamlEntry[]): Generator<Proposal> {
  const steps = itemsOf(entryOf(job.value, "steps")?.value);
  const step = steps.find((each) => textUnder(each, "run").includes(UNPUBLISHED));
  const run = entryOf(step, "run")?.value;
  if (!step || !run || textUnder(step, "run").includes("--format")) return;
  const at = file.at(run.start, run.end);
  const published = validateCommand();
  if (published) return yield { summary: "the published duckext", edits: replaceIn(at, UNPUBLISHED, published) };

  const others = steps.filter((each) => each !== step);
  const isAwaited = jobs.some(({ value }) =>
    itemsOf(entryOf(value, "needs")?.value).map(textOf).includes(job.key.text),
  );
  const isIdle = others.every((each) => SET_UP.test(textUnder(each, "uses"))) && !isAwaited && jobs.length > 1;
  const lines = wholeLines(file.at(step.start, step.end));
  const standsAlone = /^[ \t]*- +$/.test(file.text.slice(lines.start, step.start));
  if (standsAlone && /^npx [\w @.=-]+$/.test(textUnder(step, "run")) && (isIdle || others.length > 0)) {
    const edits = [{ at: isIdle ? linesOfJob(file, job) : lines, text: "" }];
    return yield { summary: "no `npx` of an unpublished package", edits };
  }
  yield {
    at,
    message: "This runs whatever package is named duckext on npm, and this duckext did not come from there.",
    cure: "Remove the command.",
  };
}

export function npxJob({ project }: Upgrading): Proposal[] {
  const files = workflowFiles(project.repository).filter(({ text }) => text.includes(UNPUBLISHED));
  return files.flatMap((file) => jobsOf(file).flatMap((job, _, jobs) => [...mended(file, job, jobs)]));
}
