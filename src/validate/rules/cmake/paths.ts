import { EVERYWHERE } from "../../../ecosystem/traits.js";
import { type CmakeCall, type CmakeScript, callsOf, originOf, sureArguments } from "../../../formats/cmake/script.js";
import { compilingCalls } from "../../../formats/cmake/targets.js";
import { C_PATH } from "../../../formats/code/code-file.js";
import { isKnown } from "../../../formats/unknown.js";
import { fileMakers, inputOf } from "../../../project/build/made-files.js";
import { isTooLong, MAX_CMAKE_ARGUMENTS } from "../../../project/build/platform-build.js";
import { quote } from "../../../support/text.js";
import { childOf, nameOf, resolveIn } from "../../../tree/paths.js";
import { defineCheck, described, type Fault } from "../../check.js";
import { onAnyPlatform } from "../portability/platforms.js";
import { LACKS, uncommittedAmong } from "../uncommitted.js";

function namedPaths(cmake: CmakeScript, takeSources: readonly CmakeCall[]) {
  const sources = takeSources.flatMap((call) =>
    call.args.filter(({ text }) => C_PATH.test(text)).map((argument) => ({ call, argument })),
  );
  const inputs = cmake.commands.map((call) => ({ call, argument: inputOf(call) }));
  return [...sources, ...inputs].flatMap(({ call, argument }) => {
    const path =
      argument && isKnown(argument.text) && !argument.text.includes(";")
        ? resolveIn(call.dir, argument.text)
        : undefined;
    if (!argument || !path) return [];
    return { call, argument, path: call.name === "add_subdirectory" ? childOf(path, "CMakeLists.txt") : path };
  });
}

export const cmakePaths = defineCheck({
  needs: ["project"],
  rules: {
    "cmake/path-missing": {
      impact: "blocker",
      summary:
        "CMake names a file or a folder that is not committed, or that git ignores. Where a script of the build may make it, this is a warning.",
      example: {
        project: "c",
        file: "CMakeLists.txt",
        bad: "SHARED src/my_ext.c src/other.c",
        good: "SHARED src/my_ext.c",
      },
    },
    "cmake/too-long": {
      impact: "advice",
      summary:
        "The CMake files come to more than 20,000 words, so the rules about each platform's build did not read them.",
      example: described("a generated list of 20,000 definitions", "the same in a header"),
    },
  },
  *run(subject) {
    const { project } = subject;
    const anywhere = project.cmake();
    if (!anywhere) return;
    if (isTooLong(anywhere)) {
      const message = `The CMake files come to more than ${MAX_CMAKE_ARGUMENTS} words, so what they build on each platform was not checked.`;
      return yield {
        rule: "cmake/too-long",
        at: anywhere.file.at(),
        message,
        help: "Run `duckext preflight` to build it.",
      };
    }
    // A list may hold sources for some platforms only. A header's bare name in one is seldom a path.
    const inLists = namedPaths(anywhere, callsOf(anywhere, "set", "list")).filter(
      ({ argument }) => !/^[^/]*\.h\w*$/.test(argument.text),
    );
    const suspects = [...namedPaths(anywhere, compilingCalls(anywhere)), ...inLists].map(({ path }) => path);
    const lacking = uncommittedAmong(subject, suspects);
    if (lacking.size === 0) return;
    const { mayMake, runsScripts } = fileMakers(project);
    const scripts = [...new Set(anywhere.commands.map(({ at }) => at.file))];
    yield* onAnyPlatform(subject, EVERYWHERE, function* (build): Generator<Fault<"cmake/path-missing">> {
      const cmake = build.configured();
      const sure = new Set(cmake?.commands.flatMap(sureArguments));
      for (const { argument, path } of cmake ? namedPaths(cmake, compilingCalls(cmake)) : []) {
        const lack = lacking.get(path);
        if (!cmake || !lack || !sure.has(argument) || mayMake(path)) continue;
        // A pattern finds an ignored file only where it exists.
        if (!scripts.some(({ text }) => text.includes(nameOf(argument.text)))) continue;
        yield {
          rule: "cmake/path-missing",
          at: originOf(cmake, argument),
          message: `${quote(path)} ${LACKS[lack].cause}, so CMake ${runsScripts ? "is likely to stop" : "stops"} in the registry's build`,
          help: LACKS[lack].cure,
          impact: runsScripts ? "fragile" : undefined,
        };
      }
    });
  },
});
