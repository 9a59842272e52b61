import { readFileSync } from "node:fs";
import { TestFailure } from "../../engines/failure.js";
import { sqlString, statementsOf } from "../../engines/sql.js";
import type { BuiltExtensions } from "../../project/built-extensions.js";
import type { TestDatabase } from "../database.js";
import { TestSkipped } from "../outcome.js";
import type { TestSetup } from "../sandbox.js";
import { type BundledUse, bundledUses } from "./bundled-uses.js";

/** What the registry's runner for C++ has. It starts with no extension loaded but DuckDB's core functions. */
export interface UnittestModel {
  built: BuiltExtensions;
  /** Fails or skips a file as that runner would, instead of warning. */
  strict: boolean;
}

/** With one of these, that runner may load more by itself. */
const AUTOLOADING_VARIABLE =
  /^(?:LOCAL_EXTENSION_REPO|DUCKDB_TEST_(?:AUTOLOADING|CONFIG|STATICALLY_LOADED_EXTENSIONS))$/;
const LOADS = /^load\s+['"]?(\w+)/i;
const ALLOWS_AUTOLOADING = /^set\s+(?:global\s+)?autoload_known_extensions/i;
/** No record can spell it. */
const OWN_CONNECTION = " overloads";

/** Follows which extensions one test file would have in that runner. */
export class UnittestExtensions {
  private readonly settled = new Set<string>();
  private mayAutoload: boolean;

  constructor(
    private readonly model: UnittestModel,
    private readonly setup: TestSetup,
    private readonly database: TestDatabase,
    private readonly warnings: Set<string>,
  ) {
    this.mayAutoload = Object.keys(setup.env).some((name) => AUTOLOADING_VARIABLE.test(name));
  }

  /** Call before a `require` of an extension is carried out. */
  require(name: string, line: number): void {
    this.settled.add(name);
    if (this.mayAutoload || this.model.built.has(name) !== false) return;
    const reason = `the registry skips this file, as its build has no ${name}; ${addToBuild(name)}`;
    if (this.model.strict) throw new TestSkipped(reason);
    this.warnings.add(`line ${line}: ${reason}`);
  }

  /** Call once some SQL has run without an error. */
  async ran(sql: string, line: number): Promise<void> {
    for (const statement of statementsOf(sql)) {
      this.settled.add(LOADS.exec(statement)?.[1]?.toLowerCase() ?? "");
      this.mayAutoload ||= ALLOWS_AUTOLOADING.test(statement);
      if (this.mayAutoload) return;
      for (const use of bundledUses(statement)) {
        if (!this.settled.has(use.extension) && !this.settled.has(use.text)) await this.judge(use, line);
      }
    }
  }

  private async judge(use: BundledUse, line: number): Promise<void> {
    const { extension, text } = use;
    this.settled.add(text);
    if (use.function && !(await this.isOnlyDuckdbs(use.function))) return;
    this.settled.add(extension);
    const isSure = !this.mayLoadItself(extension);
    const message = `the registry ${isSure ? "fails" : "may fail"} this, as ${text} needs the ${extension} extension, which its runner does not load by itself`;
    const missing = this.model.built.has(extension) === false;
    const help = `Write \`require ${extension}\` at the top of the file${missing ? `, and ${addToBuild(extension)}` : ""}.`;
    if (this.model.strict && isSure) throw new TestFailure({ message, help });
    this.warnings.add(`line ${line}: ${message}. ${help}`);
  }

  /** Whether DuckDB has this function, and neither the extension nor the test has added to it. */
  private async isOnlyDuckdbs(name: string): Promise<boolean> {
    const sql = `SELECT count(*) FROM duckdb_functions() WHERE function_name = ${sqlString(name)}`;
    const plain = (await this.database.ask(sql, "DuckDB's functions could not be listed")).rows[0]?.[0];
    return plain !== "0" && plain === (await this.database.query(sql, OWN_CONNECTION)).rows[0]?.[0];
  }

  private mayLoadItself(extension: string): boolean {
    const strings = readFileSync(this.setup.extension.path, "latin1");
    return new RegExp(`15ExtensionHelper\\d+\\w*LoadE|LOAD '?${extension}\\b`, "i").test(strings);
  }
}

const addToBuild = (name: string): string => `add duckdb_extension_load(${name}) to extension_config.cmake`;
