import { REMOVED_FROM_CMAKE } from "../../ecosystem/cpp-build.js";
import { releaseParts } from "../../ecosystem/releases.js";
import { type CmakeCall, callsOf } from "../../formats/cmake/script.js";
import { directivesOf } from "../../formats/code/directives.js";
import type { CppCode } from "../../project/cpp/for-release.js";
import type { Place } from "../../tree/source-file.js";
import { entryGuard } from "../../validate/rules/abi/compiled-out.js";
import { oldStandardSetting } from "../../validate/rules/abi/cpp-build.js";
import { passMacro, undefinedVersionMacros } from "../../validate/rules/abi/cpp-version-macro.js";
import type { Rewrite, TextEdit } from "../step.js";
import { indentAt, linesAfter, textAt, wholeLines } from "../steps/edits.js";

const IF_OLDER = `if(DUCKDB_MAJOR_VERSION LESS ${releaseParts(REMOVED_FROM_CMAKE.since)[0]})`;

/** With its line, if nothing else stands there. */
function removed(at: Place): TextEdit {
  const lines = wholeLines(at);
  return { at: textAt(lines).trim() === textAt(at).trim() ? lines : at, text: "" };
}

/** From a command's name to its closing parenthesis. */
function wholeCall({ at, args }: CmakeCall): Place {
  return at.file.at(at.start, at.file.text.indexOf(")", args.at(-1)?.at.end ?? at.end) + 1);
}

const olderOnly = (command: string, indent: string): string => `${IF_OLDER}\n${indent}  ${command}\n${indent}endif()`;

function* standard({ project, release }: CppCode): Generator<Rewrite> {
  const setting = oldStandardSetting(project, release);
  if (!setting) return;
  const at = wholeCall(setting);
  // The older release builds as C++11, so only a newer standard still has work to do there.
  const edit = setting.args[1]?.text === "14" ? { at, text: olderOnly(textAt(at), indentAt(at)) } : removed(at);
  yield { summary: "DuckDB's own C++ standard", edits: [edit] };
}

function* loadOptions({ project }: CppCode): Generator<Rewrite> {
  for (const { at, args } of callsOf(project.extensionConfig, "duckdb_extension_load")) {
    const option = args.find((each) => REMOVED_FROM_CMAKE.loadOptions.includes(textAt(each.at)));
    if (!option || at.file.text.slice(0, at.start).includes("DUCKDB_MAJOR_VERSION")) continue;
    const variable = `${option.text}_IF_KNOWN`;
    const setting = `${olderOnly(`set(${variable} ${option.text})`, indentAt(at))}\n${indentAt(at)}`;
    const edits = [
      { at: at.file.at(at.start), text: setting },
      { at: option.at, text: `\${${variable}}` },
    ];
    yield { summary: `${option.text} only where it is known`, edits };
  }
}

function* versionMacros(cpp: CppCode): Generator<Rewrite> {
  const cmake = cpp.project.cmake();
  const lines = undefinedVersionMacros(cpp).map(({ macro }) => passMacro(macro));
  if (!cmake || lines.length === 0) return;
  const minimum = callsOf(cmake, "cmake_minimum_required").find(({ at, maybe }) => at.file === cmake.file && !maybe);
  const edit = minimum ? linesAfter(wholeCall(minimum), lines) : { at: cmake.file.at(), text: `${lines.join("\n")}\n` };
  yield { summary: "version macros passed to the compiler", edits: [edit] };
}

function* entryPoint({ project, release, files }: CppCode): Generator<Rewrite> {
  const guard = entryGuard(project, release);
  const code = files.find(({ file }) => file === guard?.file);
  if (!guard || !code) return;
  let depth = 0;
  const end = directivesOf(code).find(({ name, at }) => {
    if (at.start <= guard.start) return false;
    if (name.startsWith("if")) depth++;
    return name === "endif" ? depth-- === 0 : depth === 0 && name.startsWith("el");
  });
  const start = directivesOf(code).find(({ at }) => at.start === guard.start);
  if (start && end?.name === "endif")
    yield { summary: "entry point always compiled", edits: [removed(start.at), removed(end.at)] };
}

/** What DuckDB's build no longer does for an extension. */
export const buildRewrites = (cpp: CppCode): Rewrite[] =>
  [standard, loadOptions, versionMacros, entryPoint].flatMap((find) => [...find(cpp)]);
