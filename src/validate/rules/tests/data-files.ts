import { fileMakers } from "../../../project/build/made-files.js";
import { quote } from "../../../support/text.js";
import { parentOf, resolveIn } from "../../../tree/paths.js";
import { defineCheck, type Fault } from "../../check.js";
import { onAnyPlatform } from "../portability/platforms.js";
import { LACKS, uncommittedAmong } from "../uncommitted.js";
import { inTest } from "./presence.js";
import { codeOf, filesThatRun, mustSucceed, placeIn, recordsOn, testedOn } from "./records.js";

/** A relative path as a table, or as the first argument of a table function. */
const READ = /\b(?:FROM|JOIN)\s+(?:(\w+)\s*\(\s*(?:\[\s*)?)?'(\w[\w./ -]*\.[a-z]\w*)'(?!\s*\|\|)/gi;
/** A path that a statement is given in another way than to read it. */
const WRITE =
  /(?:\b(?:TO|ATTACH|DATABASE)\s+|=\s*|\b(?:CALL|PRAGMA|SELECT) \w+\((?:'[^'\n]*', *)?|^unzip \S+ )'?([\w.][\w./-]*)/gim;
const CORE_READER = /^(?:read_(?:csv|json|ndjson|parquet)\w*|parquet_\w+|sniff_csv)$/i;
const MEANT_TO_LACK = /exist|missing|no_?such|not_?found|absent/i;

/** Other functions may take a text that only looks like a file, such as a host's name. */
const readsIn = (sql: string) =>
  Array.from(sql.matchAll(READ), ([, reader, written = ""]) => ({
    written,
    path: resolveIn("", written) ?? "",
    certain: reader === undefined || CORE_READER.test(reader),
  })).filter(
    ({ written, certain }) =>
      (certain || (written.includes("/") && !written.includes(" ") && !MEANT_TO_LACK.test(written))) &&
      !written.startsWith("__"),
  );

const reading = (path: string): string => `\nstatement ok\nFROM read_csv('${path}');`;

export const testData = defineCheck({
  needs: ["project"],
  rules: {
    "tests/data-missing": {
      impact: "blocker",
      summary:
        "A test reads a file that is not committed, or that git ignores. Where the function may not need the file, this is a warning.",
      example: {
        ...inTest(reading("test/data/other.csv"), reading("test/data/people.csv")),
        given: { "test/data/people.csv": "who" },
      },
    },
  },
  *run(subject) {
    const { project } = subject;
    const tests = filesThatRun(subject);
    const reads = new Map(tests.map((file) => [file, readsIn(file.text).map(({ path }) => path)]));
    const lacking = uncommittedAmong(subject, [...reads.values()].flat());
    if (lacking.size === 0) return;
    // A test or the build may make the file first.
    const { mayMake, runsScripts } = fileMakers(project, "test_release");
    const made = new Set(
      tests.flatMap(({ text }) => Array.from(text.matchAll(WRITE), ([, path]) => resolveIn("", path ?? ""))),
    );
    const isMade = (path: string): boolean => mayMake(path) || made.has(path) || made.has(parentOf(path));
    const suspects = tests.filter((file) => reads.get(file)?.some((path) => lacking.has(path)));
    yield* onAnyPlatform(subject, testedOn(project), function* ({ platform }): Generator<Fault<"tests/data-missing">> {
      for (const file of suspects) {
        for (const record of recordsOn(project, file, platform).filter(mustSucceed)) {
          for (const { written, path, certain } of readsIn(codeOf(record))) {
            const lack = lacking.get(path);
            if (!lack || isMade(path)) continue;
            // A test may count on getting no rows for a missing file, but hardly for a missing folder.
            if (!certain && lack === "missing" && project.files.has(parentOf(path))) continue;
            const fails = (certain || lack === "ignored") && !runsScripts;
            yield {
              rule: "tests/data-missing",
              at: placeIn(file, record, written),
              message: `${quote(written)} ${LACKS[lack].cause}, so the registry's run of this test ${fails ? "fails" : "is likely to fail"}`,
              help: LACKS[lack].cure,
              impact: fails ? undefined : "fragile",
            };
          }
        }
      }
    });
  },
});
