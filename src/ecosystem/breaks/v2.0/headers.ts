/** A header that `duckdb.hpp` no longer brings. */
export interface DroppedHeader {
  header: string;
  /** Code that needs it. */
  use: RegExp;
  /** Matches every other header that brings it, and some that do not. */
  bringers: RegExp;
}

export const VECTOR_HEADERS_SINCE = "v2.0.0";

/** These are new, so the release before cannot include them. */
export const VECTOR_HEADERS: readonly DroppedHeader[] = ["List", "Struct", "Array", "Map", "Union"].map((kind) => ({
  header: `duckdb/common/vector/${kind.toLowerCase()}_vector.hpp`,
  use: new RegExp(`\\b${kind}Vector::`, "g"),
  bringers: /generic_executor|appender\/|variant|lambda_functions|nested_functions|minmax_n|contains_or_position/,
}));

export const CORE_HEADERS: readonly DroppedHeader[] = [
  {
    header: "duckdb/catalog/catalog.hpp",
    use: /\bCatalog::Get\w+\(/g,
    bringers:
      /catalog\.hpp|\/(?:optimizer|storage|secret)\/|list\.hpp|pivot|serialization|bound_(?:ref_w|subq)|planner\/(?!expression\/|filter\/|table_filter)/,
  },
  {
    header: "duckdb/execution/expression_executor.hpp",
    use: /\bExpressionExecutor::\w+\(|\broot\.executor\b/g,
    bringers:
      /\/(?:execution|optimizer|storage|parallel|multi_file|sorting|row|window|filter|table)\/(?!expression_executor_state)|radix|conflict|lambda_f|index_binder|filter_state|local_storage/,
  },
  {
    header: "duckdb/logging/logger.hpp",
    use: /\b(?:DUCKDB_LOG\w*|Logger::Get)\(/g,
    bringers: /log_manager|database_file_opener/,
  },
];
