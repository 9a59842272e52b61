import { compareReleases } from "../../ecosystem/releases.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { type CppCode, cppCodeOf } from "../../project/cpp/for-release.js";
import { realPathOf } from "../links.js";
import type { TextEdit, Upgrading } from "../step.js";
import { previousRelease } from "../steps/pins.js";
import { keptReleases } from "../steps/workflow-pins.js";
import { isOpenToEdit, isVendored } from "./editable.js";
import type { Edit, Scene } from "./rewrite.js";
import { skippedSources } from "./skipped.js";
import { loadParser } from "./syntax/parse.js";
import { Program } from "./syntax/program.js";
import { Source } from "./syntax/source.js";
import { Types } from "./syntax/types.js";

/** Through links a file may have several paths. It is edited by the one that the build compiles. */
function oncePerFile(cpp: CppCode): CodeFile[] {
  const chosen = new Map<string, CodeFile>();
  for (const code of cpp.files) {
    const real = realPathOf(code.file.shown);
    if (!chosen.has(real) || cpp.compiles(code, 0) === "yes") chosen.set(real, code);
  }
  return [...chosen.values()];
}

/** One for each reading of each file that may be edited. */
export async function scenesOf(upgrading: Upgrading): Promise<Scene[]> {
  const { project, release } = upgrading;
  const cpp = cppCodeOf(project, release);
  const parse = await loadParser();
  const skipped = new Set(skippedSources(project).map(({ at }) => at.file));
  const files = oncePerFile(cpp).filter(({ file }) => !skipped.has(file));
  const sources = files.flatMap((code) => parse(code).map((roots) => new Source(code, roots)));
  const previous = previousRelease(release) ?? release;
  const keepsOlder = keptReleases(upgrading).some((kept) => compareReleases(kept, previous) < 0);
  const program = new Program(cpp, sources, keepsOlder);
  return sources
    .filter(({ code }) => !isVendored(code))
    .map((source) => ({ program, source, types: new Types(program, source) }));
}

const dropsComment = ({ file }: CodeFile, { start, end, text }: Edit): boolean =>
  (file.text.slice(start, end).match(/\/\/.*|\/\*.*/g) ?? []).some((comment) => !text.includes(comment));

/** Gives a function that takes the edits of one rewrite after another, and gives them back if they can be made now. */
export function admitter({ program, source: { code } }: Scene): (edits: readonly Edit[]) => TextEdit[] | undefined {
  // Two rewrites that meet, as with a `)` each, cannot tell which goes first. So the second waits for the next round.
  const touched = new Set<number>();
  const canBeMade = (edit: Edit): boolean =>
    !touched.has(edit.start) &&
    !touched.has(edit.end) &&
    !dropsComment(code, edit) &&
    isOpenToEdit(program.cpp, code, edit.start);
  return (edits) => {
    if (edits.length === 0 || !edits.every(canBeMade)) return undefined;
    for (const { start, end } of edits) touched.add(start).add(end);
    return edits.map(({ start, end, text }) => ({ at: code.file.at(start, end), text }));
  };
}
