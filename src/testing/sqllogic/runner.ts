import { createReadStream, createWriteStream } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { setImmediate, setTimeout } from "node:timers/promises";
import { createGunzip } from "node:zlib";
import { TestFailure } from "../../engines/failure.js";
import { errorCode, errorMessage } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { IN_MEMORY, MAIN_CONNECTION } from "../database.js";
import type { Dialect } from "../dialect.js";
import { ExtensionLacking, type Outcome, outcomeOf, TestSkipped } from "../outcome.js";
import type { Sandbox, TestSetup } from "../sandbox.js";
import { Assertions, type Place } from "./assertions.js";
import type { Hazard, Part } from "./hazards.js";
import { isReadByPythonRunner, Portability, type Position } from "./portability.js";
import { readScript } from "./read-script.js";
import type { Directive, Loop, Script, TestRecord } from "./records.js";
import type { RegistryRun } from "./registry-run.js";
import { meetsRequirement } from "./requirements.js";
import { UnittestExtensions, type UnittestModel } from "./unittest-extensions.js";
import type { Updates } from "./updates.js";
import { allowsRecord, builtInVariables, substitute, type Variables } from "./variables.js";
import { WrittenFiles } from "./written-files.js";

const MAX_INCLUDE_DEPTH = 16;
const SPACES_HINT = "a line under `----` holds only spaces, but only an empty one ends a record";

interface Scope extends Omit<Position, "line"> {
  file: string;
  connection: string;
  includeDepth: number;
}

/** What a record tells the loops around it. */
type Jump = "continue" | "halt" | undefined;

type DirectiveOf<Kind> = Extract<Directive, { kind: Kind }>;

/** How the files of one run are judged. */
export interface FileRules {
  dialect: Dialect;
  registry: RegistryRun;
  unittest?: UnittestModel | undefined;
  /** Given, it takes the results that differ, which then do not fail. */
  updates?: Updates | undefined;
}

export interface RunnerOptions extends TestSetup, FileRules {
  testName: string;
}

function* valuesOf({ over }: Loop): Generator<string> {
  if (!("start" in over)) yield* over;
  else for (let value = over.start; value < over.end; value++) yield String(value);
}

/** Spaces can be a real value, so they are blamed only once the record has failed. */
function expectsSpaces(record: TestRecord): boolean {
  const lines =
    record.kind === "query" ? record.expected : record.kind === "statement" ? record.expectedError.split("\n") : [];
  return lines.some((line) => /^\s+$/.test(line));
}

const expectsSuccess = (record: TestRecord): boolean =>
  record.kind === "query" || (record.kind === "statement" && record.outcome === "ok");

/** Carries out the records of one file, and stops at the first that fails. */
export class Runner {
  private readonly assertions: Assertions;
  private readonly variables: Map<string, string>;
  private readonly written: WrittenFiles;
  private readonly warnings = new Set<string>();
  private readonly portability: Portability | undefined;
  private readonly unittest: UnittestExtensions | undefined;
  private skippedInIncludes = 0;

  constructor(
    private readonly script: Script,
    private readonly sandbox: Sandbox,
    private readonly options: RunnerOptions,
  ) {
    const { dialect, registry, testName, extension, updates } = options;
    const testDir = registry.sharedDirOf(testName) ?? sandbox.scratchDir;
    this.assertions = new Assertions(sandbox.database, dialect, this.warnings, updates);
    this.variables = builtInVariables({ ...options, testDir, buildDir: dirname(extension.path) });
    this.written = new WrittenFiles(testDir);
    this.unittest =
      options.unittest && new UnittestExtensions(options.unittest, options, sandbox.database, this.warnings);
    if (dialect.python && isReadByPythonRunner(script.records)) {
      this.portability = new Portability(registry, { ...options, variables: this.variables, warnings: this.warnings });
    }
  }

