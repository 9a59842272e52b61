import { placeOfFrame } from "../../engines/frames.js";
import { describeLeak, type Leak, mergeLeaks } from "../../engines/sanitizer-report.js";
import type { Outcome } from "../outcome.js";

export interface LeakSearch {
  isSupported: boolean;
  /** What each process reported as it ended. An `undefined` is a search that could not run. */
  reports: readonly (Leak[] | undefined)[];
  /** A failure kills the process, and what the files before it have leaked is then not known. */
  anyFailed: boolean;
}

export function checkLeaks({ isSupported, reports, anyFailed }: LeakSearch): Outcome {
  const lines = mergeLeaks(reports.flatMap((report) => report ?? [])).flatMap((leak) => [
    describeLeak(leak),
    ...leak.frames.slice(1).map((frame) => `  from ${placeOfFrame(frame)}`),
  ]);
  if (lines.length > 0) return { status: "warned", reason: lines.join("\n") };
  const reason =
    (!isSupported && "leaks are found only on Linux, with AddressSanitizer") ||
    (reports.includes(undefined) && "LeakSanitizer cannot run here, as it needs ptrace; a container may forbid that") ||
    ((anyFailed || reports.length === 0) && "the search for leaks is complete only once the test files pass");
  return reason ? { status: "skipped", reason } : { status: "passed" };
}
