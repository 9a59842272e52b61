import { PLAIN_HEADER } from "../../../ecosystem/unportable.js";
import type { CodeFile } from "../../../formats/code/code-file.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { includersAmong, reachedFrom } from "../../../project/code/headers.js";
import type { Project } from "../../../project/project.js";
import { onceEach, oncePer } from "../../../support/once.js";
import { headerUses, type Use } from "./gaps.js";

const LOOK_BACK = 200;
const before = (code: CodeFile, offset: number): string => code.masked.slice(Math.max(offset - LOOK_BACK, 0), offset);

/** A type stands before the name. */
const DECLARES = /\b(?!(?:return|else|do|case|throw|not|and|or)\b)\w+>*(?:[ \t]+[*&]*|[*&]+[ \t]*)$/;
const DEFINES = /\b(?:define|auto|class|struct|using)[ \t]+$/;
const DEFINES_TYPE = /\btypedef [\w \t]{1,80}$/;

/** It is a member or another library's, or it stands in a directive, where a macro may never be used. */
const NOT_A_USE = /(?:\.|->|(?<!\bstd)(?<=[\w>])::)\s*$|(?:^|\n)[ \t]*#.*$|\\\r?\n.*$/;

function isSuppliedAt(code: CodeFile, name: string, offset: number): boolean {
  const [lead, rest] = [before(code, offset), code.masked.slice(offset + name.length, offset + name.length + 2)];
  // In `struct __attribute__((packed)) Name`, the keyword defines another name.
  if (DEFINES.test(lead)) return name !== "__attribute__" || /define\s+$/.test(lead);
  return rest.startsWith(";")
    ? DEFINES_TYPE.test(lead)
    : /^[a-z]/.test(name) && /^ ?\(/.test(rest) && DECLARES.test(lead);
}

const suppliedBy = oncePer((project: Project) =>
  onceEach((name: string): boolean => {
    const isDefinition = ({ text }: { text: string }): boolean =>
      text.includes(name) && /^(?:[-/]D)?([\w:]+)[=(]/.exec(text)?.[1] === name;
    return (
      project.cmake()?.commands.some(({ args }) => args.some(isDefinition)) ||
      project.code().some((code) => code.offsetsOf(name).some((offset) => isSuppliedAt(code, name, offset)))
    );
  }),
);

/** It is a use of a C or C++ name that the project does not supply itself, on whichever platform. */
export const isUnsupplied = (project: Project, { code, name, start }: Use): boolean =>
  !NOT_A_USE.test(before(code, start)) && !suppliedBy(project)(name);

/** The files that are compiled with no third party's header, which might define any name. */
export const selfContained = oncePer((build: PlatformBuild): Set<CodeFile> => {
  const preprocess = build.preprocessor();
  const hasForeignHeader = (code: CodeFile): boolean => {
    const ofSystem = new Set(headerUses(code).map(({ name }) => name));
    return preprocess(code).includes.some(
      ({ header, own }) => !own && !PLAIN_HEADER.test(header) && !ofSystem.has(header),
    );
  };
  const withForeign = includersAmong(build.units(), preprocess)(hasForeignHeader);
  const units = build.units().filter((unit) => !withForeign.has(unit));
  return new Set(reachedFrom(units, preprocess).keys());
});
