/** From this release on, DuckDB's headers need a newer C++ standard than the given ones. */
export const CXX_STANDARD = { since: "v2.0.0", needed: "17", tooOld: ["98", "11", "14"] };

/** What DuckDB's CMake files no longer offer to an extension. */
export const REMOVED_FROM_CMAKE = {
  since: "v2.0.0",
  /** Options of `duckdb_extension_load`. */
  loadOptions: ["DONT_LINK"],
  commands: ["add_extension_dependencies", "get_statically_linked_extensions"],
  libraries: ["dummy_static_extension_loader", "duckdb_generated_extension_loader"],
};

/** Before this release, DuckDB's build defines this macro for the loadable copy of an extension. */
export const LOADABLE_MACRO = { name: "DUCKDB_BUILD_LOADABLE_EXTENSION", goneIn: "v2.0.0" };

/** The commands that DuckDB's CMake files have gained. */
export const ADDED_TO_CMAKE = {
  since: "v2.0.0",
  commands: ["build_extension_library", "duckdb_extension_statically_link"],
};

/** CMake variables that DuckDB's build defines as macros only after it has added the extensions, so too late. */
export const VERSION_MACROS = ["DUCKDB_MAJOR_VERSION", "DUCKDB_MINOR_VERSION", "DUCKDB_PATCH_VERSION"];

/** The header that `duckext upgrade` writes, which serves both releases. */
export const COMPAT_HEADER = "duckext_compat.hpp";

/** Types that only the callbacks of DuckDB 2.0 take. */
export const NEW_CALLBACK_TYPES = /\b(?:Identifier|Bind(?:Scalar|Aggregate)FunctionInput|AggregateStateInput)\b/;
