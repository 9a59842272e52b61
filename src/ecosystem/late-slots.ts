import { compareReleases } from "./releases.js";

// DuckDB 1.4 and its successors agree on the first 410 slots of the C API's function table, and on no later one.

const isBeforeShift = (release: string): boolean => compareReleases(release, "v1.5.0") < 0;

export const shareNoLateSlot = (a: string, b: string): boolean => isBeforeShift(a) !== isBeforeShift(b);

/** Newer than the oldest stable C API, but in the same slot on every line. */
export const SHARED_LATER_FUNCTIONS: ReadonlySet<string> = new Set([
  "duckdb_create_instance_cache",
  "duckdb_get_or_create_from_cache",
  "duckdb_destroy_instance_cache",
  "duckdb_append_default_to_chunk",
  "duckdb_appender_error_data",
  "duckdb_appender_create_query",
]);

/** The stable C API that holds the late slots. */
export const LATE_SLOTS_API = "v1.5.6";

/** Bindings and headers from this release on have the late slots in that API's order. */
export const LATE_SLOTS_ORDERED_SINCE = "v1.5.2";

/** Only headers in that order have this function. */
export const ORDERED_SLOTS_SIGN = "duckdb_geometry_type_get_crs";

/** Methods of the `duckdb` crate that reach a late slot by themselves, from the crate of that release on. */
export const LATE_CRATE_METHODS: readonly { since: string; methods: readonly string[] }[] = [
  { since: "v1.4.0", methods: ["column_logical_type", "geometry_crs"] },
  // Every prepared statement that runs. `execute_batch` prepares none.
  {
    since: "v1.5.3",
    methods: [
      "prepare",
      "prepare_cached",
      "execute",
      "query_row",
      "query_row_and_then",
      "pragma",
      "pragma_query",
      "pragma_query_value",
      "pragma_update_and_check",
    ],
  },
];

/** The features of quack-rs that turn on its wrappers of the late slots. */
export const LATE_QUACK_RS_FEATURE = /^duckdb-1-5/;
