import { callsOf } from "../../formats/cmake/script.js";
import { C_PATH, type CodeFile } from "../../formats/code/code-file.js";
import { isKnown } from "../../formats/unknown.js";
import { oncePer } from "../../support/once.js";
import { isInside, nameOf, parentOf, resolveIn } from "../../tree/paths.js";
import type { Project } from "../project.js";

const NOT_SHIPPED = /(?:^|\/)(?:tests?|bench(?:es|marks?)?|examples?|fuzz|docs?)\//;

/** The files that the build is seen to compile into the extension. It may compile more. */
export const compiledCode = oncePer((project: Project): CodeFile[] => {
  const cargo = project.cargo();
  if (cargo?.crate) {
    const used = new Set(cargo.dependencies.map(({ dir }) => dir));
    const crates = cargo.manifests.filter((manifest) => manifest === cargo.crate || used.has(manifest.dir));
    const dirs = crates.flatMap(({ libraryPath }) => (libraryPath === undefined ? [] : parentOf(libraryPath)));
    const isOwn = (path: string) =>
      dirs.some((dir) => isInside(dir, path) && !NOT_SHIPPED.test(path.slice(dir.length)));
    return project.code().filter(({ language, file }) => language === "rust" && isOwn(file.path));
  }
  const words = (project.cmake()?.commands ?? []).flatMap(({ args, at }) =>
    args
      .filter(({ text }) => text.includes("."))
      .flatMap(({ text }) => text.split(";").filter((word) => C_PATH.test(word)))
      .map((word) => ({ word, from: parentOf(at.file.path) })),
  );
  const paths = new Set(words.map(({ word, from }) => (isKnown(word) ? resolveIn(from, word) : nameOf(word))));
  return project
    .code()
    .filter(({ file: { path } }) => (paths.has(path) || paths.has(nameOf(path))) && !NOT_SHIPPED.test(path));
});

/** CMake gathers sources by pattern, so that `compiledCode` misses some. */
export function gathersSources(project: Project): boolean {
  const calls = callsOf(project.cmake(), "file", "aux_source_directory");
  return calls.some(({ name, args }) => name !== "file" || args[0]?.text.startsWith("GLOB"));
}

/** The project's code without its tests, benchmarks and examples. */
export const shippedCode = (project: Project): CodeFile[] =>
  project.code().filter(({ file }) => !NOT_SHIPPED.test(file.path));

export const HEADER_PATH = /\.(?:h|hh|hpp|inc)$/;

const topFolderOf = ({ file }: CodeFile): string => file.path.slice(0, file.path.indexOf("/") + 1);

/** The files that the build may use, beside what they include. The others, such as a design sketch, lie elsewhere. */
export function possibleSources(project: Project): CodeFile[] {
  const folders = new Set(compiledCode(project).map(topFolderOf));
  const isAllSeen = folders.size > 0 && project.cmake()?.incomplete === false && !gathersSources(project);
  return project
    .code()
    .filter((code) => folders.has(topFolderOf(code)) || !(isAllSeen || HEADER_PATH.test(code.file.path)));
}
