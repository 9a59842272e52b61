import { hasTrait } from "../../../ecosystem/traits.js";
import { POSIX_ERROR_TEXT } from "../../../ecosystem/unportable.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import { defineCheck, type Fault } from "../../check.js";
import { inTest } from "../tests/presence.js";
import { codeOf, filesThatRun, mustSucceed, placeIn, recordsOn, type SqlRecord, testedOn } from "../tests/records.js";
import { onPlatforms } from "./platforms.js";

type Id = `portability/test-${"path" | "error-text" | "separator"}`;

/** A path that DuckDB is to write to or open, as opposed to one that is only text. */
const UNIX_PATH =
  /(?:\bTO|\bATTACH(?: DATABASE)?|\bEXPORT DATABASE|\b(?:SET|PRAGMA) +(?:GLOBAL +)?\w+(?:output|dir|directory|path|file) *=|(?:write|export|save|dump)\w{0,30}\()\s*'(\/(?:tmp|var\/tmp|dev)(?:\/[^']*)?)'/i;

const pathIn = (record: SqlRecord): string | undefined =>
  mustSucceed(record) ? UNIX_PATH.exec(codeOf(record))?.[1] : undefined;

/** The extension's own code may well give the same words everywhere. */
function errorTextIn(record: SqlRecord, project: Project): string | undefined {
  const text =
    record.kind === "statement" && !record.expectedError.includes("|")
      ? POSIX_ERROR_TEXT.exec(record.expectedError)?.[0]
      : undefined;
  return text && !project.code().some(({ file }) => file.text.includes(text) || file.text.includes("strerror"))
    ? text
    : undefined;
}

const MAX_PATTERNS = 10;

/** The start of an expected path that a pattern in the query gives, if nothing there evens out the separators. */
function globbedPathIn(record: SqlRecord): string | undefined {
  const sql = codeOf(record);
  if (record.kind !== "query" || /replace\s*\(|^EXECUTE/i.test(sql)) return undefined;
  const folders = Array.from(
    sql.matchAll(/(?:\(|\[|\bFROM)\s*'([\w.-][\w./-]*\/)[^'/*]*\*[^']*'/gi),
    ([, folder = ""]) => folder,
  );
  return folders
    .slice(0, MAX_PATTERNS)
    .find((folder) => record.expected.some((row) => !row.includes("<REGEX>") && row.includes(folder)));
}

const SKIP = "To skip the file there, start it with `require notwindows`.";

const FINDERS: readonly {
  rule: Id;
  hint: RegExp;
  find(record: SqlRecord, project: Project): string | undefined;
  problem: string;
  cure: string;
}[] = [
  {
    rule: "portability/test-path",
    hint: /'\/(?:tmp|var|dev)/,
    find: pathIn,
    problem: "is a path of Unix",
    cure: "Use a path under `__TEST_DIR__`.",
  },
  {
    rule: "portability/test-error-text",
    hint: POSIX_ERROR_TEXT,
    find: errorTextIn,
    problem: "is how POSIX words the error",
    cure: "Expect only DuckDB's part of the message, such as `Cannot open file`.",
  },
  {
    rule: "portability/test-separator",
    hint: /\/[\w.-]*\*/,
    find: globbedPathIn,
    problem: "is expected of a glob, which gives backslashes",
    cure: "Compare `replace(path, '\\', '/')`, or `parse_filename(path)`.",
  },
];

const globbing = (column: string): string =>
  `query I\nSELECT ${column} FROM glob('test/sql/*.test');\n----\ntest/sql/my_ext.test`;
const failing = (text: string): string => `\nstatement error\nCOPY (SELECT 1) TO 'none/a.csv';\n----\n${text}`;
const copying = (folder: string): string => `\nstatement ok\nCOPY (SELECT 1) TO '${folder}/a.csv';`;

export const unportableTests = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/test-path": {
      impact: "fragile",
      summary: "A test writes under `/tmp`, which Windows lacks.",
      example: inTest(copying("/tmp"), copying("__TEST_DIR__")),
    },
    "portability/test-error-text": {
      impact: "fragile",
      summary: "A test expects the text of a POSIX error, which Windows words in another way.",
      example: inTest(failing("No such file or directory"), failing("Cannot open file")),
    },
    "portability/test-separator": {
      impact: "fragile",
      summary: "A test expects `/` in the paths that a glob finds, where Windows gives `\\`.",
      example: inTest(`\n${globbing("file")}`, `\n${globbing("replace(file, '\\', '/')")}`),
    },
  },
  *run(subject) {
    const { project } = subject;
    const files = filesThatRun(subject);
    for (const { rule, hint, find, problem, cure } of FINDERS) {
      const suspects = files.filter(({ text }) => hint.test(text));
      if (suspects.length === 0) continue;
      yield* onPlatforms(subject, "windows", function* ({ platform }): Generator<Fault<Id>> {
        for (const file of hasTrait(platform, testedOn(project)) ? suspects : []) {
          const record = recordsOn(project, file, platform).find((each) => find(each, project));
          const text = record && find(record, project);
          if (!text) continue;
          const message = `${quote(text)} ${problem}, so the test is likely to fail`;
          yield { rule, at: placeIn(file, record, text), message, help: `${cure} ${SKIP}` };
        }
      });
    }
  },
});
