import { BuildFailed, type CompilerError, Inconclusive } from "../compile/job.js";
import type { Lack } from "../compile/lacks.js";
import type { Project } from "../project/project.js";
import type { Verdict } from "../report/platform-rows.js";
import type { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { forAuthor, inWorkTree, leftOutFile } from "./authors-view.js";
import type { Stage } from "./stage.js";

const MISSING_FILE =
  /No such file|not found|not exist|non-existent|missing and no|No rule to make|(?:not|n't|failed to) (?:find|read|load|get)/i;
/** What the build does without make, and what makes no file. */
const COVERED_COMMAND = /^\W*(?:$|(?:copy|echo|mkdir|rm|test|make|exit)\b)|\bcargo build\b/;

export const firstLine = (text: string): string => text.split("\n")[0]?.replace(/:$/, ".") ?? "";

/** The Makefile does something of its own for a release, such as run a generator. */
export const hasOwnSteps = ({ makefile, flavour }: Project): boolean =>
  flavour !== "other" &&
  ["configure_ci", "release"].some((target) =>
    makefile?.commandsOf(target).some((line) => !COVERED_COMMAND.test(line)),
  );

/** What the registry's sources have and the export does not, if the error may come from that. */
function gapBehind(stage: Stage, { message, column }: CompilerError, isUncommitted: boolean): Lack | undefined {
  const lacksFile = MISSING_FILE.test(message);
  const [submodule] = stage.absentSubmodules;
  // Only a compiler's error has a column. CMake and the linker miss a submodule in too many ways to list.
  if (submodule && !isUncommitted && (lacksFile || column === undefined)) {
    const reason = `The submodule ${quote(submodule)} is not in this clone at the pinned commit.`;
    return { reason, help: "Run `git submodule update --init --recursive`." };
  }
  if (!lacksFile || !stage.hasOwnSteps) return undefined;
  const reason = "A file is missing, which the Makefile's own steps may make. They are not run here.";
  return { reason, help: "Run `make release` in a fresh clone, or move the step into CMake or build.rs." };
}

/** Tells a fault of the commit from a build that this machine cannot do. */
export function verdictOnBuild(stage: Stage, failure: UserError): Verdict {
  const stated = { reason: inWorkTree(stage, firstLine(failure.message)), help: failure.help };
  if (!(failure instanceof BuildFailed)) return { status: "not checked", notes: [], ...stated };
  const first = failure.errors[0] ?? { message: stated.reason, cure: failure.help };
  const leftOut = MISSING_FILE.test(first.message) ? leftOutFile(stage, first.message) : undefined;
  const error = forAuthor(stage, { ...first, cure: leftOut ?? first.cure });
  const known = failure instanceof Inconclusive && !leftOut && stated;
  // A missing file may be a submodule's, whatever it looked like. Any other known cause is the surer one.
  const lack =
    (!MISSING_FILE.test(first.message) && known) || (gapBehind(stage, first, leftOut !== undefined) ?? known);
  if (!lack) return { status: "failed", notes: [], error };
  return { status: "not checked", notes: [], ...lack, error: failure.errors[0] && error };
}
