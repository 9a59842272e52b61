// Whether an experiment shows a fault, the least that shows it, and whether a new process agrees.
import type { Experiment } from "./check.js";
import { type Answer, type Rows, rowsOf, sameParts, sameRows, sameValue } from "./lab/answer.js";
import type { Lab } from "./lab/lab.js";

export interface Difference {
  is: "difference";
  id: string;
  /** `undefined` where there is no such row. */
  expected: string | null | undefined;
  actual: string | null | undefined;
  /** All that the reference gives. */
  rows: Rows;
}

export type Fault = Exclude<Answer, { is: "rows" | "refused" }> | Difference;

export interface Shown {
  experiment: Experiment;
  fault: Fault;
}

const STEADY_RUNS = 4;
const MAX_SHRINK_TRIES = 30;
/** Each of these costs a new process. */
const MAX_CRASH_SHRINK_TRIES = 12;
const NEW_PROCESS_TRIES = 3;
const MAX_SHOWN_ROWS = 4;

function differenceOf(rows: Rows, actualRows: Rows, same: typeof sameValue): Difference | undefined {
  const expected = new Map(rows.map(([id, answer]) => [id, answer]));
  const present = new Set(actualRows.map(([id]) => id));
  const wrong = actualRows.find(([id, answer]) => !same(expected.get(id), answer));
  const [id, actual] = wrong ?? rows.find(([each]) => !present.has(each))?.slice(0, 1) ?? [];
  return id === undefined ? undefined : { is: "difference", id: id ?? "", expected: expected.get(id), actual, rows };
}

/** `refused` is for an experiment that gave an ordinary error, and so showed nothing either way. */
export async function judge(experiment: Experiment, lab: Lab): Promise<Fault | "passed" | "refused"> {
  const { reference } = experiment;
  const askReference = async (): Promise<Answer | undefined> =>
    reference === undefined ? undefined : lab.ask({ ...experiment, query: reference });
  const expected = await askReference();
  if (expected?.is === "over limit") return expected;
  // A fault in the reference is another check's to report.
  if (expected && expected.is !== "rows" && expected.is !== "refused") return "refused";
  const answer = await lab.ask(experiment);
  if (answer.is !== "rows") return answer.is === "refused" ? "refused" : answer;
  if (expected?.is !== "rows") return expected ? "refused" : "passed";
  const difference = differenceOf(expected.rows, answer.rows, experiment.isUnordered ? sameParts : sameValue);
  // An answer that changes by itself, with the time or by chance, proves nothing, unless it does so within one query.
  const contradictsItself = experiment.repeatsRows && answer.rows.length > new Set(answer.rows.map(([id]) => id)).size;
  for (let run = 0; difference && !contradictsItself && run < STEADY_RUNS; run++) {
    const again = await askReference();
    const rows = again && rowsOf(again);
    if (!rows || !sameRows(rows, expected.rows)) return "passed";
  }
  return difference ?? "passed";
}

function* withLessSetup(experiment: Experiment): Generator<Experiment> {
  const { setup = [] } = experiment;
  for (let size = Math.ceil(setup.length / 2); size >= 1; size = size > 1 ? Math.ceil(size / 2) : 0) {
    for (let end = setup.length; end > 0; end -= size) {
      yield { ...experiment, setup: [...setup.slice(0, Math.max(end - size, 0)), ...setup.slice(end)] };
    }
  }
}

function* withLessInput(experiment: Experiment): Generator<Experiment> {
  const { setup, reference } = experiment;
  for (const smaller of experiment.smaller?.() ?? []) {
    yield { ...smaller, setup, reference: reference && smaller.reference };
  }
}

/** Only the row that differs, where there are too many to read. */
function* withOneRow({ experiment, fault }: Shown): Generator<Experiment> {
  if (fault.is !== "difference" || fault.rows.length <= MAX_SHOWN_ROWS) return;
  const narrow = (query: string | undefined): string => `FROM (${query}) WHERE id = ${Number(fault.id)}`;
  yield { ...experiment, query: narrow(experiment.query), reference: narrow(experiment.reference), smaller: undefined };
}

async function shrink(start: Shown, lab: Lab): Promise<Shown> {
  let best = start;
  const steps = [(shown: Shown) => withLessInput(shown.experiment), (shown: Shown) => withLessSetup(shown.experiment)];
  for (const candidatesOf of [...steps, withOneRow]) {
    let tries = start.fault.is === "difference" ? MAX_SHRINK_TRIES : MAX_CRASH_SHRINK_TRIES;
    let before: Shown;
    do {
      before = best;
      for (const experiment of candidatesOf(best)) {
        if (tries-- <= 0) break;
        const fault = await judge(experiment, lab);
        if (typeof fault === "string" || fault.is !== start.fault.is) continue;
        best = { experiment, fault };
        break;
      }
    } while (best !== before);
  }
  return best;
}

async function inNewProcess({ experiment, fault: first }: Shown, lab: Lab): Promise<Shown | undefined> {
  for (let tries = 0; tries < NEW_PROCESS_TRIES; tries++) {
    await lab.restart();
    const fault = await judge(experiment, lab);
    if (typeof fault !== "string" && fault.is !== "over limit") return { experiment, fault };
    // Damage to the heap may show only when its memory is freed.
    const end = first.is === "crash" && typeof fault === "string" ? await lab.finish() : undefined;
    if (end?.is === "crash") return { experiment, fault: end };
  }
  return undefined;
}

/** Gives the smallest experiment that shows the fault in a new process, or `undefined` if none does. */
export async function confirm(shown: Shown, lab: Lab): Promise<Shown | undefined> {
  const smallest = await shrink(shown, lab);
  const confirmed =
    (await inNewProcess(smallest, lab)) ?? (smallest === shown ? undefined : await inNewProcess(shown, lab));
  // The fault may have damaged this one too.
  await lab.restart();
  return confirmed;
}