  async run(): Promise<Outcome> {
    const { records, skippedRecords } = this.script;
    const file = resolve(this.options.root, this.options.testName);
    const outcome = await outcomeOf(async () => {
      await this.runAll(records, { file, loop: new Map(), connection: MAIN_CONNECTION, includeDepth: 0 });
      if (this.assertions.count === 0) throw new TestSkipped("no statement or query was checked");
      return { status: "passed", skippedRecords: skippedRecords + this.skippedInIncludes };
    });
    return { ...outcome, output: this.assertions.output, warnings: [...this.warnings] };
  }

  /** Call once DuckDB has let go of them. */
  removeWrittenFiles(): void {
    this.written.removeAll();
  }

  private async runAll(records: readonly TestRecord[], scope: Scope): Promise<Jump> {
    for (const record of records) {
      if (!record.conditions.every((condition) => allowsRecord(condition, scope.loop))) continue;
      const jump = await this.runRecord(record, scope);
      if (jump) return jump;
    }
    return undefined;
  }

  private async runRecord(written: TestRecord, scope: Scope): Promise<Jump> {
    const at = { line: written.line, ...scope };
    const fill = (text: string, part: Part = "sql"): string => {
      const filled = substitute(text, scope.loop, this.variables);
      if (filled !== text) this.portability?.filled(text, filled, part, at);
      return filled;
    };
    const warn = (hazard: Hazard | undefined): void => this.portability?.warn(hazard, at);
    let sql = "sql" in written ? written.sql : "";
    try {
      const record = this.portability?.read(written, at) ?? written;
      const connection = ("connection" in record && record.connection) || scope.connection;
      const place = { file: scope.file, connection, fill, warn };
      sql = fill(sql);
      if (record.kind === "continue" || record.kind === "halt") return record.kind;
      if (record.kind === "loop") return await this.runLoop(record, scope, fill);
      if (record.kind === "include") return await this.include(fill(record.path), scope);
      if (record.kind === "statement") await this.assertions.statement(record, sql, place);
      else if (record.kind === "query") await this.assertions.query(record, sql, place);
      else if (record.kind === "require") await this.require(record, written.line);
      else await this.runDirective(record, fill);
      if (expectsSuccess(record)) await this.unittest?.ran(sql, written.line);
      return undefined;
    } catch (thrown) {
      const { signal } = this.sandbox;
      let error = signal.aborted && !(thrown instanceof TestFailure) ? signal.reason : thrown;
      // A path that the test names can be unreadable, or not gzip.
      if (errorCode(error)) error = new TestFailure({ message: errorMessage(error) });
      if (!(error instanceof TestFailure) || error.failure.line) throw error;
      const iteration = [...scope.loop].map(([name, value]) => `${name}=${value}`).join(", ");
      const source = `${written.header}\n${sql}`.trimEnd();
      const message = error.failure.diff && expectsSpaces(written) ? `${error.message}; ${SPACES_HINT}` : error.message;
      throw new TestFailure({ ...error.failure, message, line: written.line, source, iteration });
    }
  }

  private async runLoop(loop: Loop, outer: Scope, fill: Place["fill"]): Promise<Jump> {
    const scope = { ...outer, inRange: outer.inRange || ("start" in loop.over && !loop.concurrent) };
    const variablesFor = (value: string): Variables => {
      const filled = fill(value, "list");
      const parts = loop.variables.length > 1 ? filled.split(",") : [filled];
      return new Map([...scope.loop, ...loop.variables.map((name, index) => [name, parts[index] ?? ""] as const)]);
    };
    if (loop.concurrent) {
      const iterations = [...valuesOf(loop)].map(async (value, index) => {
        const connection = ` concurrent ${index}`;
        await this.runAll(loop.body, { ...scope, loop: variablesFor(value), connection });
        await this.sandbox.database.disconnect(connection);
      });
      await Promise.all(iterations);
      return undefined;
    }
    for (const value of valuesOf(loop)) {
      // A body that never reaches DuckDB must still meet the time limit.
      await setImmediate(undefined, { signal: this.sandbox.signal });
      if ((await this.runAll(loop.body, { ...scope, loop: variablesFor(value) })) === "halt") return "halt";
    }
    return undefined;
  }

