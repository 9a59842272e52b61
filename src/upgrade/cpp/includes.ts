import { posix } from "node:path";
import { COMPAT_HEADER } from "../../ecosystem/cpp-build.js";
import { callsOf } from "../../formats/cmake/script.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { directivesOf } from "../../formats/code/directives.js";
import { isKnown } from "../../formats/unknown.js";
import { entriesOf } from "../../project/code/own-entries.js";
import type { CppCode } from "../../project/cpp/for-release.js";
import { childOf, nameOf, parentOf, resolveIn } from "../../tree/paths.js";
import type { TextEdit } from "../step.js";
import { linesAfter } from "../steps/edits.js";

/** The folders that every source is sure to have on its include path. */
function includeFolders({ project }: CppCode): string[] {
  return callsOf(project.cmake(), "include_directories")
    .filter(({ maybe, at }) => !maybe && at.file === project.cmake()?.file)
    .flatMap(({ args, dir }) => args.flatMap(({ text }) => (isKnown(text) ? (resolveIn(dir, text) ?? []) : [])));
}

/** Where the header is, or else beside the project's own headers, or its entry point. */
export function headerPath(cpp: CppCode): string {
  const { project, files } = cpp;
  const present = project.code().find(({ file }) => nameOf(file.path) === COMPAT_HEADER);
  const entry = entriesOf(project).entries[0]?.at.file ?? files[0]?.file;
  const [sources, usual] = [parentOf(entry?.path ?? ""), childOf(project.cmakeDir() ?? "", "src/include")];
  return present?.file.path ?? childOf(project.files.has(usual) ? usual : sources, COMPAT_HEADER);
}

/** How a file names the header in its `#include`. */
export function headerFrom(cpp: CppCode, { file }: CodeFile): string {
  const path = headerPath(cpp);
  return includeFolders(cpp).includes(parentOf(path))
    ? COMPAT_HEADER
    : posix.relative(`/${parentOf(file.path)}`, `/${path}`);
}

/** Adds an `#include` below the last one that stands before any code and under no condition. */
export function includeIn(cpp: CppCode, code: CodeFile, line: string): TextEdit {
  const firstCode = code.masked.replace(/^[ \t]*#(?:\\\r?\n|.)*/gm, ({ length }) => " ".repeat(length)).search(/\S|$/);
  const { inForceAt } = cpp.preprocess(code);
  let depth = 0;
  const heads = directivesOf(code).filter(({ name, at }, index, all) => {
    const isGuard = index <= 1 && name === "ifndef" && all[index + 1]?.name === "define";
    depth += name === "endif" ? -1 : Number(name.startsWith("if") && !isGuard);
    return at.start < firstCode && depth === 0 && inForceAt(at.end) === "yes";
  });
  const includes = heads.filter(({ name }) => name === "include");
  const last = includes.findLast(({ text }) => text.startsWith('"')) ?? includes.at(-1) ?? heads.at(-1);
  // A comment may follow it, and go on over several lines.
  const lineEnd = last && code.file.lineStart(code.file.position(last.at.end).line + 1);
  const isOpen = last && /\/\*(?!.*\*\/)/.test(code.file.text.slice(last.at.end, lineEnd));
  if (last && !isOpen) return linesAfter(last.at, [line], "");
  return { at: code.file.at(last?.at.start), text: `${line}\n` };
}
