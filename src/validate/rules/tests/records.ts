import { TESTED_ON } from "../../../ecosystem/pipeline.js";
import { hasTrait } from "../../../ecosystem/traits.js";
import { TestFailure } from "../../../engines/failure.js";
import { builtExtensions } from "../../../project/built-extensions.js";
import type { Project } from "../../../project/project.js";
import { testConfigVariables } from "../../../project/test-config.js";
import { oncePer } from "../../../support/once.js";
import { parseScript } from "../../../testing/sqllogic/parse.js";
import type { Query, Statement, TestRecord } from "../../../testing/sqllogic/records.js";
import type { Place, SourceFile } from "../../../tree/source-file.js";
import type { With } from "../../check.js";

export type SqlRecord = (Statement | Query) & { line: number };

export const testFilesOf = oncePer((project: Project): SourceFile[] =>
  project.files.getAll(project.walk().files.filter((path) => /\.test(?:_slow|_coverage)?$/.test(path))),
);

export function testsAsUsual({ flavour, makefile }: Project): boolean {
  const targets = ["test_release", "test_release_internal"].map((name) => makefile?.targets.get(name));
  if (flavour === "cpp") return targets.every((target) => !target?.recipe.length);
  const reached = [...(makefile?.reachedFrom("test_release") ?? [])];
  return reached.some((name) => makefile?.targets.get(name)?.prerequisites.includes("test_extension_release"));
}

/** The test files that the registry runs. It is none if the project has its own way to test. */
export function filesThatRun(subject: With<"project">): SourceFile[] {
  const { project } = subject;
  if (!testsAsUsual(project) || skipsTests(subject)) return [];
  const folder =
    project.flavour === "cpp" ? (project.makeVariable("TESTS_BASE_DIRECTORY")?.trim() ?? "test/") : "test/sql/";
  return testFilesOf(project).filter(({ path }) => path.startsWith(folder) && path.endsWith(".test"));
}

export const skipsTests = ({ project, descriptor }: With<"project">): boolean =>
  descriptor?.text("extension", "skip_tests")?.toLowerCase() === "true" ||
  testConfigVariables(descriptor).SKIP_TESTS === "1" ||
  (project.makefile?.variables.has("SKIP_TESTS") === true && project.makeVariable("SKIP_TESTS")?.trim() !== "0");

export const testedOn = ({ flavour }: Project): string => TESTED_ON[flavour === "cpp" ? "cpp" : "cApi"];

/** With those in loops. */
export const recordsOf = (file: SourceFile): TestRecord[] => flat(parsed(file));

const flat = (records: readonly TestRecord[]): TestRecord[] =>
  records.flatMap((record) => (record.kind === "loop" ? flat(record.body) : record));

const parsed = oncePer((file: SourceFile): readonly TestRecord[] => {
  try {
    return parseScript(file.text).records;
  } catch (error) {
    if (error instanceof TestFailure) return [];
    throw error;
  }
});

const ALWAYS_MET = /^(?:parquet|core_functions|64bit|skip_reload|no_\w+|noforcestorage)$/;
const MET_ON = new Map([
  ["notwindows", "unix"],
  ["notmingw", "unix msvc"],
  ["windows", "windows"],
  ["notmusl", "manylinux osx windows"],
]);

/** The statements and queries that are sure to run on a platform: those above the first `require` that may not be met. */
export function recordsOn(project: Project, file: SourceFile, platform: string): SqlRecord[] {
  const built = builtExtensions(project);
  const isMet = (name: string): boolean =>
    built.has(name) === true || ALWAYS_MET.test(name) || hasTrait(platform, MET_ON.get(name) ?? "");
  const records = recordsOf(file);
  const end = records.findIndex(
    (record) =>
      record.kind === "halt" || record.kind === "require-env" || (record.kind === "require" && !isMet(record.name)),
  );
  return records
    .slice(0, end < 0 ? undefined : end)
    .flatMap((record) => (record.kind === "statement" || record.kind === "query" ? record : []));
}

export const mustSucceed = (record: SqlRecord): boolean => record.kind === "query" || record.outcome === "ok";

/** Its SQL without comments. */
export const codeOf = ({ sql }: SqlRecord): string => sql.replace(/('[^']*')|--.*|\/\*[\s\S]{0,2000}?\*\//g, "$1");

/** Where a text first stands in a record. */
export function placeIn(file: SourceFile, { line }: SqlRecord, text: string): Place {
  const start = file.text.indexOf(text, file.lineStart(line));
  return start < 0 ? file.at(file.lineStart(line)) : file.at(start, start + text.length);
}
