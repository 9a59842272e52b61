import { NEWEST_LINE } from "../../ecosystem/releases.js";
import { STARTERS } from "../starters.js";
import { submoduleCommands } from "../submodules.js";
import { CI_TOOLS, type Submodule, type Template } from "./definition.js";

const DUCKDB: Submodule = { path: "duckdb", url: "https://github.com/duckdb/duckdb.git", tag: NEWEST_LINE.duckdb };

/** `scalar_greet` gives `RegisterScalarGreet`. An underscore before a digit stays, so that two stems never clash. */
function registerFunction(stem: string): string {
  return `Register_${stem}`.replace(/_([a-z])/g, (_match, letter: string) => letter.toUpperCase());
}

export const CPP: Template = {
  id: "cpp",
  summary: "C++ on DuckDB's internal API: every feature, but for one release",
  language: "C++",
  build: "cmake",
  toolchains: [],
  submodules: [DUCKDB, CI_TOOLS],
  sourceExtension: "cpp",
  refusedKinds: {},
  registrations: ({ stem }) => [
    { file: "CMakeLists.txt", marker: "duckext:sources", line: `src/${stem}.cpp` },
    {
      file: "src/extension.hpp",
      marker: "duckext:declarations",
      line: `void ${registerFunction(stem)}(ExtensionLoader &loader);`,
    },
    { file: "src/extension.cpp", marker: "duckext:register", line: `${registerFunction(stem)}(loader);` },
  ],
  variables: () => ({ duckdb_commands: submoduleCommands([DUCKDB]).join(" && ") }),
  starterVariables: ({ kind, name, stem, description }) => ({
    register_function: registerFunction(stem),
    description,
    example: STARTERS[kind].example(name),
  }),
};
