import { callsOf } from "../formats/cmake/script.js";
import { isKnown } from "../formats/unknown.js";
import type { Descriptor } from "./descriptor.js";
import type { Project } from "./project.js";

/** The extensions that a test can `require` in the registry's build of a project. */
export interface BuiltExtensions {
  /** `undefined` when reading the build files cannot tell. */
  has(name: string): boolean | undefined;
}

/** DuckDB's own config puts these into every build. */
const ALWAYS_BUILT = ["core_functions", "parquet"];
/** It adds these on some platforms only. */
const SOMETIMES_BUILT = ["jemalloc"];

/** Make variables that reach DuckDB's CMake, and so can add an extension by its name. */
const CMAKE_FLAGS = ["EXT_FLAGS", "EXT_RELEASE_FLAGS", "EXTENSION_FLAGS", "TOOLCHAIN_FLAGS", "BUILD_EXTENSIONS"];

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\w\0]+/g) ?? [];

/** The values of the Make variables that list extensions, as the shared Makefile combines them. */
function listsOf({ makefile }: Project): { sure: string[]; possible: string[] } {
  const value = (name: string): string => makefile?.variables.value(name)?.trim() ?? "";
  const [core, usual, full] = ["CORE_EXTENSIONS", "DEFAULT_TEST_EXTENSION_DEPS", "FULL_TEST_EXTENSION_DEPS"].map(value);
  const mode = value("BUILD_EXTENSION_TEST_DEPS");
  const forTests = mode === "none" ? [] : mode === "full" || !isKnown(mode) ? [usual, full] : [usual];
  const words = (lists: (string | undefined)[]): string[] => wordsOf(lists.join(" "));
  // A flag that cannot be worked out seldom names an extension, unless it stands beside an option that takes one.
  const flags = CMAKE_FLAGS.map(value).filter((text) => isKnown(text) || /EXTENSION/.test(text));
  return { sure: words(isKnown(mode) ? [core, ...forTests] : [core]), possible: words([...forTests, ...flags]) };
}

/**
 * Only a C++ project builds DuckDB. The others are tested with DuckDB's Python package, which can install any core
 * extension, so nothing is known to be missing there.
 */
export function builtExtensions(project: Project, descriptor?: Descriptor): BuiltExtensions {
  const { flavour, extensionConfig, makefile, name: own } = project;
  if (flavour !== "cpp") return { has: (name) => name === own || undefined };
  const loads = callsOf(extensionConfig, "duckdb_extension_load").map(({ args, maybe }) => ({
    name: args[0]?.text.toLowerCase() ?? "",
    maybe,
  }));
  const lists = listsOf(project);
  const sure = [own, ...ALWAYS_BUILT, ...lists.sure, ...loads.flatMap(({ name, maybe }) => (maybe ? [] : name))];
  const possible = [
    ...SOMETIMES_BUILT,
    ...lists.sure,
    ...lists.possible,
    ...loads.map(({ name }) => name),
    ...wordsOf(descriptor?.text("extension", "extra_extension_config") ?? ""),
  ];
  const readsOtherConfigs =
    Boolean(makefile?.variables.value("EXTRA_EXTENSION_CONFIGS")) || possible.includes("dduckdb_extension_configs");
  const isWhole = extensionConfig?.incomplete === false && !readsOtherConfigs && possible.every(isKnown);
  return {
    has(name) {
      if (sure.includes(name)) return true;
      const isPossible = possible.includes(name) || possible.includes(`dbuild_${name}_extension`);
      return isWhole && !isPossible ? false : undefined;
    },
  };
}
