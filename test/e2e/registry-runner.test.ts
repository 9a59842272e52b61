import { expect, test } from "vitest";
import { RegistryRun } from "../../src/testing/sqllogic/registry-run.js";
import { tempDir } from "../support/files.js";
import { HARMLESS_FORMS, RUNNER_FORMS } from "../support/runner-forms.js";
import { runIn } from "../support/sqllogic.js";

/** The outcome of the last of some files. */
async function runFiles(context, texts, { strict = false, flavour = "c" } = {}) {
  const files = Object.fromEntries(texts.map((text, index) => [`test/sql/${index}.test`, text]));
  const [dir, registry] = [tempDir(files), new RegistryRun(strict)];
  context.onTestFinished(() => registry.end());
  const outcomes = [];
  for (const file of Object.keys(files)) outcomes.push(await runIn(context, dir, { file, registry, flavour }));
  return outcomes.at(-1);
}

test.for(Object.entries(RUNNER_FORMS))("%s is warned of, and fails a strict run", async ([, forms], context) => {
  const [text, advice, portable] = forms;
  const { failure, warnings } = await runFiles(context, [text]);
  expect({ failure, warnings }).toEqual({ warnings: [expect.stringContaining(advice)] });
  expect((await runFiles(context, [text], { strict: true })).status).toBe("failed");
  if (portable) {
    expect(await runFiles(context, [portable], { strict: true })).toMatchObject({ status: "passed", warnings: [] });
  }
});

test.for(Object.entries(HARMLESS_FORMS))("%s does not fail a strict run", async ([, text], context) => {
  const outcome = await runFiles(context, [text], { strict: true });
  expect(outcome).toMatchObject({ status: "passed", warnings: [expect.any(String)] });
});

test("C++ has another runner", async (context) => {
  const outcome = await runFiles(context, [RUNNER_FORMS["a variable in a row"][0]], { flavour: "cpp" });
  expect(outcome).toMatchObject({ status: "passed", warnings: [] });
});

test("a path that two files use is warned of, and fails a strict run only if they clash", async (context) => {
  const creates = "statement ok\nATTACH '__TEST_DIR__/both.db'; CREATE TABLE \"both\".t (n INT)\n";
  const overwrites = "statement ok\nCOPY (SELECT 1) TO '__TEST_DIR__/both.csv'\n";
  const warnings = [expect.stringContaining("test/sql/0.test uses `both.db` too")];
  expect(await runFiles(context, [creates, creates])).toMatchObject({ status: "passed", warnings });
  expect(await runFiles(context, [creates, creates], { strict: true })).toMatchObject({ status: "failed", warnings });
  expect((await runFiles(context, [overwrites, overwrites], { strict: true })).status).toBe("passed");
});
