/** DuckDB rewrites each of these to a core extension before it installs or loads anything. */
export const EXTENSION_ALIASES: ReadonlyMap<string, string> = new Map([
  ["http", "httpfs"],
  ["https", "httpfs"],
  ["s3", "httpfs"],
  ["md", "motherduck"],
  ["mysql", "mysql_scanner"],
  ["odbc", "odbc_scanner"],
  ["postgres", "postgres_scanner"],
  ["sqlite", "sqlite_scanner"],
  ["sqlite3", "sqlite_scanner"],
  ["uc_catalog", "unity_catalog"],
]);

/** What `duckdb_extensions()` lists on any release line, and the core extensions that it leaves out. */
export const CORE_EXTENSIONS: ReadonlySet<string> = new Set(
  `autocomplete avro aws azure core_functions delta ducklake encodings excel fts httpfs iceberg icu inet jemalloc json
  lance legacy_parser motherduck mysql_scanner odbc_scanner parquet postgres_scanner quack sirius spatial
  sqlite_scanner sqlsmith tpcds tpch ui unity_catalog vortex vss`.split(/\s+/),
);

/** The core extensions whose source comes with DuckDB's own, so that a build needs only their name. */
export const IN_DUCKDB_TREE: readonly string[] = ["autocomplete", "icu", "json", "tpcds", "tpch"];
