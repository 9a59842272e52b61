import type { Failure } from "../engines/failure.js";
import { findSamples } from "./calls/samples.js";
import type { Site } from "./calls/sites.js";
import type { Bench, Check, Experiment } from "./check.js";
import { CHECKS } from "./checks/index.js";
import { notVolatile } from "./checks/not-volatile.js";
import { plainCall } from "./checks/plain-call.js";
import { type Finding, findingOf, warningOf } from "./finding.js";
import type { AddedFunction } from "./functions.js";
import type { Lab, Script } from "./lab/lab.js";
import type { Sample } from "./sample.js";
import { confirm, type Fault, judge, type Shown } from "./verdict.js";

export interface FunctionResult {
  isReached: boolean;
  findings: Finding[];
  /** What was left out or cut short, and why. */
  gaps: string[];
}

/** Adds to a crash where in the project's code it happens. */
export type Locate = (failure: Failure, script: Script) => Promise<Failure>;

const MAX_LIMITS_PER_CHECK = 2;
const MAX_UNREPEATED_PER_CHECK = 3;

/** A check of duckdb-rs that only a debug build has trips on an empty list. A sanitizer refuses huge allocations. */
const NOT_THE_EXTENSIONS =
  /unsafe precondition\(s\) violated: slice::from_raw_parts|out-of-memory|allocation-size-too-big/;

const isFalseAlarm = (fault: Fault): boolean =>
  fault.is === "crash" && NOT_THE_EXTENSIONS.test(`${fault.failure.sanitizer} ${fault.failure.detail}`);

class FunctionProbe {
  readonly findings: Finding[] = [];
  readonly gaps = new Set<string>();
  private readonly found = new Set<string>();

  constructor(
    private readonly of: AddedFunction,
    private readonly lab: Lab,
    private readonly locate: Locate,
  ) {}

  async run(check: Check, samples: readonly Sample[]): Promise<void> {
    const { of, found } = this;
    if (!check.of.some((kind) => kind === of.kind) || check.maskedBy?.some(({ kind }) => found.has(kind))) return;
    const allowed = samples.filter(({ asWritten }) => check.isGentle || !asWritten);
    const finding = await this.firstFinding(check, check.isCostly ? allowed.slice(0, 1) : allowed);
    if (!finding) return;
    found.add(check.kind);
    this.findings.push(finding);
  }

  private async firstFinding(check: Check, samples: readonly Sample[]): Promise<Finding | undefined> {
    const { of, lab, found } = this;
    const cutShort = (reason: string): void => void this.gaps.add(`${check.kind} was not completed: ${reason}`);
    const outcomes = { passed: 0, refused: 0, limits: 0 };
    const unrepeated: Shown[] = [];
    const countLimit = (limit: string): void => {
      outcomes.limits++;
      cutShort(`a query was stopped at ${limit}`);
    };
    const mustStop = () => outcomes.limits >= MAX_LIMITS_PER_CHECK || unrepeated.length >= MAX_UNREPEATED_PER_CHECK;
    for (const sample of samples) {
      if (mustStop()) break;
      const { setup } = sample;
      const ask: Bench["ask"] = async (script) => {
        const answer = await lab.ask({ ...script, setup });
        if (answer.is === "over limit") countLimit(answer.limit);
        return answer;
      };
      for await (const step of check.run(sample, { ask, lab, found, cutShort })) {
        if ("message" in step) return warningOf(of, check, { ...step, setup });
        const experiment = this.adapted(step, setup);
        const fault = await judge(experiment, lab);
        // An ordinary error is the right answer to bad input, but leaves a comparison unmade.
        if (typeof fault === "string") outcomes[experiment.reference ? fault : "passed"]++;
        else if (fault.is === "over limit" && check.mustEnd)
          return findingOf(of, check, { experiment, fault }, undefined);
        else if (fault.is === "over limit") countLimit(fault.limit);
        else if (!isFalseAlarm(fault)) {
          const confirmed = await confirm({ experiment, fault }, lab);
          if (confirmed) return this.reported(check, confirmed);
          unrepeated.push({ experiment, fault });
        }
        if (mustStop()) break;
      }
    }
    if (outcomes.passed === 0 && outcomes.refused > 0) cutShort("each query gave an ordinary error");
    return unrepeated[0] && findingOf(of, check, unrepeated[0], false);
  }

  /** Answers that may vary are not compared. */
  private adapted(experiment: Experiment, setup: readonly string[]): Experiment {
    const varies = !this.of.isConsistent || this.found.has(notVolatile.kind);
    return { ...experiment, setup, reference: varies ? undefined : experiment.reference };
  }

  private async reported(check: Check, { experiment, fault }: Shown): Promise<Finding> {
    if (fault.is !== "crash") return findingOf(this.of, check, { experiment, fault }, true);
    const failure = await this.locate(fault.failure, experiment);
    const finding = findingOf(this.of, check, { experiment, fault: { ...fault, failure } }, true);
    return { ...finding, help: [finding.help, failure.help].filter(Boolean).join("\n") };
  }
}

/** Finds working calls of one function, and runs every check on them. */
export async function probeFunction(
  of: AddedFunction,
  sites: readonly Site[],
  lab: Lab,
  locate: Locate,
): Promise<FunctionResult> {
  // What one function has done to the heap must not be laid at the door of the next.
  await lab.restart();
  const { samples, broken, restraint } = await findSamples(of, sites, lab);
  const probe = new FunctionProbe(of, lab, locate);
  await probe.run(plainCall, broken);
  for (const check of CHECKS) await probe.run(check, samples);
  const { findings, gaps } = probe;
  const restrained = restraint ? [`it got only your own arguments, as ${restraint}`] : [];
  return { isReached: samples.length > 0 || findings.length > 0, findings, gaps: [...restrained, ...gaps] };
}
