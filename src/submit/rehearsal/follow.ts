import { type Row, rowOf, type Verdict } from "../../report/platform-rows.js";
import { UserError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { isBuilt } from "../builds.js";
import { type GitHub, Unanswered, Withheld } from "../github/api.js";
import type { Reply } from "../github/gh.js";
import { hasEnded, hasFailed, isSound, type Job, jobsOf, type Run, runsOf } from "../github/runs.js";
import type { Submission } from "../prepare.js";
import { enableActions } from "./fork.js";
import { pause, withRetries } from "./poll.js";
import { failedJob, HELD_BACK, NOT_STARTED, passedJob, undecided } from "./verdict.js";
import { extensionIn, platformOf, readsDescriptor, releaseOf } from "./workflows.js";

/** Three minutes at the usual pace. */
const POLLS_FOR_A_START = 12;

/** The entry, as a commit on a branch of the fork. */
export interface Pushed {
  repository: string;
  branch: string;
  commit: string;
  submission: Submission;
}

export interface Listener {
  started(run: Run): void;
  ended(row: Row): void;
  waiting(jobs: number): void;
}

interface RunState {
  run: Run;
  jobs: Job[];
}

const isUnanswered = (error: unknown): boolean => error instanceof Unanswered;
const isAbsent = (error: unknown): boolean => error instanceof Unanswered || error instanceof Withheld;

/** Follows the runs that a push started, to their end. It only reads, so it can be stopped and started again. */
export class Follower {
  private readonly runs = new Map<number, RunState>();
  /** By the job's id. A job that builds no platform has a row only if it did not pass. */
  private readonly rows = new Map<number, Row | undefined>();

  constructor(
    private readonly github: GitHub,
    private readonly pushed: Pushed,
    private readonly listener: Listener,
  ) {}

  /** Gives a row for each job that counts, and for each platform that should have had one. */
  async follow(): Promise<Row[]> {
    for (let polls = 1; ; polls++) {
      await withRetries(() => this.refresh(), isUnanswered, this.github.cancel);
      const states = [...this.runs.values()];
      for (const state of states) await this.judgeEndedJobs(state);
      if (states.length > 0 && states.every(({ run }) => hasEnded(run))) break;
      if (states.length === 0 && polls === POLLS_FOR_A_START) throw this.noRun();
      this.listener.waiting(states.flatMap(({ jobs }) => jobs.filter((job) => !hasEnded(job))).length);
      await pause(this.github.cancel);
    }
    const states = [...this.runs.values()];
    const gaps = [...states.flatMap((state) => this.unexplainedEnd(state)), ...this.unbuiltPlatforms(states)];
    for (const row of gaps) this.listener.ended(row);
    return [...states.flatMap(({ jobs }) => jobs.flatMap(({ id }) => this.rows.get(id) ?? [])), ...gaps];
  }

  private async refresh(): Promise<void> {
    const { repository, commit, branch } = this.pushed;
    for (const run of await runsOf(this.github, repository, commit, branch)) {
      const known = this.runs.get(run.id);
      if (known && hasEnded(known.run) && hasEnded(run)) continue;
      // Asked after the run, so that the jobs of a run that has ended are all there.
      const jobs = await jobsOf(this.github, repository, run);
      this.runs.set(run.id, { run, jobs });
      if (!known) this.listener.started(run);
    }
  }

  private async judgeEndedJobs({ run, jobs }: RunState): Promise<void> {
    for (const job of jobs.filter((each) => (hasEnded(each) || hasEnded(run)) && !this.rows.has(each.id))) {
      const verdict = await this.judge(job, run, jobs.some(hasFailed));
      const row = verdict && this.rowFor(platformOf(job) ?? job.name, releaseOf(run), verdict);
      this.rows.set(job.id, row);
      if (row) this.listener.ended(row);
    }
  }

  private async judge(job: Job, run: Run, hasFailure: boolean): Promise<Verdict | undefined> {
    const { submission } = this.pushed;
    if (hasFailed(job)) return failedJob(job, await this.logOf(job), submission, releaseOf(run));
    if (!isSound(job)) return undecided(job, hasFailure);
    if (job.conclusion === "skipped") return undefined;
    if (readsDescriptor(job)) await this.demandOwnExtension(job);
    return platformOf(job) ? passedJob(job, submission) : undefined;
  }

  /** GitHub has a log only some seconds after its job has ended, and for some months. */
  private logOf({ id }: Job): Promise<Reply | string> {
    const ask = () => this.github.text(`repos/${this.pushed.repository}/actions/jobs/${id}/logs`);
    return withRetries(ask, isAbsent, this.github.cancel).catch((error: Error) => {
      if (isAbsent(error)) return error.message;
      throw error;
    });
  }

  /** When the workflow sees no changed descriptor, it builds a sample extension, and passes. */
  private async demandOwnExtension(job: Job): Promise<void> {
    const log = await this.logOf(job);
    const built = typeof log === "string" ? undefined : extensionIn(log.body);
    const { submission, branch } = this.pushed;
    if (built === undefined || built === submission.name) return;
    throw new UserError(
      `The run builds ${quote(built)} and not ${quote(submission.name)}, so it proves nothing.`,
      `Cancel it on GitHub, and run this again with \`--branch ${branch}-again\` and no --base.`,
    );
  }

  private rowFor(name: string, release: string | undefined, verdict: Verdict): Row {
    const hasSeveral = this.pushed.submission.builds.filter(({ state }) => state !== "unpinned").length > 1;
    const notes = [...(release && hasSeveral ? [`DuckDB ${release}`] : []), ...verdict.notes];
    return rowOf(name, [{ ...verdict, notes, duckdb: release ? [release] : [] }]);
  }

  /** A run can go wrong outside its jobs, as when GitHub refuses the workflow's file. */
  private unexplainedEnd({ run, jobs }: RunState): Row[] {
    if (isSound(run) || !jobs.every(isSound)) return [];
    return [this.rowFor(run.name ?? run.path, releaseOf(run), undecided(run, false))];
  }

  private unbuiltPlatforms(states: readonly RunState[]): Row[] {
    return this.pushed.submission.builds.filter(isBuilt).flatMap(({ line, platforms }) => {
      const own = states.filter(({ run }) => releaseOf(run) === line.duckdb);
      const jobs = own.flatMap((state) => state.jobs).filter(({ conclusion }) => conclusion !== "skipped");
      const started = new Set(jobs.flatMap((job) => platformOf(job) ?? []));
      // A run that passed has built all that the registry does, whatever our table of platforms says.
      if (started.size > 0 && own.every(({ run }) => isSound(run))) return [];
      const verdict = jobs.some(hasFailed) ? HELD_BACK : NOT_STARTED;
      return platforms.filter((each) => !started.has(each)).map((each) => this.rowFor(each, line.duckdb, verdict));
    });
  }

  private noRun(): UserError {
    const { repository, branch } = this.pushed;
    return new UserError(
      `The branch ${quote(branch)} is in ${repository}, but no run has started for it.`,
      `${enableActions(repository)} Only a new push starts a run, so then run this again with \`--branch ${branch}-again\`.\n` +
        "If they are enabled, GitHub may just be slow, and the same command waits once more.",
    );
  }
}
