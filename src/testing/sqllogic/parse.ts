import { TestFailure } from "../../engines/failure.js";
import { DIRECTIVES } from "./directives.js";
import type {
  Comparison,
  Condition,
  Directive,
  Loop,
  Query,
  Script,
  SortMode,
  Statement,
  TestRecord,
} from "./records.js";

const MAX_LOOP_DEPTH = 32;
const MAX_CONCURRENT_ITERATIONS = 1000;

const SEPARATOR = "----";
const SORT_MODES = new Map<string | undefined, SortMode>([
  ["nosort", "nosort"],
  ["none", "nosort"],
  ["rowsort", "rowsort"],
  ["sort", "rowsort"],
  ["valuesort", "valuesort"],
]);
const ALLOWED_CONCURRENTLY = new Set(["statement", "query", "loop", "sleep", "continue"]);

const endsRecord = (line: string): boolean => line === "" || line.startsWith("#");
const isBlankOrComment = (line: string): boolean => endsRecord(line.trim());

/** Reads a SQLLogicTest file. Throws a `TestFailure` at the first line that it cannot follow. */
export function parseScript(text: string): Script {
  return new Parser(text.split(/\r\n|\r|\n/)).parse();
}

class Parser {
  private readonly records: TestRecord[] = [];
  private readonly openLoops: (TestRecord & Loop)[] = [];
  /** The number of lines read, so also the line number of the last one. */
  private position = 0;
  private skipDepth = 0;
  private skippedRecords = 0;

  constructor(private readonly lines: readonly string[]) {}

  parse(): Script {
    for (;;) {
      this.takeWhile(isBlankOrComment);
      if (this.position >= this.lines.length) break;
      this.readRecord();
    }
    const unclosed = this.openLoops.at(-1);
    if (unclosed) this.fail("this loop has no `endloop`", unclosed.line);
    return { records: this.records, skippedRecords: this.skippedRecords };
  }

  private readRecord(): void {
    const conditions: Condition[] = [];
    let forOtherSystem = false;
    let words = this.takeWords();
    while (words[0] === "skipif" || words[0] === "onlyif") {
      const runsWhen = words[0] === "onlyif";
      const subject = words[1] ?? this.fail(`expected \`${words[0]} <variable>=<value>\``);
      if (/[<=>]/.test(subject)) conditions.push(...this.readConditions(subject, runsWhen));
      else forOtherSystem ||= (subject.toLowerCase() === "duckdb") !== runsWhen;
      if (isBlankOrComment(this.peek())) this.fail("a condition goes directly above its record");
      words = this.takeWords();
    }

    const [name, ...rest] = words;
    const line = this.position;
    if (!forOtherSystem && name === "mode" && (rest[0] === "skip" || rest[0] === "unskip")) {
      this.skipDepth = Math.max(0, this.skipDepth + (rest[0] === "skip" ? 1 : -1));
      this.expectRecordEnd();
    } else if (forOtherSystem || this.skipDepth > 0) {
      if (name === "statement" || name === "query") this.skippedRecords++;
      this.takeWhile((text) => !endsRecord(text));
    } else if (name === "endloop") {
      if (!this.openLoops.pop()) this.fail("this `endloop` closes no loop");
      this.expectRecordEnd();
    } else {
      this.add({ ...this.readBody(words), line, header: words.join(" "), conditions });
    }
  }

  private readBody(words: readonly string[]): Statement | Query | Directive {
    if (words[0] === "statement") return this.readStatement(words.slice(1));
    if (words[0] === "query") return this.readQuery(words.slice(1));
    return this.readDirective(words);
  }

  private readStatement([outcome, connection]: readonly string[]): Statement {
    const line = this.position;
    if (outcome !== "ok" && outcome !== "error" && outcome !== "maybe") {
      this.fail("expected `statement ok`, `statement error` or `statement maybe`");
    }
    this.checkConnection(connection);
    const sql = this.readSql();
    const expected = this.readExpected();
    if (outcome === "ok" && expected) {
      this.fail("`statement ok` takes no `----`; to check a result, use `query`", line);
    }
    if (outcome !== "ok" && !expected) {
      this.fail(`\`statement ${outcome}\` needs \`----\` and then a part of the message`, line);
    }
    return {
      kind: "statement",
      outcome,
      connection,
      sql,
      expectedError: expected?.join("\n") ?? "",
    };
  }

  private readQuery([columns = "", sortOrConnection, label]: readonly string[]): Query {
    if (!/^[TIR]+$/.test(columns)) {
      this.fail("`query` needs one letter (I, T or R) for each column, as in `query II`");
    }
    const sort = SORT_MODES.get(sortOrConnection);
    const connection = sort ? undefined : sortOrConnection;
    this.checkConnection(connection);
    return {
      kind: "query",
      columnCount: columns.length,
      sort: sort ?? "nosort",
      connection,
      label,
      sql: this.readSql(),
      expected: this.readExpected() ?? [],
    };
  }

