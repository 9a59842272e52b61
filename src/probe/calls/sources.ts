import { resolve } from "node:path";
import { TestFailure } from "../../engines/failure.js";
import { sqlString, statementsOf } from "../../engines/sql.js";
import type { ProjectSummary } from "../../project/summary.js";
import { examplesIn } from "../../testing/checks/csv-examples.js";
import { runnableSql } from "../../testing/checks/hello-world.js";
import { readScript } from "../../testing/sqllogic/read-script.js";
import type { TestRecord } from "../../testing/sqllogic/records.js";
import { meetsRequirement } from "../../testing/sqllogic/requirements.js";
import { allowsRecord, builtInVariables, substitute, type Variables } from "../../testing/sqllogic/variables.js";
import { TEST_DIR } from "../lab/folder.js";
import { holdsOutside, literalsIn } from "./outside.js";

/** One of the author's statements. */
export interface Statement {
  sql: string;
  /** Later statements of its source may depend on it. It is unset once the statement has failed. */
  setsUp: boolean;
}

/** A test file or an example: statements that run on one database. */
export type Source = Statement[];

const LOOP_PASSES = 3;
const MAX_STATEMENTS = 5000;
const SETS_UP =
  /^(?:create|insert|update|delete|drop|alter|merge|copy|export|attach|detach|use|set|reset|load|pragma|call)\b/i;
const NEVER_RUN = /^(?:force|install|update\s+extensions|begin|start|commit|end|rollback|abort)\b/i;
const OUR_SETTINGS =
  /^(?:set|reset|pragma)\b[^=']*(?:threads|memory|secret_directory|temp_directory|autoinstall|lock_configuration|verif)/i;
const WRITES_WHERE_TOLD = /^(?:copy|export|attach|set|pragma)\b(?!\s+variable\b)/i;

/** A setup runs many times, so it must stay inside the folder and leave the limits alone. */
function maySetUp(sql: string): boolean {
  if (NEVER_RUN.test(sql) || OUR_SETTINGS.test(sql)) return false;
  const target = /^copy\b/i.test(sql) ? sql.slice(sql.search(/\b(?:to|from)\s+'[^']*'[^']*(?:'[^']*'[^']*)*$/i)) : sql;
  return !(WRITES_WHERE_TOLD.test(sql) && literalsIn(target).some(holdsOutside));
}

const statementsIn = (sql: string, hasEffect: boolean): Statement[] =>
  statementsOf(sql).map((text) => ({ sql: text.trim(), setsUp: (hasEffect || SETS_UP.test(text)) && maySetUp(text) }));

interface Reading {
  extensionName: string;
  env: Readonly<Record<string, string | undefined>>;
  variables: Map<string, string>;
  source: Source;
}

/** Adds the statements that a test expects to succeed. Gives false where the file goes no further on this machine. */
function readRecords(records: readonly TestRecord[], loop: Variables, reading: Reading): boolean {
  const { variables, source, env } = reading;
  for (const record of records) {
    if (!record.conditions.every((condition) => allowsRecord(condition, loop))) continue;
    if (record.kind === "halt" || source.length >= MAX_STATEMENTS) return false;
    if (record.kind === "continue") break;
    if (record.kind === "query" || (record.kind === "statement" && record.outcome === "ok")) {
      source.push(...statementsIn(substitute(record.sql, loop, variables), record.kind === "statement"));
    } else if (record.kind === "variable" || record.kind === "test-env") {
      const given = record.kind === "test-env" ? env[record.name] : undefined;
      variables.set(record.name, given ?? substitute(record.value, loop, variables));
    } else if (record.kind === "require-env") {
      // Such a file is for a service or an account, which is no place to experiment.
      return false;
    } else if (record.kind === "require" && record.name !== reading.extensionName) {
      const isMet = meetsRequirement(record.name, record.argument);
      if (isMet === false) return false;
      if (isMet === undefined) source.push({ sql: `LOAD ${sqlString(record.name)}`, setsUp: true });
    } else if (record.kind === "loop") {
      const { over } = record;
      const values = "start" in over ? [0, 1, 2].map((pass) => over.start + pass).filter((at) => at < over.end) : over;
      for (const value of values.slice(0, LOOP_PASSES).map(String)) {
        const parts = record.variables.length > 1 ? value.split(",") : [value];
        const inner = new Map([...loop, ...record.variables.map((name, at) => [name, parts[at] ?? ""] as const)]);
        if (!readRecords(record.body, inner, reading)) return false;
      }
    }
  }
  return true;
}

function readTestFile(project: ProjectSummary, file: string, warn: (message: string) => void): Source {
  const variables = builtInVariables({ testName: file, testDir: TEST_DIR, projectDir: ".", buildDir: "build" });
  // A random name would make two runs differ.
  variables.set("UUID", "00000000-0000-4000-8000-000000000000");
  const env = { ...process.env, ...project.testEnvironment().variables };
  const reading: Reading = { extensionName: project.name.toLowerCase(), env, variables, source: [] };
  try {
    readRecords(readScript(resolve(project.root, file)).records, new Map(), reading);
  } catch (error) {
    if (!(error instanceof TestFailure)) throw error;
    warn(`${file}${error.failure.line ? `:${error.failure.line}` : ""} gives no calls: ${error.message}`);
  }
  return reading.source;
}

/** An example may be a bare call, which is no statement but is read just as well. */
export const exampleSource = (example: string, extensionName: string): Source =>
  statementsIn(runnableSql(example, extensionName), false).filter(
    ({ sql }) => sql.replace(/['"]/g, "").toLowerCase() !== `load ${extensionName.toLowerCase()}`,
  );

/** The SQL that the author has written: the tests, `hello_world`, and the examples in the function CSV. */
export function readSources(project: ProjectSummary, files: readonly string[], warn: (message: string) => void) {
  const inCsv = project.functionCsv ? examplesIn(project.functionCsv).map(({ example }) => example) : [];
  return [
    ...files.map((file) => readTestFile(project, file, warn)),
    ...[project.helloWorld ?? "", ...inCsv].map((example) => exampleSource(example, project.name)),
  ];
}
