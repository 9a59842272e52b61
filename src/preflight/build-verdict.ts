import { hasOwnSteps } from "../compile/gaps/declared.js";
import { MISSING_FILE } from "../compile/gaps/gap.js";
import { BuildFailed, Inconclusive } from "../compile/job.js";
import type { Verdict } from "../report/platform-rows.js";
import type { UserError } from "../support/errors.js";
import { forAuthor, inWorkTree, leftOutFile } from "./authors-view.js";
import type { Stage } from "./stage.js";

export const firstLine = (text: string): string => text.split("\n")[0]?.replace(/:$/, ".") ?? "";

/** Tells a fault of the commit from a build that this machine cannot do. */
export function verdictOnBuild(stage: Stage, failure: UserError): Verdict {
  const lack = { reason: inWorkTree(stage, firstLine(failure.message)), help: failure.help };
  if (!(failure instanceof BuildFailed)) return { status: "not checked", notes: [], ...lack };
  const first = failure.errors[0] ?? { message: lack.reason, cure: failure.help };
  // A file that the author has and the commit lacks is a surer cause than any gap, unless the Makefile may make it.
  const leftOut = MISSING_FILE.test(first.message) ? leftOutFile(stage, first.message) : undefined;
  const error = forAuthor(stage, { ...first, cure: leftOut ?? first.cure });
  const isUncommitted = leftOut && !hasOwnSteps(stage.project.model);
  if (isUncommitted || !(failure instanceof Inconclusive)) return { status: "failed", notes: [], error };
  return { status: "not checked", notes: [], ...lack, error: failure.errors[0] && error };
}
