import { targetOf } from "../../compile/cross/targets.js";
import { errorsInLog } from "../../compile/runner-log.js";
import { TESTED_ON } from "../../ecosystem/pipeline.js";
import { PLATFORMS } from "../../ecosystem/platforms.js";
import { NEWEST_LINE } from "../../ecosystem/releases.js";
import { hasTrait } from "../../ecosystem/traits.js";
import type { RowError, Verdict } from "../../report/platform-rows.js";
import { quote } from "../../support/text.js";
import { KEPT_BYTES, type Reply } from "../github/gh.js";
import type { Job } from "../github/runs.js";
import type { Submission } from "../prepare.js";
import { failedStepOutput } from "./job-log.js";
import { testFailureIn } from "./test-output.js";
import { platformOf, ranTestStep } from "./workflows.js";

const LAST_LINES = 10;

/** A job that passed has tested the extension only where the pipeline runs tests. */
export function passedJob(job: Job, { flavour }: Submission): Verdict {
  const isTested = ranTestStep(job) && hasTrait(platformOf(job) ?? "", TESTED_ON[flavour === "cpp" ? "cpp" : "cApi"]);
  return isTested ? { status: "tested", notes: [] } : { status: "linked", notes: ["the registry runs no tests here"] };
}

function failedStep({ steps = [], conclusion }: Job): string {
  if (conclusion === "timed_out") return "The job ran out of time.";
  const step = steps.find((each) => each.conclusion === "failure");
  return step ? `The step ${quote(step.name)} failed.` : "The job failed.";
}

function firstError(job: Job, log: string, { flavour }: Submission, release = NEWEST_LINE.duckdb): RowError {
  const { lines, marked } = failedStepOutput(log);
  const platform = PLATFORMS.find((each) => each === platformOf(job));
  const target = platform === undefined ? undefined : targetOf(platform);
  const lastLines = lines.filter((line) => line.trim()).slice(-LAST_LINES);
  return (
    testFailureIn(lines) ??
    errorsInLog(lines.join("\n"), { flavour, release, target })[0] ?? {
      message: failedStep(job),
      detail: (marked.length > 0 ? marked : lastLines).join("\n"),
    }
  );
}

/** `log` is the job's log, or why it could not be read. */
export function failedJob(job: Job, log: Reply | string, submission: Submission, release: string | undefined): Verdict {
  const failed = { status: "failed", log: job.html_url ?? undefined } as const;
  if (typeof log === "string")
    return { ...failed, notes: [], error: { message: `${failedStep(job)} Its log could not be read. ${log}` } };
  const notes = log.isCut ? [`only the last ${KEPT_BYTES / 2 ** 20} MiB of its log were read`] : [];
  return { ...failed, notes, error: firstError(job, log.body, submission, release) };
}

/** A job or a whole run that ended with neither a pass nor a failure. */
export function undecided(
  { conclusion, html_url }: Pick<Job, "conclusion" | "html_url">,
  hasFailure: boolean,
): Verdict {
  if (conclusion === "cancelled" && hasFailure) return HELD_BACK;
  return {
    status: "not checked",
    notes: [],
    reason: `GitHub ended it as ${quote(conclusion ?? "unknown")}.`,
    help: "Open the run on GitHub to see why, and run it again from there. This command then follows the new try.",
    log: html_url ?? undefined,
  };
}

export const HELD_BACK: Verdict = {
  status: "not checked",
  notes: [],
  reason: "Another job failed first.",
  help: "The registry stops its other jobs at a failure, and builds the other systems only after Linux. Mend the failure, and rehearse again.",
};

export const NOT_STARTED: Verdict = {
  status: "not checked",
  notes: [],
  reason: "The push started no build for this release.",
  help: "The registry may have switched this release's workflow off, or it may be off in your fork. The fork's Actions page shows which.",
};
