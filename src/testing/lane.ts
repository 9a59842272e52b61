import { cureFor } from "../ecosystem/breaks/index.js";
import type { Failure } from "../engines/failure.js";
import type { Sessions } from "../engines/sessions.js";
import type { Outcome } from "./outcome.js";

export interface TestResult {
  /** A file's path, or a `CheckName`. */
  name: string;
  outcome: Outcome;
  seconds: number;
}

/** A test gives `undefined` when it turns out to have nothing to look at. */
export type Test<Name = string> = [name: Name, run: () => Promise<Outcome | undefined>];

/**
 * How to treat what an extension's own state carries from one database to the next. `never` gives each a new process.
 * `forgiven` does so for a test that has failed, and warns if it then passes; a crash may still fail the run.
 */
export type Leftovers = "counted" | "forgiven unless fatal" | "forgiven" | "never";

const PASSES_ALONE = "fails in a process that has had another database open, but passes in a new one";
const NOT_ITS_FAULT = "That passes in a new process, so an earlier test or load has left something broken in this one.";

function withCure(failure: Failure, release: string): Failure {
  const { detail = "", diff = [], help } = failure;
  const said = [detail, ...diff.filter((line) => line.startsWith("+"))].join("\n");
  return { ...failure, help: help ?? cureFor(said, release) };
}

async function judge([name, run]: Test, sessions: Sessions, leftovers: Leftovers): Promise<Outcome | undefined> {
  const { reuses } = sessions;
  sessions.isolating = leftovers === "never";
  const outcome = await run();
  if (outcome?.status !== "failed") return outcome;
  const failure = withCure(outcome.failure, sessions.engine.release);
  sessions.isolating = leftovers !== "counted" && sessions.reuses > reuses && failure.stopped !== "time limit";
  const alone = sessions.isolating ? await run() : undefined;
  if (!alone || alone.status === "failed") return { ...outcome, failure };
  if (failure.stopped && leftovers === "forgiven unless fatal") {
    sessions.failure ??= {
      ...failure,
      line: undefined,
      message: `in ${name}: ${failure.message}`,
      help: NOT_ITS_FAULT,
    };
    return alone;
  }
  const warning = `${failure.line ? `line ${failure.line}` : "it"} ${PASSES_ALONE}: ${failure.message}`;
  return { ...alone, warnings: [...(alone.warnings ?? []), warning] };
}

/** Runs tests one after another, until `onResult` or another lane has set `stop`. */
export async function runLane(
  tests: readonly Test[],
  sessions: Sessions,
  leftovers: Leftovers,
  options: { stop: boolean; onResult(result: TestResult): void },
): Promise<TestResult[]> {
  const results = [];
  for (const test of tests) {
    if (options.stop) break;
    const start = performance.now();
    const outcome = await judge(test, sessions, leftovers);
    if (!outcome) continue;
    const result = { name: test[0], outcome, seconds: (performance.now() - start) / 1000 };
    options.onResult(result);
    results.push(result);
  }
  await sessions.retire();
  return results;
}
