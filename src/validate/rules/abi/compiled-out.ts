import { LOADABLE_MACRO } from "../../../ecosystem/cpp-build.js";
import { compareReleases } from "../../../ecosystem/releases.js";
import { entriesOf } from "../../../project/code/own-entries.js";
import { buildDefines } from "../../../project/cpp/for-release.js";
import type { Project } from "../../../project/project.js";
import type { Place } from "../../../tree/source-file.js";
import { defineCheck, described } from "../../check.js";

const { name: MACRO, goneIn } = LOADABLE_MACRO;
const GUARD = new RegExp(`^if(?:def\\s+|\\s+defined\\s*\\(?\\s*)${MACRO}\\s*\\)?\\s*$`);

/** The directive above a place, if it asks for the macro and nothing else. */
function guardOf(project: Project, { file, start }: Place): Place | undefined {
  const directives = project
    .code()
    .find((code) => code.file === file)
    ?.search(MACRO, /#[ \t]*((?:if|el|endif).*)/g);
  const last = directives?.findLast(({ at }) => at.start < start);
  return last && GUARD.test(last.groups[0] ?? "") ? last.at : undefined;
}

function definesItself(project: Project): boolean {
  const inCode = project
    .code()
    .some((code) => code.search(MACRO, new RegExp(`#[ \\t]*define[ \\t]+${MACRO}`, "g")).length > 0);
  return inCode || buildDefines(project, MACRO);
}

/** The directive that leaves the entry point out of a build for this release. */
export function entryGuard(project: Project, release: string): Place | undefined {
  if (compareReleases(release, goneIn) < 0) return undefined;
  const entries = entriesOf(project).entries.filter(({ kind, isOwn, symbol }) => kind === "cpp" && (isOwn || !symbol));
  const guards = entries.map(({ at }) => guardOf(project, at));
  return guards.length === 0 || guards.includes(undefined) || definesItself(project) ? undefined : guards[0];
}

export const compiledOutEntry = defineCheck({
  needs: ["project"],
  rules: {
    "abi/entry-compiled-out": {
      impact: "blocker",
      summary: `From 2.0, DuckDB's build no longer defines \`${MACRO}\`, so an entry point under it is not compiled.`,
      example: described(`the entry point inside \`#ifdef ${MACRO}\``, "the same without the `#ifdef`"),
    },
  },
  *run({ project, settings: { duckdb } }) {
    const guard = project.flavour === "cpp" && entryGuard(project, duckdb);
    if (!guard) return;
    yield {
      rule: "abi/entry-compiled-out",
      at: guard,
      message: `The build of DuckDB ${duckdb} does not define this macro, so the entry point is left out and LOAD fails.`,
      help: "Remove this line and its `#endif`.",
    };
  },
});
