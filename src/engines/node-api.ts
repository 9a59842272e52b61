// The part of @duckdb/node-api that the driver uses. The package lives in the cache, so its own types are out of reach.

export interface Result {
  columnNames(): string[];
  columnTypes(): object[];
  getRows(): Promise<unknown[][]>;
}

export interface Connection {
  run(sql: string, values?: unknown[], types?: unknown[]): Promise<Result>;
  extractStatements(sql: string): Promise<{ count: number }>;
  closeSync(): void;
}

export interface Instance {
  connect(): Promise<Connection>;
  closeSync(): void;
}

export interface NodeApi {
  DuckDBInstance: { create(path: string, settings: Record<string, string>): Promise<Instance> };
}
