import type { CodeFile } from "../../formats/code/code-file.js";
import { directivesOf } from "../../formats/code/directives.js";
import type { CppCode } from "../../project/cpp/for-release.js";
import { oncePer } from "../../support/once.js";

const VENDORED = /(?:^|\/)(?:(?:third|3rd)[-_]?party|vendor(?:ed)?|extern(?:als?)?|_?deps|contrib)\//i;
const ABOUT_RELEASES = /duck|version|api|compat|legacy/i;

export const isVendored = ({ file }: CodeFile): boolean => VENDORED.test(file.path);

/** The stretches of a file under a condition that may choose by DuckDB's release. */
const choicesIn = oncePer((code: CodeFile): { start: number; end: number }[] => {
  const open: { start: number; byRelease: boolean }[] = [];
  return directivesOf(code).flatMap(({ name, text, at }, index, all) => {
    const isGuard = name === "ifndef" && all[index + 1]?.text.startsWith(text);
    if (name.startsWith("if")) open.push({ start: at.start, byRelease: false });
    const inner = open.at(-1);
    if (inner && /^(?:el)?if/.test(name) && !isGuard) inner.byRelease ||= ABOUT_RELEASES.test(text);
    return name === "endif" && open.pop()?.byRelease && inner ? { start: inner.start, end: at.end } : [];
  });
});

/** The new release compiles this place, or does on some platform. What is there for another release stays. */
export function isOpenToEdit(cpp: CppCode, code: CodeFile, offset: number): boolean {
  const inForce = cpp.preprocess(code).inForceAt(offset);
  return (
    inForce === "yes" ||
    (inForce === "maybe" && !choicesIn(code).some(({ start, end }) => start < offset && offset < end))
  );
}
