import { all, type Truth } from "../../formats/branches.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import type { FindHeader, Preprocessed } from "../../formats/code/preprocess.js";
import { groupBy } from "../../support/group-by.js";
import { onceEach, oncePer } from "../../support/once.js";
import { nameOf, parentOf, resolveIn } from "../../tree/paths.js";
import type { Project } from "../project.js";

type Preprocess = (code: CodeFile) => Preprocessed;

const sharedStart = (a: string, b: string): number => [...a].findIndex((char, at) => char !== b[at]);

/** Finds the project's own file behind an `#include`: beside the includer, or else the nearest with that ending. */
export const headerFinder = oncePer((project: Project): FindHeader => {
  const byName = groupBy(project.code(), ({ file }) => nameOf(file.path));
  const candidatesFor = onceEach((header: string) => {
    const named = byName.get(nameOf(header)) ?? [];
    return { named, ending: named.filter(({ file }) => `/${file.path}`.endsWith(`/${header}`)) };
  });
  return (header, from) => {
    const { named, ending } = candidatesFor(header);
    if (named.length <= 1 && ending.length === named.length) return named[0] === from ? undefined : named[0];
    const beside = resolveIn(parentOf(from.file.path), header);
    const nearness = ({ file }: CodeFile): number => sharedStart(from.file.path, file.path);
    return (
      named.find((code) => code !== from && code.file.path === beside) ??
      ending.filter((code) => code !== from).sort((a, b) => nearness(b) - nearness(a))[0]
    );
  };
});

const INCLUDED_SOURCE = /include[ \t]*["<](?:[^">\n]{0,200}\/)?([^">\n/]{1,200}\.c(?:c|pp|xx)?)[">]/g;

const includedSources = oncePer(
  (project: Project) =>
    new Set(project.code().flatMap(({ file }) => Array.from(file.text.matchAll(INCLUDED_SOURCE), ([, name]) => name))),
);

/** Any header may be, but few projects include a source. Knowing that spares a walk through all the includes. */
export const mayBeIncluded = (project: Project, { file }: CodeFile): boolean =>
  !/\.c(?:c|pp|xx)?$/.test(file.path) || includedSources(project).has(nameOf(file.path));

/** The sources and the project's headers that they lead to, each with whether the compiler reads it. */
export function withHeaders(
  sources: Iterable<readonly [CodeFile, Truth]>,
  preprocess: Preprocess,
): Map<CodeFile, Truth> {
  const reached = new Map<CodeFile, Truth>();
  const pending = Array.from(sources, ([code, truth]) => ({ code, truth }));
  for (const { code, truth } of pending) {
    if (truth === "no" || reached.get(code) === truth || reached.get(code) === "yes") continue;
    reached.set(code, truth);
    for (const { own, inForce } of preprocess(code).includes)
      if (own && reached.get(own) !== "yes") pending.push({ code: own, truth: all(truth, inForce) });
  }
  return reached;
}

/** As `withHeaders`, for sources that are sure to be compiled. */
export const reachedFrom = (sources: readonly CodeFile[], preprocess: Preprocess): Map<CodeFile, Truth> =>
  withHeaders(
    sources.map((code) => [code, "yes"]),
    preprocess,
  );

/**
 * Tells which of some files pass a test themselves, or lead to a header that does. It walks the includes backwards
 * once, as walking forwards from each file takes quadratic time where one header includes all the others.
 */
export function includersAmong(
  files: readonly CodeFile[],
  preprocess: Preprocess,
): (test: (code: CodeFile) => boolean) => Set<CodeFile> {
  const reached = [...reachedFrom(files, preprocess).keys()];
  const edges = reached.flatMap((from) => preprocess(from).includes.map(({ own }) => ({ from, own })));
  const edgesTo = groupBy(edges, ({ own }) => own);
  return (test) => {
    const found = new Set(reached.filter(test));
    for (const code of found) for (const { from } of edgesTo.get(code) ?? []) found.add(from);
    return found;
  };
}
