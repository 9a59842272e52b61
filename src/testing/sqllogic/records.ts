export type Comparison = "=" | "<>" | "<" | "<=" | ">" | ">=";

/** A `skipif` or `onlyif` test of a loop variable. */
export interface Condition {
  runsWhen: boolean;
  variable: string;
  comparison: Comparison;
  value: string;
}

export type SortMode = "nosort" | "rowsort" | "valuesort";

export interface Statement {
  kind: "statement";
  outcome: "ok" | "error" | "maybe";
  connection: string | undefined;
  sql: string;
  /** Empty when any error will do. */
  expectedError: string;
}

export interface Query {
  kind: "query";
  columnCount: number;
  sort: SortMode;
  connection: string | undefined;
  label: string | undefined;
  sql: string;
  expected: readonly string[];
}

export interface Loop {
  kind: "loop";
  /** Several names when `foreach a,b 1,2 3,4` walks over tuples. */
  variables: readonly string[];
  over: { readonly start: number; readonly end: number } | readonly string[];
  concurrent: boolean;
  body: TestRecord[];
}

export type OutputMode = "output_result" | "output_hash" | "no_output" | "debug";

/** A record of one line. */
export type Directive =
  | Loop
  | { kind: "continue" | "halt" | "reconnect" | "tags" | "hash-threshold" }
  | { kind: "require"; readonly name: string; readonly argument: string | undefined }
  | { kind: "require-env"; readonly name: string; readonly value: string | undefined }
  | { kind: "test-env" | "variable"; readonly name: string; readonly value: string }
  | { kind: "mode"; readonly mode: OutputMode }
  | { kind: "include"; readonly path: string }
  | { kind: "reset-label"; readonly label: string }
  | { kind: "seed"; readonly seed: number }
  | {
      kind: "ignore_error_messages" | "always_fail_error_messages";
      messages: readonly string[];
    }
  | {
      kind: "load";
      path: string | undefined;
      readOnly: boolean;
      storageVersion: string | undefined;
    }
  | { kind: "restart"; readonly loadExtensions: boolean }
  | { kind: "sleep"; readonly milliseconds: number }
  | { kind: "unzip"; readonly source: string; readonly destination: string | undefined };

export type TestRecord = (Statement | Query | Directive) & {
  line: number;
  /** The record's first line, as written. */
  header: string;
  conditions: readonly Condition[];
};

export interface Script {
  records: readonly TestRecord[];
  /** Statements and queries left out by `mode skip` or by naming another database system. */
  skippedRecords: number;
}
