import { knownPortOf, MACROS_ONLY_HEADER, PORTS } from "../../../ecosystem/vcpkg.js";
import type { CmakeArgument } from "../../../formats/cmake/commands.js";
import { argumentAfter, type CmakeScript, callsOf, hasArgument, sureArguments } from "../../../formats/cmake/script.js";
import type { CodeFile } from "../../../formats/code/code-file.js";
import { isKnown } from "../../../formats/unknown.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { quote } from "../../../support/text.js";
import { nameOf } from "../../../tree/paths.js";
import { defineCheck, described, type Fault } from "../../check.js";
import { onPlatforms } from "./platforms.js";

const MAX_LIBRARIES = 100;

/** The library has code of its own. A package counts only if the sources include one of its headers. */
function hasCode(build: PlatformBuild, library: string): boolean {
  const [owner = "", part] = library.split("::");
  const own = callsOf(build.cmake(), "add_library").find(({ args }) => args[0]?.text === library);
  if (own) return hasArgument(own, "STATIC");
  if (library.endsWith(".a")) return true;
  const headers = PORTS[knownPortOf((owner === "unofficial" ? part : owner) ?? "") ?? ""]?.headers;
  const isUsed = (code: CodeFile): boolean =>
    build
      .preprocessor()(code)
      .includes.some(
        ({ header, at, own }) =>
          !own &&
          header.startsWith(headers ?? "") &&
          header !== MACROS_ONLY_HEADER &&
          build.compiles(code, at.start) === "yes",
      );
  return headers !== undefined && build.project.code().some((code) => code.file.text.includes(headers) && isUsed(code));
}

/** `${ZLIB_LIBRARIES}` has no value that reading can tell, but names its package. */
function withPackageName(argument: CmakeArgument): CmakeArgument {
  const { file, start, end } = argument.at;
  const name = isKnown(argument.text)
    ? undefined
    : /^\$\{(\w+)_LIBRAR(?:Y|IES)\}$/.exec(file.text.slice(start, end))?.[1];
  return name ? { ...argument, text: name } : argument;
}

/** What any way of naming the library has in it: `ZLIB::ZLIB` is `libz.a`, and `OpenSSL::SSL` is `libssl.a`. */
const stemOf = (library: string): string =>
  nameOf(library)
    .toLowerCase()
    .replace(/^.*::/, "")
    .replace(/^lib|(?:[-_]static)?(?:\.a)?$/g, "")
    .replace(/^zlib$/, "z");

function* linkFaults(build: PlatformBuild): Generator<Fault<"portability/linked-libs">> {
  const { name } = build.project;
  const [cmake, config] = [build.cmake(), build.extensionConfig()];
  if (!cmake || !config || mentionsElsewhere(cmake) || mentionsElsewhere(config)) return;
  const listed = callsOf(config, "duckdb_extension_load").flatMap((call) => {
    const first = argumentAfter(call, "LINKED_LIBS");
    return first && call.args[0]?.text === name ? call.args.slice(call.args.indexOf(first)) : [];
  });
  const list = listed.map(({ text }) => text.toLowerCase()).join(" ");
  // A pattern or a variable may stand for any library.
  if (/\*|\0(?![</])/.test(list)) return;
  const links = callsOf(cmake, "target_link_libraries").filter(
    ({ args }) => args[0]?.text === `${name}_loadable_extension`,
  );
  const linked = new Map(
    links
      .flatMap(sureArguments)
      .map(withPackageName)
      .map((argument) => [argument.text, argument]),
  );
  const missing = [...linked.values()]
    .slice(0, MAX_LIBRARIES)
    .filter(({ text }) => !list.includes(stemOf(text)) && hasCode(build, text));
  if (!missing[0]) return;
  const names = missing.map(({ text }) => nameOf(text));
  yield {
    rule: "portability/linked-libs",
    at: missing[0].at,
    message: `\`LINKED_LIBS\` lacks ${quote(names.join(", "))}, so that code is left out, and the first call into it fails`,
    help: `Add \`LINKED_LIBS "$<TARGET_FILE:...>"\` to \`duckdb_extension_load\`, with each library that the code calls.`,
  };
}

/** The project sets DuckDB's variable by hand, or hands the file to a linker of its own. */
const mentionsElsewhere = ({ commands }: CmakeScript): boolean =>
  commands.some(({ args }) => args.some(({ text }) => /_LINKED_LIBS$|SIDE_MODULE/.test(text)));

export const linkedLibs = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/linked-libs": {
      impact: "fragile",
      summary:
        "The WebAssembly build links only the libraries in `LINKED_LIBS`. If one is missing there, CI passes and the extension crashes at its first call into that library.",
      example: described(
        "a C++ project that builds `wasm_eh` and links `ZLIB::ZLIB`",
        "the same with `libz.a` in `LINKED_LIBS`",
      ),
    },
  },
  *run(subject) {
    const { project } = subject;
    if (project.flavour !== "cpp" || callsOf(project.cmake(), "target_link_libraries").length === 0) return;
    yield* onPlatforms(subject, "wasm", linkFaults);
  },
});
