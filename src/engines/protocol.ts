// What a `Session` and its child process say to each other, one JSON value to a line.

export interface Address {
  database: string;
  /** A connection is opened by its first use. */
  connection: string;
}

export interface Open {
  action: "open";
  database: string;
  path: string;
  settings: Readonly<Record<string, string>>;
  /** The process may have been started before this was known. */
  cwd: string;
}

export type Request =
  | Open
  | (Address & { action: "run"; sql: string })
  /** When several statements give rows, `result` chooses; the last by default. */
  | (Address & { action: "query"; sql: string; result?: "first" | "last" })
  | (Address & { action: "disconnect" })
  /** Closes every database. If the input ends next, the process exits in the ordinary way. */
  | { action: "close" };

/** A result with each value cast to VARCHAR by DuckDB itself. */
export interface Table {
  names: readonly string[];
  /** One for each column. They may be empty when there are no rows. */
  types: readonly string[];
  rows: readonly (readonly (string | null)[])[];
}

export interface Reply {
  id: number;
  readonly table?: Table | null | undefined;
  readonly error?: string;
}
