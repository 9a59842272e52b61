import { TestFailure } from "../../engines/failure.js";
import { sqlString } from "../../engines/sql.js";
import { plural, quote } from "../../support/text.js";
import type { TestDatabase } from "../database.js";
import type { Dialect } from "../dialect.js";
import { TestSkipped } from "../outcome.js";
import { expectedRows, expectHash, expectRows, fileOf, hashOf, isHash, type Result } from "./compare.js";
import { diffRows } from "./diff.js";
import { type Hazard, IGNORED_ERROR, type Part } from "./hazards.js";
import type { OutputMode, Query, Statement } from "./records.js";
import { respell } from "./respell.js";
import type { Updates } from "./updates.js";
import { isNumber, Matcher, type Row, spellRows } from "./values.js";

/** Where a record runs: its connection, and how its placeholders are filled in. */
export interface Place {
  /** Absolute. */
  file: string;
  connection: string;
  fill(text: string, part: Part): string;
  /** Tells of a form that the registry's runner would trip over. */
  warn(hazard: Hazard | undefined): void;
}

/** Runs statements and queries and judges what comes back. */
export class Assertions {
  /** How many have been judged. */
  count = 0;
  mode: OutputMode = "no_output";
  readonly output: string[] = [];
  readonly labels = new Map<string, readonly Row[]>();
  /** Errors that skip the rest of the file, and errors that no `statement error` may expect. */
  readonly errorLists = {
    ignore_error_messages: [] as readonly string[],
    always_fail_error_messages: ["INTERNAL"] as readonly string[],
  };

  constructor(
    private readonly database: TestDatabase,
    private readonly dialect: Dialect,
    private readonly warnings: Set<string>,
    private readonly updates: Updates | undefined,
  ) {}

  async statement({ outcome, expectedError }: Statement, sql: string, place: Place): Promise<void> {
    const error = await this.database.run(sql, place.connection);
    if (this.showsResults()) this.output.push(sql, error ?? "ok");
    this.count++;
    if (error === undefined) {
      if (outcome !== "error") return;
      throw new TestFailure({ message: "the statement succeeded, but an error was expected" });
    }
    if (outcome === "ok")
      this.failUnlessIgnored(new TestFailure({ message: "the statement failed", detail: error }), place);
    const fatal = this.errorLists.always_fail_error_messages.find((text) => error.includes(text));
    if (fatal) throw new TestFailure({ message: `an error with ${quote(fatal)} always fails a test`, detail: error });
    if (error.includes(expectedError)) return;
    const expected = place.fill(expectedError, "error");
    if (await this.matcher(place).errorMatches(expected, error)) return;
    const linesOf = (text: string): Row[] => text.split("\n").map((line) => [line]);
    const diff = diffRows(linesOf(expected), linesOf(error));
    this.failUnlessIgnored(new TestFailure({ message: "the statement failed with another error", diff }), place, error);
  }

  async query(query: Query & { line: number }, sql: string, place: Place): Promise<void> {
    const table = await this.database
      .query(sql, place.connection, this.dialect.countedResult)
      .catch((error) => this.failUnlessIgnored(error, place));
    const result = { types: table.types, rows: spellRows(table, query.sort) };
    if (this.showsResults()) this.output.push(sql, "----", result.rows.map((row) => row.join("\t")).join("\n"));
    if (this.mode === "output_hash") {
      this.output.push(sql, "----", hashOf(result.rows));
      return;
    }
    this.count++;
    if (query.label !== undefined) this.expectLabel(query.label, result.rows);
    const expect = async (expected: readonly string[]): Promise<void> =>
      isHash(expected) ? expectHash(expected, result) : this.expectWritten({ ...query, expected }, result, place);
    if (query.label === undefined || isHash(query.expected)) {
      const keeps = (value: string, actual: string, type: string) =>
        this.matcher(place).valueMatches(place.fill(value, "result"), actual, type);
      await (this.updates?.settle(place.file, query, expect, () => respell(query, result, keeps)) ??
        expect(query.expected));
    } else if (query.expected.length > 0) {
      const unwatched = { ...place, fill: (text: string) => place.fill(text, "unread"), warn: () => {} };
      await this.expectWritten(query, result, unwatched).catch((error) => this.warnOfIgnoredRows(error, query.line));
    }
  }

  /** DuckDB's runners never read the rows under a labelled query, so wrong ones must not change the verdict. */
  private warnOfIgnoredRows(error: unknown, line: number): void {
    if (!(error instanceof TestFailure) || !error.failure.diff) throw error;
    this.warnings.add(`line ${line}: the written rows are not the result, but a query with a label ignores them`);
  }

  private expectLabel(label: string, rows: readonly Row[]): void {
    const earlier = this.labels.get(label);
    if (!earlier) this.labels.set(label, rows);
    else if (hashOf(earlier) !== hashOf(rows)) {
      const message = `the result differs from that of the first query labelled ${quote(label)}`;
      throw new TestFailure({ message, diff: diffRows(earlier, rows) });
    }
  }

  private async expectWritten({ columnCount, expected }: Query, result: Result, place: Place): Promise<void> {
    const width = result.types.length;
    const file = fileOf(expected);
    if (!file && width !== columnCount) {
      throw new TestFailure({
        message: `the query gives ${plural(width, "column")}, but its first line declares ${columnCount}`,
        diff: diffRows(
          expected.map((line) => [line]),
          result.rows,
        ),
      });
    }
    const rows = file ? await this.readRows(place.fill(file, "sql"), width, place) : expectedRows(expected, result);
    const parts = result.types.map((type): Part => (isNumber(type) ? "number" : "result"));
    const filled = rows.map((row, index) =>
      row.map((value, column) =>
        value === result.rows[index]?.[column] ? value : place.fill(value, parts[column] ?? "result"),
      ),
    );
    await expectRows(filled, result, this.matcher(place));
  }

  private async readRows(path: string, width: number, place: Place): Promise<Row[]> {
    const columns = Array.from({ length: width }, (_, column) => `c${column}: 'VARCHAR'`).join(", ");
    const sql = `FROM read_csv(${sqlString(path)}, header = true, sep = '|', auto_detect = false, columns = {${columns}})`;
    return spellRows(await this.database.ask(sql, "the expected result cannot be read", place.connection), "nosort");
  }

  private failUnlessIgnored(
    error: unknown,
    place: Place,
    text = error instanceof TestFailure ? error.failure.detail : "",
  ): never {
    const ignored = this.errorLists.ignore_error_messages.find((message) => text?.includes(message));
    if (ignored) place.warn(IGNORED_ERROR);
    throw ignored ? new TestSkipped(`an error matched ${quote(ignored)} of ignore_error_messages`) : error;
  }

  private matcher({ connection, warn }: Place): Matcher {
    return new Matcher(
      (sql, failureMessage) => this.database.ask(sql, failureMessage, connection),
      this.dialect.wholeRegex,
      warn,
    );
  }

  private showsResults(): boolean {
    return this.mode === "output_result" || this.mode === "debug";
  }
}
