import { breaksUpTo } from "../../ecosystem/breaks/index.js";
import { CORE_HEADERS, VECTOR_HEADERS } from "../../ecosystem/breaks/v2.0/headers.js";
import { withHeaders } from "../../project/code/headers.js";
import { brokenIn } from "../../project/cpp/breaks.js";
import { type CppCode, cppCodeOf } from "../../project/cpp/for-release.js";
import { missingHeaders } from "../../project/cpp/missing-headers.js";
import type { Leftover, Rewrite, Step } from "../step.js";
import { buildRewrites } from "./build.js";
import { isOpenToEdit } from "./editable.js";
import { headerWith, RELEASE_MACRO } from "./header.js";
import { headerFrom, headerPath, includeIn } from "./includes.js";
import type { CppRewrite, Scene } from "./rewrite.js";
import { admitter, scenesOf } from "./scenes.js";
import { skippedSources } from "./skipped.js";
import { REWRITES_2_0 } from "./v2.0/index.js";

/** Each applies from the release that brought the break that it mends. */
export const REWRITES: readonly CppRewrite[] = [...REWRITES_2_0];

export const hasRewrites = (release: string): boolean => REWRITES.some(({ mends }) => breaksUpTo(release).has(mends));

function* codeRewrites(scene: Scene): Generator<Rewrite> {
  const breaks = breaksUpTo(scene.program.cpp.release);
  const admit = admitter(scene);
  for (const { mends, summary, find } of REWRITES) {
    for (const found of breaks.has(mends) ? find(scene) : []) {
      const edits = admit(found);
      if (edits) yield { summary, edits };
    }
  }
}

/** Once the code has settled: the header with the helpers in use, and the includes that each file lacks. */
function* includeRewrites(cpp: CppCode, scenes: readonly Scene[]): Generator<Rewrite> {
  const { files } = cpp.project;
  const header = files.get(headerPath(cpp)) ?? files.named(headerPath(cpp));
  const wanted = new Set<string>();
  for (const code of new Set(scenes.map(({ source }) => source.code))) {
    const lacking = (headers: typeof CORE_HEADERS) =>
      missingHeaders(cpp, code, headers).filter(({ at }) => isOpenToEdit(cpp, code, at.start));
    const vectors = lacking(VECTOR_HEADERS).map(({ at }) => code.masked.slice(at.start, at.end - "::".length));
    const helpers = [
      ...vectors,
      ...(code.masked.match(new RegExp(`(?<=\\bduckext::)\\w+|${RELEASE_MACRO}`, "g")) ?? []),
    ];
    for (const helper of helpers) wanted.add(helper);
    const reached = withHeaders([[code, "yes"]], cpp.preprocess);
    const hasHeader = [...reached].some(([{ file }, truth]) => file === header && truth === "yes");
    const needed = [
      ...lacking(CORE_HEADERS).map((each) => each.header),
      ...(helpers.length > 0 && !hasHeader ? [headerFrom(cpp, code)] : []),
    ];
    const include = needed.find((name) => !code.file.text.includes(`#include "${name}"`));
    if (include) yield { summary: "added includes", edits: [includeIn(cpp, code, `#include "${include}"`)] };
  }
  if (wanted.size === 0) return;
  const edits = [{ at: header.at(0, header.text.length), text: headerWith(wanted, header.text) }];
  yield { summary: "helpers for both releases", edits };
}

const leftIn = (cpp: CppCode): Leftover[] =>
  brokenIn(cpp)
    .filter(({ compiled }) => compiled)
    .map(({ at, change, cure }) => ({ at, message: `In DuckDB ${cpp.release}, ${change}.`, cure }));

export const cppStep: Step = async (upgrading) => {
  const { project, release, isStuck } = upgrading;
  if (!hasRewrites(release)) return [];
  const cpp = cppCodeOf(project, release);
  const scenes = await scenesOf(upgrading);
  const rewrites = [...buildRewrites(cpp), ...scenes.flatMap((scene) => [...codeRewrites(scene)])];
  if (rewrites.some((rewrite) => !isStuck?.(rewrite))) return rewrites;
  return [...rewrites, ...includeRewrites(cpp, scenes), ...skippedSources(project), ...leftIn(cpp)];
};