  private async include(path: string, scope: Scope): Promise<Jump> {
    if (scope.includeDepth === MAX_INCLUDE_DEPTH) {
      throw new TestFailure({ message: `includes nest more than ${MAX_INCLUDE_DEPTH} deep; does one include itself?` });
    }
    await setImmediate(undefined, { signal: this.sandbox.signal });
    try {
      const file = resolve(this.options.projectDir, path);
      const script = readScript(file);
      this.skippedInIncludes += script.skippedRecords;
      return await this.runAll(script.records, { ...scope, file, includeDepth: scope.includeDepth + 1 });
    } catch (error) {
      if (!(error instanceof TestFailure) || !error.failure.line) throw error;
      throw new TestFailure({ includedFile: path, ...error.failure });
    }
  }

  private async runDirective(
    directive: Exclude<Directive, { kind: "require" }>,
    fill: (text: string) => string,
  ): Promise<void> {
    const { database, signal } = this.sandbox;
    switch (directive.kind) {
      case "require-env":
        return this.requireEnv(directive);
      case "test-env":
        this.variables.set(directive.name, this.options.env[directive.name] ?? fill(directive.value));
        return;
      case "variable":
        this.variables.set(directive.name, fill(directive.value));
        return;
      case "mode":
        this.assertions.mode = directive.mode;
        return;
      case "ignore_error_messages":
      case "always_fail_error_messages":
        this.assertions.errorLists[directive.kind] = directive.messages;
        return;
      case "reset-label":
        if (this.assertions.labels.delete(directive.label)) return;
        throw new TestFailure({ message: `no query has the label ${quote(directive.label)} yet` });
      case "seed":
        await database.query(`SELECT setseed(${directive.seed})`);
        return;
      case "load":
        return this.load(directive, fill);
      case "restart":
        return database.restart(directive.loadExtensions);
      case "reconnect":
        return database.disconnect();
      case "sleep":
        return setTimeout(Math.min(directive.milliseconds, 2 ** 31 - 1), undefined, { signal });
      case "unzip":
        return this.unzip(directive, fill);
      // Tags select no tests here, and a result is compared as a hash exactly when it is written as one.
      case "tags":
      case "hash-threshold":
        return;
    }
  }

  private async require({ name, argument }: DirectiveOf<"require">, line: number): Promise<void> {
    const { database } = this.sandbox;
    if (name === "no_extension_autoloading") {
      await database.run("SET autoload_known_extensions = false");
      return;
    }
    const met = meetsRequirement(name, argument);
    if (met === false) throw new TestSkipped(`\`require ${name}\` is not met here`);
    if (met) return;
    this.unittest?.require(name, line);
    if (await database.require(name)) return;
    throw new ExtensionLacking(`${quote(name)} is neither ${this.options.extension.name} nor an installed extension`);
  }

  private requireEnv({ name, value }: DirectiveOf<"require-env">): void {
    const actual = this.options.env[name] ?? this.variables.get(name);
    if (actual === undefined) throw new TestSkipped(`the environment variable ${name} is not set`);
    if (value !== undefined && actual !== value) {
      throw new TestSkipped(`the environment variable ${name} is not ${quote(value)}`);
    }
    this.variables.set(name, actual);
  }

  private async load(load: DirectiveOf<"load">, fill: Place["fill"]): Promise<void> {
    const { database } = this.sandbox;
    await database.close();
    if (load.path === undefined || load.path.startsWith(IN_MEMORY)) return database.open({ path: IN_MEMORY });
    const path = resolve(this.options.projectDir, fill(load.path, "database"));
    if (!load.readOnly) for (const file of [path, `${path}.wal`]) this.written.claim(file);
    await database.open({ ...load, path });
  }

  private async unzip({ source, destination }: DirectiveOf<"unzip">, fill: (text: string) => string): Promise<void> {
    const { projectDir } = this.options;
    const from = resolve(projectDir, fill(source));
    const to = resolve(projectDir, fill(destination ?? `{TEST_DIR}/${basename(from, ".gz")}`));
    this.written.claim(to);
    await pipeline(createReadStream(from), createGunzip(), createWriteStream(to), { signal: this.sandbox.signal });
  }
}
