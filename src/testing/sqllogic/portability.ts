import { TestFailure } from "../../engines/failure.js";
import type { Extension } from "../database.js";
import { expandAsPythonRunner } from "./collections.js";
import * as hazards from "./hazards.js";
import type { Loop, TestRecord } from "./records.js";
import type { RegistryRun } from "./registry-run.js";
import { placeholdersIn, type Variables } from "./variables.js";

export interface Position {
  line: number;
  loop: Variables;
  /** Inside a `loop` over numbers, which that runner leaves in silence at a failure. */
  inRange?: boolean | undefined;
}

interface WatchedFile {
  testName: string;
  extension: Extension;
  variables: Variables;
  warnings: Set<string>;
}

const UNKNOWN_RECORDS = new Set([
  "continue",
  "include",
  "reset-label",
  "seed",
  "tags",
  "test-env",
  "unzip",
  "variable",
]);
const MET_REQUIREMENTS = "exact_vector_size fts icu json parquet skip_reload tpcds tpch vector_size".split(" ");
const TURNS_ACCESS_OFF = /\benable_external_access\s*(?:=|TO\b)\s*'?(?:false|0)\b/i;

/** It passes over a whole file that has a record which it does not know. */
export const isReadByPythonRunner = (records: readonly TestRecord[]): boolean =>
  records.every((record) =>
    record.kind === "loop" ? isReadByPythonRunner(record.body) : !UNKNOWN_RECORDS.has(record.kind),
  );

/** Follows one file as it runs, and tells where the registry's runner for Rust and C would go another way. */
export class Portability {
  private readonly fromEnvironment = new Set<string>();
  /** False once that runner would have skipped the rest of the file. */
  private reached: boolean;
  private hasAccess = true;

  constructor(
    private readonly registry: RegistryRun,
    private readonly file: WatchedFile,
  ) {
    this.reached = registry.runs(file.testName);
  }

  warn(hazard: hazards.Hazard | undefined, at: Position): void {
    if (!hazard) return;
    const message = `the registry's runner for Rust and C ${hazard.does}; ${hazard.instead}`;
    const stops = hazard.effect === "raises" || (hazard.effect === "fails" && !at.inRange);
    if (stops && this.reached && this.registry.strict) throw new TestFailure({ message });
    this.file.warnings.add(`line ${at.line}: ${message}`);
  }

  /** Call before a record runs. In a strict run it gives the record as that runner reads it. */
  read(record: TestRecord, at: Position): TestRecord {
    if (this.skipsFrom(record, at)) this.reached = false;
    const there = this.inspect(record, at);
    return there && this.registry.strict && this.reached && !at.inRange ? there : record;
  }

  /** Call for each text in which a placeholder was filled in. */
  filled(text: string, filled: string, part: hazards.Part, at: Position): void {
    const { variables, testName } = this.file;
    for (const placeholder of placeholdersIn(text, at.loop, variables)) {
      if (placeholder.written === "__BUILD_DIRECTORY__") this.reached = false;
      else this.warn(hazards.unfilled(placeholder, part, this.defines(placeholder.name, at)), at);
    }
    // `load` deletes its file before and after.
    if (part !== "sql") return;
    for (const after of filled.split(`${variables.get("TEST_DIR")}/`).slice(1)) {
      const [path = ""] = after.split("'", 1);
      const other = path && this.registry.otherUserOf(path, testName);
      if (other) this.warn(hazards.sharedPath(path, other), at);
    }
  }

  private defines(name: string, { loop }: Position): boolean {
    return loop.has(name) || this.fromEnvironment.has(name);
  }

  private skipsFrom(record: TestRecord, { loop }: Position): boolean {
    if (record.conditions.length > 0) return true;
    if (record.kind === "require") return ![this.file.extension.name, ...MET_REQUIREMENTS].includes(record.name);
    return (record.kind === "load" || record.kind === "require-env") && loop.size > 0;
  }

  /** Warns of what the record holds, and gives its other reading if there is one. */
  private inspect(record: TestRecord, at: Position): TestRecord | undefined {
    const defined = record.kind === "loop" ? record.variables : record.kind === "require-env" ? [record.name] : [];
    for (const name of defined) if (this.defines(name, at)) this.warn(hazards.redefined(name), at);
    if (record.kind === "require-env") this.fromEnvironment.add(record.name);
    if (record.kind === "restart") this.warn(hazards.RESTART, at);
    if (record.kind === "load") this.hasAccess = true;
    if (record.kind === "statement" && record.outcome === "ok") this.hasAccess &&= !TURNS_ACCESS_OFF.test(record.sql);
    if (record.kind === "loop") return this.inspectList(record, at);
    if (record.kind !== "query") return undefined;
    if (!this.hasAccess) this.warn(hazards.QUERY_WITHOUT_ACCESS, at);
    if (record.header.split(" ")[2] !== "none") return undefined;
    this.warn(hazards.NONE_AS_SORT, at);
    return { ...record, connection: "none" };
  }

  private inspectList(loop: TestRecord & Loop, at: Position): TestRecord | undefined {
    if ("start" in loop.over) return undefined;
    const over = expandAsPythonRunner(loop.header.split(" ").slice(2));
    if (over.length === loop.over.length) return undefined;
    this.warn(hazards.otherValues(over, loop.over), at);
    return { ...loop, over };
  }
}
