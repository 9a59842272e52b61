import { SHELL_PROGRAM, TOOLS_NOT_IN_IMAGE } from "../../../ecosystem/pipeline.js";
import { type CmakeScript, callsOf, hasArgument } from "../../../formats/cmake/script.js";
import { UNKNOWN } from "../../../formats/unknown.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { stepsOf } from "../../../project/build/steps.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import { nameOf } from "../../../tree/paths.js";
import type { Place } from "../../../tree/source-file.js";
import { defineCheck, type Fault } from "../../check.js";
import { onPlatforms } from "./platforms.js";

/** The first word of each command in a shell's line. */
const programsIn = (line: string): string[] =>
  line.split(/[;|&]+/).map((command) => /[\w./-]+/.exec(command)?.[0] ?? "");

function cmakePrograms(cmake: CmakeScript | undefined): { name: string; at: Place }[] {
  const required = callsOf(cmake, "find_program").filter((call) => hasArgument(call, "REQUIRED") && !call.maybe);
  // A program whose result is looked at may be allowed to fail.
  const steps = stepsOf(cmake).filter(
    ({ call }) => call.name !== "execute_process" || !hasArgument(call, "RESULT_VARIABLE"),
  );
  return [
    ...required.flatMap(({ args }) => args.slice(1, 3).map(({ text, at }) => ({ name: text, at }))),
    ...steps.flatMap(({ program: { text, at }, words: [option, line = ""] }) =>
      [text, ...(option === "-c" && SHELL_PROGRAM.test(text) ? programsIn(line) : [])].map((name) => ({ name, at })),
    ),
  ];
}

function* toolFaults(project: Project, cmake: CmakeScript | undefined): Generator<Fault<"portability/tool-missing">> {
  const { makefile } = project;
  const recipes = makefile?.commandsOf("release").flatMap(programsIn) ?? [];
  const programs = [...cmakePrograms(cmake), ...recipes.map((name) => ({ name, at: undefined }))];
  for (const { name, at } of programs) {
    const help = TOOLS_NOT_IN_IMAGE.get(name);
    if (!help || !makefile || makefile.commandsOf("configure_ci").some((line) => line.includes(name))) continue;
    const message = `The build runs \`${name}\`, which the registry's Linux container lacks, so it is likely to fail`;
    yield { rule: "portability/tool-missing", at: at ?? makefile.file.find(`${name} `), message, help };
  }
}

const shellSteps = (cmake: CmakeScript | undefined) =>
  stepsOf(cmake).filter(({ program }) => SHELL_PROGRAM.test(program.text));

function* shellFaults(build: PlatformBuild): Generator<Fault<"portability/shell-step">> {
  for (const { call, program } of shellSteps(build.cmake())) {
    if (call.maybe) continue;
    yield {
      rule: "portability/shell-step",
      at: program.at,
      message: `CMake runs ${quote(nameOf(program.text).replaceAll(UNKNOWN, ""))} without a POSIX shell around it, so the step is likely to fail`,
      help: "Write the step as a CMake script for `${CMAKE_COMMAND} -P`, or in Python.",
    };
  }
}

const step = (command: string): string => `add_custom_command(OUTPUT notice.c COMMAND ${command})`;
const inCmake = (bad: string) =>
  ({ project: "c", file: "CMakeLists.txt", bad: step(bad), good: step("${CMAKE_COMMAND} -P embed.cmake") }) as const;

export const buildSteps = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/tool-missing": {
      impact: "fragile",
      summary: "The build runs a program that the registry's Linux container lacks.",
      example: inCmake("xxd -i LICENSE notice.c"),
    },
    "portability/shell-step": {
      impact: "fragile",
      summary:
        "On Windows, CMake's steps run under `cmd`, where `bash` may be WSL's stub and a `.sh` file does not run.",
      example: inCmake("bash embed.sh"),
    },
  },
  *run(subject) {
    const { project } = subject;
    if (!toolFaults(project, project.cmake()).next().done || callsOf(project.cmake(), "find_program").length > 0) {
      yield* onPlatforms(subject, "manylinux", (build) => toolFaults(project, build.cmake()));
    }
    if (shellSteps(project.cmake()).length > 0) yield* onPlatforms(subject, "windows", shellFaults);
  },
});
