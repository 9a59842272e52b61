import { breaksUpTo } from "../../ecosystem/breaks/index.js";
import { CORE_HEADERS, VECTOR_HEADERS } from "../../ecosystem/breaks/v2.0/headers.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { withHeaders } from "../../project/code/headers.js";
import { brokenIn } from "../../project/cpp/breaks.js";
import { type CppCode, cppCodeOf } from "../../project/cpp/for-release.js";
import { missingHeaders } from "../../project/cpp/missing-headers.js";
import type { Leftover, Rewrite, Step } from "../step.js";
import { buildRewrites } from "./build.js";
import { isOpenToEdit, isVendored } from "./editable.js";
import { headerWith } from "./header.js";
import { headerFrom, headerPath, includeIn } from "./includes.js";
import type { CppRewrite, Edit } from "./rewrite.js";
import { loadParser } from "./syntax/parse.js";
import { Program } from "./syntax/program.js";
import { Source } from "./syntax/source.js";
import { Types } from "./syntax/types.js";
import { REWRITES_2_0 } from "./v2.0/index.js";

/** Each applies from the release that brought the break that it mends. */
export const REWRITES: readonly CppRewrite[] = [...REWRITES_2_0];

const dropsComment = ({ file }: CodeFile, { start, end, text }: Edit): boolean =>
  (file.text.slice(start, end).match(/\/\/.*|\/\*.*/g) ?? []).some((comment) => !text.includes(comment));

function* codeRewrites(program: Program, source: Source): Generator<Rewrite> {
  const { cpp } = program;
  const { code } = source;
  const breaks = breaksUpTo(cpp.release);
  const scene = { program, source, types: new Types(program, source) };
  // Two rewrites that meet, as with a `)` each, cannot tell which goes first. So the second waits for the next round.
  const touched = new Set<number>();
  const canBeMade = (edit: Edit): boolean =>
    !touched.has(edit.start) &&
    !touched.has(edit.end) &&
    !dropsComment(code, edit) &&
    isOpenToEdit(cpp, code, edit.start);
  for (const { mends, summary, find } of REWRITES) {
    for (const edits of breaks.has(mends) ? find(scene) : []) {
      if (edits.length === 0 || !edits.every(canBeMade)) continue;
      for (const { start, end } of edits) touched.add(start).add(end);
      yield { summary, edits: edits.map(({ start, end, text }) => ({ at: code.file.at(start, end), text })) };
    }
  }
}

/** Once the code has settled: the header with the helpers in use, and the includes that each file lacks. */
function* includeRewrites(cpp: CppCode, sources: readonly Source[]): Generator<Rewrite> {
  const { files } = cpp.project;
  const header = files.get(headerPath(cpp)) ?? files.named(headerPath(cpp));
  const wanted: string[] = [];
  for (const { code } of sources) {
    const lacking = (headers: typeof CORE_HEADERS) =>
      missingHeaders(cpp, code, headers).filter(({ at }) => isOpenToEdit(cpp, code, at.start));
    const vectors = lacking(VECTOR_HEADERS).map(({ at }) => code.masked.slice(at.start, at.end - "::".length));
    const helpers = [...vectors, ...(code.masked.match(/(?<=\bduckext::)\w+/g) ?? [])];
    wanted.push(...helpers);
    const reached = withHeaders([[code, "yes"]], cpp.preprocess);
    const hasHeader = [...reached].some(([{ file }, truth]) => file === header && truth === "yes");
    const needed = [
      ...lacking(CORE_HEADERS).map((each) => each.header),
      ...(helpers.length > 0 && !hasHeader ? [headerFrom(cpp, code)] : []),
    ];
    const [include] = needed.filter((name) => !code.file.text.includes(`#include "${name}"`));
    if (include) yield { summary: "added includes", edits: [includeIn(cpp, code, include)] };
  }
  if (wanted.length === 0) return;
  const edits = [{ at: header.at(0, header.text.length), text: headerWith(wanted, header.text) }];
  yield { summary: "helpers for both releases", edits };
}

const leftIn = (cpp: CppCode): Leftover[] =>
  brokenIn(cpp)
    .filter(({ compiled }) => compiled)
    .map(({ at, change, cure }) => ({ at, message: `In DuckDB ${cpp.release}, ${change}.`, cure }));

export const cppStep: Step = async ({ project, release }) => {
  if (breaksUpTo(release).size === 0) return [];
  const cpp = cppCodeOf(project, release);
  const parse = await loadParser();
  const program = new Program(
    cpp,
    cpp.files.map((code) => new Source(code, parse(code))),
  );
  const own = program.sources.filter(({ code }) => !isVendored(code));
  const rewrites = [...buildRewrites(cpp), ...own.flatMap((source) => [...codeRewrites(program, source)])];
  return rewrites.length > 0 ? rewrites : [...includeRewrites(cpp, own), ...leftIn(cpp)];
};
