import type { GitHub } from "./api.js";

interface Progress {
  id: number;
  /** `completed` once it has ended. */
  status: string | null;
  /** Such as `success`, `failure`, `cancelled` or `skipped`. */
  conclusion: string | null;
}

/** One run of a workflow, as GitHub's API describes it. */
export interface Run extends Progress {
  name?: string | null;
  /** The workflow's file, perhaps followed by `@` and a branch. */
  path: string;
  event: string;
  workflow_id: number;
  html_url: string;
}

export interface Job extends Progress {
  name: string;
  html_url: string | null;
  steps?: { name: string; conclusion: string | null }[];
}

export const hasEnded = ({ status }: Progress): boolean => status === "completed";

export const hasFailed = ({ conclusion }: Progress): boolean => conclusion === "failure" || conclusion === "timed_out";

/** It passed, or had nothing to do. */
export const isSound = ({ conclusion }: Progress): boolean => conclusion === "success" || conclusion === "skipped";

/** The newest run of each workflow that a push or a pull request started for a commit. */
export async function runsOf(github: GitHub, repository: string, commit: string, branch?: string): Promise<Run[]> {
  const query = { head_sha: commit, ...(branch !== undefined && { branch, event: "push" }) };
  const runs = await github.list<Run>(`repos/${repository}/actions/runs`, "workflow_runs", query);
  const ofChange = runs.filter(({ event }) => event === "push" || event === "pull_request").sort((a, b) => a.id - b.id);
  return [...new Map(ofChange.map((run) => [run.workflow_id, run])).values()];
}

/** Of a job that was run again, GitHub lists only the last try. */
export const jobsOf = (github: GitHub, repository: string, { id }: Run): Promise<Job[]> =>
  github.list<Job>(`repos/${repository}/actions/runs/${id}/jobs`, "jobs");
