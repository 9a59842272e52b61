import type { CodeFile } from "../../../formats/code/code-file.js";
import { declarationAt } from "../../../formats/code/declarations.js";
import type { Project } from "../../../project/project.js";
import { oncePer } from "../../../support/once.js";
import type { Place } from "../../../tree/source-file.js";
import { defineCheck } from "../../check.js";
import { onPlatforms } from "./platforms.js";

const NUMBER_TYPE = String.raw`(?:(?:std|duckdb)::)?(?:unsigned|char|short|int|long|float|double|bool|\w+_t)`;

/** The declaration of an array whose size is one lower-case name, or that and a number. */
const SIZED_BY_NAME = new RegExp(
  String.raw`\[([a-z]\w*)(?: ?[+*] ?\d+)?\](?=;)(?<=\b${NUMBER_TYPE}[ *]{1,9}\w{1,80}\[[^[]{1,80}\])`,
  "g",
);

/** The declaration of a number that is no constant and no template's parameter. */
const VARIABLE = new RegExp(`^(?:unsigned )?${NUMBER_TYPE} @(?![^(]*>)`);

/** `{.name = value`, where C++ takes it only from C++20. */
const DESIGNATED = /\{\s{0,200}(\.[a-z_]\w*)\s*=(?!=)/gi;
const CPP_PATH = /\.(?:cc|cpp|cxx|hpp|hh)$/;
const NEWER_STANDARD = /(?:CXX_STANDARD\W{1,9}|cxx_std_|c\+\+)(?:2\w|latest)|CXX_STANDARD\W{1,3}\$/;

const variableArrays = (code: CodeFile): Place[] =>
  code
    .matches(SIZED_BY_NAME)
    .filter(({ index }) => VARIABLE.test(declarationAt(code, index + 1) ?? ""))
    .map(({ 0: size, index }) => code.file.at(index, index + size.length));

const designatedFields = (code: CodeFile): Place[] =>
  code.matches(DESIGNATED).map(({ 0: text, 1: field = "", index }) => {
    const start = index + text.indexOf(field);
    return code.file.at(start, start + field.length);
  });

const mayUseCpp20 = oncePer((project: Project): boolean => {
  const cmake = project.cmake();
  const scripts = [...(cmake?.commands ?? []), ...(project.extensionConfig?.commands ?? [])];
  const files = new Set([project.makefile?.file, ...scripts.map(({ at }) => at.file)]);
  return [...files].some((file) => NEWER_STANDARD.test(file?.text ?? ""));
});

const FORMS = [
  {
    rule: "portability/variable-array",
    hint: /\[[a-z][\w +*]*\];(?<=(?:_t|signed|char|short|int|long|float|double|bool)[ *]{1,9}\w{1,80}\[[^[]{1,80}\];)/,
    find: variableArrays,
    appliesTo: (_: Project, __: CodeFile) => true,
    message: "MSVC has no arrays whose size is a variable (C2131), so the build fails",
    help: "Use a `std::vector`, or `malloc` in C.",
  },
  {
    rule: "portability/designated-initializer",
    hint: /\{\s{0,200}\.[a-zA-Z_]/,
    find: designatedFields,
    appliesTo: (project: Project, { file }: CodeFile) => CPP_PATH.test(file.path) && !mayUseCpp20(project),
    message: "MSVC takes a designated initializer only from C++20 (C7555), so the build fails",
    help: "Give the values in order, or assign the fields one by one.",
  },
] as const;

const inCpp = (bad: string, good: string) => ({ project: "cpp", file: "src/my_ext.cpp", bad, good }) as const;

export const msvcSyntax = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/variable-array": {
      impact: "blocker",
      summary: "The size of an array is a variable. GCC and Clang allow that, and MSVC does not.",
      example: inCpp(
        "void Fill(int count) { int cells[count]; }",
        "void Fill(int count) { std::vector<int> cells(count); }",
      ),
    },
    "portability/designated-initializer": {
      impact: "blocker",
      summary: "C++ code names the fields in an initializer. GCC and Clang allow that in C++17, and MSVC does not.",
      example: inCpp("Point origin = {.x = 0, .y = 0};", "Point origin = {0, 0};"),
    },
  },
  *run(subject) {
    const { project } = subject;
    const inC = project.cmake() ? project.code().filter(({ language }) => language === "c") : [];
    for (const { rule, hint, find, appliesTo, message, help } of FORMS) {
      const suspects = inC.filter((code) => hint.test(code.file.text) && appliesTo(project, code));
      const found = suspects.flatMap((code) => find(code).map((at) => ({ code, at })));
      if (found.length === 0) continue;
      yield* onPlatforms(subject, "msvc", (build) =>
        found
          .filter(({ code, at }) => build.surelyCompiles(code, at.start))
          .map(({ at }) => ({ rule, at, message, help })),
      );
    }
  },
});
