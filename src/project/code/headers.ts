import { all, type Truth } from "../../formats/branches.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import type { FindHeader, Preprocessed } from "../../formats/code/preprocess.js";
import { oncePer } from "../../support/once.js";
import { nameOf, parentOf, resolveIn } from "../../tree/paths.js";
import type { Project } from "../project.js";

const sharedStart = (a: string, b: string): number => [...a].findIndex((char, at) => char !== b[at]);

/** Finds the project's own file behind an `#include`: beside the includer, or else the nearest with that ending. */
export const headerFinder = oncePer((project: Project): FindHeader => {
  const byName = new Map<string, CodeFile[]>();
  for (const code of project.code()) {
    const name = nameOf(code.file.path);
    byName.set(name, [...(byName.get(name) ?? []), code]);
  }
  return (header, from) => {
    const named = byName.get(nameOf(header))?.filter((code) => code !== from) ?? [];
    if (named.length === 0) return undefined;
    const beside = resolveIn(parentOf(from.file.path), header);
    const nearness = ({ file }: CodeFile): number => sharedStart(from.file.path, file.path);
    return (
      named.find(({ file }) => file.path === beside) ??
      named.filter(({ file }) => `/${file.path}`.endsWith(`/${header}`)).sort((a, b) => nearness(b) - nearness(a))[0]
    );
  };
});

/** The sources and the project's headers that they lead to, each with whether the compiler reads it. */
export function withHeaders(
  sources: Iterable<readonly [CodeFile, Truth]>,
  preprocess: (code: CodeFile) => Preprocessed,
): Map<CodeFile, Truth> {
  const reached = new Map<CodeFile, Truth>();
  const pending = [...sources];
  for (const [code, truth] of pending) {
    if (truth === "no" || reached.get(code) === truth || reached.get(code) === "yes") continue;
    reached.set(code, truth);
    for (const { own, inForce } of preprocess(code).includes) if (own) pending.push([own, all(truth, inForce)]);
  }
  return reached;
}