  private readDirective(words: readonly string[]): Directive {
    const nameLength = words[0] === "set" ? 2 : 1;
    const name = words.slice(0, nameLength).join(" ");
    const parameters = words.slice(nameLength).join(" ");
    const grammar =
      DIRECTIVES.get(name) ??
      this.fail(
        `unsupported directive \`${name.slice(0, 60)}\`; ` +
          "if this is SQL or a result, remove the empty line or comment above it",
      );
    if (/<variable:/i.test(parameters)) this.fail("`<variable:...>` is not supported");
    const match = grammar.pattern.exec(parameters) ?? this.fail(`expected \`${grammar.usage}\``);
    this.expectRecordEnd();
    return grammar.read(match.slice(1));
  }

  private readConditions(text: string, runsWhen: boolean): Condition[] {
    return text.split("&&").map((part) => {
      const [, variable = "", comparison, value = ""] =
        /^([^<=>]+)(<>|<=|>=|<|>|=)(.+)$/.exec(part) ?? this.fail("expected a condition such as `i=1` or `i>2&&j<>0`");
      return { runsWhen, variable, comparison: comparison as Comparison, value };
    });
  }

  private readSql(): string {
    const sql = this.takeBlock((line) => !endsRecord(line) && line !== SEPARATOR);
    if (sql.length === 0) this.fail("the SQL must follow on the next line");
    // With spaces after it the separator is a SQL comment, and the results would run as SQL.
    const padded = sql.slice(0, -1).findIndex((line) => line.trimEnd() === SEPARATOR);
    if (padded >= 0 && this.peek() !== SEPARATOR) {
      this.fail("remove the spaces after `----`", this.position - sql.length + padded + 1);
    }
    return sql.join("\n");
  }

  private readExpected(): string[] | undefined {
    if (this.peek() !== SEPARATOR) return undefined;
    this.position++;
    return this.takeBlock((line) => line !== "");
  }

  private add(record: TestRecord): void {
    const { line } = record;
    const variables = this.openLoops.flatMap((loop) => loop.variables);
    for (const { variable } of record.conditions) {
      if (!variables.includes(variable)) this.fail(`\`${variable}\` is not a loop variable`, line);
    }
    if (record.kind === "continue" && variables.length === 0) {
      this.fail("`continue` belongs inside a loop", line);
    }
    if (this.openLoops.some((loop) => loop.concurrent)) this.checkConcurrent(record);
    (this.openLoops.at(-1)?.body ?? this.records).push(record);
    if (record.kind === "loop") this.openLoop(record);
  }

  private checkConcurrent(record: TestRecord): void {
    if (
      !ALLOWED_CONCURRENTLY.has(record.kind) ||
      (record.kind === "loop" && record.concurrent) ||
      ("connection" in record && record.connection !== undefined)
    ) {
      this.fail(`\`${record.header}\` cannot run inside a concurrent loop`, record.line);
    }
  }

  private openLoop(loop: TestRecord & Loop): void {
    if (this.openLoops.push(loop) > MAX_LOOP_DEPTH) {
      this.fail(`loops nest more than ${MAX_LOOP_DEPTH} deep`);
    }
    const iterations = "start" in loop.over ? loop.over.end - loop.over.start : loop.over.length;
    if (loop.concurrent && iterations > MAX_CONCURRENT_ITERATIONS) {
      this.fail(`a concurrent loop has at most ${MAX_CONCURRENT_ITERATIONS} iterations`);
    }
    const width = loop.variables.length;
    if (width === 1 || "start" in loop.over) return;
    const uneven = loop.over.find((value) => value.split(",").length !== width);
    if (uneven) this.fail(`\`${uneven}\` must hold ${width} values, one for each variable`);
  }

  private checkConnection(name: string | undefined): void {
    if (name?.includes(":")) this.fail("a connection of the form `database:name` is not supported");
  }

  private expectRecordEnd(): void {
    if (!isBlankOrComment(this.peek())) this.fail("put an empty line after this directive");
  }

  /** Like `takeWhile`, but refuses to swallow the next record over a line that only looks empty. */
  private takeBlock(belongs: (line: string) => boolean): string[] {
    const start = this.position;
    const block = this.takeWhile(belongs);
    const gap = block.findIndex(
      (line, index) => line.trim() === "" && /^(statement|query) /.test(block[index + 1] ?? ""),
    );
    if (gap >= 0) {
      this.fail("this line holds spaces, but only an empty one ends a record", start + gap + 1);
    }
    return block;
  }

  private takeWhile(belongs: (line: string) => boolean): string[] {
    const start = this.position;
    while (this.position < this.lines.length && belongs(this.peek())) this.position++;
    return this.lines.slice(start, this.position);
  }

  private takeWords(): string[] {
    const words = this.peek().trim().split(/\s+/);
    this.position++;
    return words;
  }

  private peek(): string {
    return this.lines[this.position] ?? "";
  }

  private fail(message: string, line = this.position): never {
    throw new TestFailure({ message, line, source: this.lines[line - 1]?.slice(0, 200) });
  }
}
