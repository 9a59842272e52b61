import { compareReleases } from "../../ecosystem/releases.js";
import { type CallingJob, callingJobs, DISTRIBUTION, jobsOf, workflowFiles } from "../../project/workflows.js";
import type { SourceFile } from "../../tree/source-file.js";
import type { Leftover, Proposal, TextEdit, Upgrading } from "../step.js";
import { replaceIn } from "./edits.js";
import { isBehind, releaseOfPin, seriesOf } from "./pins.js";

/** The pipeline's reusable workflows all start so. */
const PIPELINE = "/_extension_";

const pinOf = ({ inputs }: CallingJob): string | undefined => inputs.get("duckdb_version")?.text;

/** Why the pipeline's version cannot be moved for the author. */
function obstacle({ uses, inputs }: CallingJob): string | undefined {
  const isUpstream = /^(?:duckdb\/extension-ci-tools|\.)\//i.test(uses.text);
  const override = inputs.get("override_ci_tools_repository")?.text;
  if (!isUpstream || (override && override !== "duckdb/extension-ci-tools")) return "comes from a fork";
  const refs = [uses.text.split("@")[1], inputs.get("ci_tools_version")?.text];
  return refs.some((ref) => /^[0-9a-f]{40}$/.test(ref ?? "")) ? "is pinned to a commit" : undefined;
}

/** The pipeline puts the release into its artifacts' names, by which later jobs fetch them. */
function artifactNames(file: SourceFile, old: string, release: string): TextEdit[] {
  const names = file.text.matchAll(/^[^#\n]*?-(v[\w.-]+?)-extension-/gm);
  return [...names].flatMap(({ 0: whole, 1: pin, index }) =>
    pin === old ? replaceIn(file.at(index, index + whole.length), old, release) : [],
  );
}

function moved(job: CallingJob, { release, line }: Upgrading): Proposal {
  const { uses, inputs } = job;
  const cause = obstacle(job);
  if (cause) {
    return {
      at: uses.at,
      message: `This job is still on DuckDB ${pinOf(job)}, as its pipeline ${cause}.`,
      cure: `Move it to extension-ci-tools' branch ${line.ciToolsBranch}, and set \`duckdb_version: ${release}\`.`,
    };
  }
  const set = (name: string, value: string): TextEdit[] => {
    const input = inputs.get(name);
    return input ? replaceIn(input.at, input.text, value) : [];
  };
  const ref = /@.*/.exec(uses.text)?.[0];
  return {
    summary: `the jobs build for DuckDB ${release}`,
    edits: [
      ...(ref ? replaceIn(uses.at, ref, `@${line.ciToolsBranch}`) : []),
      ...set("duckdb_version", release),
      ...set("ci_tools_version", line.ciToolsBranch),
      ...artifactNames(uses.at.file, pinOf(job) ?? "", release),
    ],
  };
}

const unreadable = (file: SourceFile): Leftover => ({
  at: file.find(PIPELINE),
  message: "The jobs of this workflow could not be read, so they were not moved to the new release.",
  cure: "Make it valid YAML in UTF-8, and run `duckext upgrade` again.",
});

/** The releases of older series that the workflow builds beside its newest. Their jobs are not moved. */
export function keptReleases({ project, release }: Upgrading): string[] {
  const pins = project.distributionJobs().map(({ inputs }) => inputs.get("duckdb_version")?.text);
  const built = pins.flatMap((pin) => releaseOfPin(pin) ?? []).sort(compareReleases);
  return built.filter((each) => ![built.at(-1) ?? "", release].map(seriesOf).includes(seriesOf(each)));
}

/** Moves the jobs of the newest line. Those that follow `main`, or keep an older line alive beside it, stay. */
export function* workflowPins(upgrading: Upgrading): Generator<Proposal> {
  const { project, release } = upgrading;
  const files = workflowFiles(project.repository);
  yield* files.filter((file) => /^[^#\n]*\/_extension_/m.test(file.text) && jobsOf(file).length === 0).map(unreadable);
  const jobs = files.flatMap((file) => callingJobs(file, PIPELINE));
  const builds = jobs.filter(({ uses }) => uses.text.includes(DISTRIBUTION));
  const built = builds.flatMap((job) => releaseOfPin(pinOf(job)) ?? []).sort(compareReleases);
  const newest = built.at(-1);
  const kept = new Set(keptReleases(upgrading).map(seriesOf));
  if (newest && compareReleases(newest, release) > 0) return;
  for (const job of jobs) {
    const pin = pinOf(job);
    if (pin && isBehind(pin, release) && !kept.has(seriesOf(releaseOfPin(pin) ?? ""))) yield moved(job, upgrading);
  }
  const computed = builds.find((job) => pinOf(job) === undefined);
  if (computed && !newest && !computed.uses.at.file.text.includes(release)) {
    yield {
      at: computed.uses.at,
      message: "This job's `duckdb_version` is not a plain value, so it was not moved.",
      cure: `Make it ${release}, and the pipeline's version ${upgrading.line.ciToolsBranch}.`,
    };
  }
}
