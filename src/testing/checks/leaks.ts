import { placeOfFrame } from "../../engines/frames.js";
import { describeLeak, type Leak, mergeLeaks } from "../../engines/sanitizer-report.js";
import type { Outcome } from "../outcome.js";

/** Sums up what each process reported as it ended. An `undefined` is a check that could not run. */
export function checkLeaks(reports: readonly (Leak[] | undefined)[], isSupported: boolean): Outcome {
  if (!isSupported) return { status: "skipped", reason: "leaks are found only on Linux, with AddressSanitizer" };
  const leaks = mergeLeaks(reports.flatMap((report) => report ?? []));
  const lines = leaks.flatMap((leak) => [
    describeLeak(leak),
    ...leak.frames.slice(1).map((frame) => `  from ${placeOfFrame(frame)}`),
  ]);
  if (lines.length > 0) return { status: "warned", reason: lines.join("\n") };
  if (reports.includes(undefined)) {
    return {
      status: "skipped",
      reason: "LeakSanitizer cannot run here, as it needs ptrace; a container may forbid that",
    };
  }
  return reports.length > 0 ? { status: "passed" } : { status: "skipped", reason: "no DuckDB process ended in order" };
}
