import { PLAIN_HEADER } from "../../../ecosystem/unportable.js";
import type { CodeFile } from "../../../formats/code/code-file.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { withHeaders } from "../../../project/code/headers.js";
import type { Project } from "../../../project/project.js";
import { oncePer } from "../../../support/once.js";
import { headerUses, type Use } from "./gaps.js";

const LOOK_BACK = 200;
const before = ({ code, at }: Use): string => code.masked.slice(Math.max(at.start - LOOK_BACK, 0), at.start);

/** A type stands before the name. */
const DECLARES = /\b(?!(?:return|else|do|case|throw|not|and|or)\b)\w+>*(?:[ \t]+[*&]*|[*&]+[ \t]*)$/;

/** It is a member or another library's, or it stands in a directive, where a macro may never be used. */
const NOT_A_USE = /(?:\.|->|(?<!\bstd)(?<=[\w>])::)\s*$|(?:^|\n)[ \t]*#.*$|\\\r?\n.*$/;

const declaresFunction = (use: Use): boolean =>
  /^[a-z]/.test(use.name) &&
  /^ ?\(/.test(use.code.masked.slice(use.at.end, use.at.end + 2)) &&
  DECLARES.test(before(use));

function definesAnywhere(project: Project, name: string): boolean {
  const definition = new RegExp(
    `\\b(?:define|auto|class|struct|using)[ \\t]+${name}\\b|\\btypedef [\\w \\t]{1,80}\\b${name};`,
  );
  const inCmake = new RegExp(`^(?:[-/]D)?${name}[=(]`);
  return (
    project.code().some((code) => definition.test(code.file.text) && definition.test(code.masked)) ||
    (project.cmake()?.commands.some(({ args }) => args.some(({ text }) => inCmake.test(text))) ?? false)
  );
}

/** The uses of C and C++ names that the project does not supply itself, on whichever platform. */
export function unsupplied(project: Project, found: readonly Use[]): Use[] {
  const declared = new Set(found.filter(declaresFunction).map(({ name }) => name));
  const uses = found.filter((use) => !declared.has(use.name) && !NOT_A_USE.test(before(use)));
  const lacking = [...new Set(uses.map(({ name }) => name))].filter((name) => !definesAnywhere(project, name));
  return uses.filter(({ name }) => lacking.includes(name));
}

/** The files that are compiled with no third party's header, which might define any name. */
export const selfContained = oncePer((build: PlatformBuild): Set<CodeFile> => {
  const preprocess = build.preprocessor();
  const hasForeignHeader = oncePer((code: CodeFile): boolean => {
    const ofSystem = new Set(headerUses(code).map(({ name }) => name));
    return preprocess(code).includes.some(
      ({ header, own }) => !own && !PLAIN_HEADER.test(header) && !ofSystem.has(header),
    );
  });
  const compiledTogether = build.units().map((unit) => [...withHeaders([[unit, "yes"]], preprocess).keys()]);
  return new Set(compiledTogether.filter((files) => !files.some(hasForeignHeader)).flat());
});
