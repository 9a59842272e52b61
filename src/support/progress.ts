import { type LiveLine, openLiveLine, type Status, type Terminal } from "./live-line.js";

/** A step that is over sooner leaves no line behind. */
const WORTH_TELLING_MS = 3000;

/** Says what the step is doing now, such as `[3/40] Building vector.cpp`. */
export type Detail = (text: string) => void;

const steps: Status[] = [];
let line: LiveLine | undefined;

/** Turns the display on. `others` are the streams that write to the same screen. */
export function showProgressOn(terminal: Terminal, others: readonly Terminal[]): void {
  line ??= openLiveLine(terminal, others);
}

const showInnermost = (): void => line?.show(steps.at(-1));

function end(step: Status, hasSucceeded: boolean): void {
  steps.splice(steps.indexOf(step), 1);
  showInnermost();
  const elapsed = Date.now() - step.startedAt;
  if (hasSucceeded && elapsed >= WORTH_TELLING_MS) line?.leave(step.title, elapsed);
}

/**
 * Runs `work`, which may block or give a promise. Meanwhile a terminal shows the title and the time taken. In a pipe,
 * and in the library, it shows nothing. A title is a few words, such as `Installing zig`.
 */
export function withProgress<Result>(title: string, work: (detail: Detail) => Result): Result {
  const step: Status = { title, detail: "", startedAt: Date.now() };
  steps.push(step);
  showInnermost();
  let result: Result;
  try {
    result = work((text) => {
      step.detail = text;
      showInnermost();
    });
  } catch (error) {
    end(step, false);
    throw error;
  }
  if (result instanceof Promise) {
    result.then(
      () => end(step, true),
      () => end(step, false),
    );
  } else end(step, true);
  return result;
}
