import { quote } from "../../../support/text.js";
import { defineCheck, type Example } from "../../check.js";
import { testFilesOf } from "./records.js";

const ASSERTION = /^[ \t]*(?:query\s|statement[ \t]+error\b)/m;
export const TEMPLATE_NAMES = ["quack", "waddle", "rusty_quack", "capi_quack"];
const TEMPLATE_REQUIRE = new RegExp(`^require +(${TEMPLATE_NAMES.join("|")})\\b`, "m");

export const inTest = (bad: string | null, good: string): Example => ({
  project: "c",
  file: "test/sql/my_ext.test",
  bad,
  good,
});
const QUERY = "query I\nSELECT my_ext_answer();\n----\n42";

export const sqlTests = defineCheck({
  needs: ["project"],
  rules: {
    "tests/missing": {
      impact: "fragile",
      summary: "With no SQL test, nothing in the registry's build ever loads the extension.",
      example: inTest(null, QUERY),
    },
    "tests/no-assertion": {
      impact: "fragile",
      summary: "No test has a `query` or a `statement error`, so a wrong answer passes.",
      example: inTest("statement ok\nSELECT my_ext_answer();", QUERY),
    },
    "tests/template-require": {
      impact: "fragile",
      summary: "A test still requires the template's extension, so it is skipped or fails.",
      example: inTest("require capi_quack", "require my_ext"),
    },
  },
  *run({ project }) {
    const { cutShort } = project.walk();
    const tests = testFilesOf(project);
    const help = `Add a record such as \`query I\`, the SQL, \`----\` and the answer`;
    if (!tests[0]) {
      if (cutShort || project.isOutOfSight("test/sql")) return;
      const path = `test/sql/${project.name ?? "basic"}.test`;
      const message = "There is no SQL test, so the registry publishes the extension without ever loading it.";
      yield {
        rule: "tests/missing",
        at: project.files.named("test/sql").at(),
        message,
        help: `${help}, in ${quote(path)}.`,
      };
    } else if (!tests.some(({ text, unread }) => unread || ASSERTION.test(text))) {
      yield {
        rule: "tests/no-assertion",
        at: tests[0].at(),
        message: "No test checks a result, so a wrong answer would pass.",
        help: `${help}.`,
      };
    }
    for (const test of tests) {
      const match = TEMPLATE_REQUIRE.exec(test.text);
      if (
        !match ||
        project.name === undefined ||
        match[1] === project.name ||
        test.text.includes(`require ${project.name}`)
      )
        continue;
      const message = `This test requires \`${match[1]}\`, a template's extension, so it never tests yours.`;
      yield {
        rule: "tests/template-require",
        at: test.at(match.index, match.index + match[0].length),
        message,
        help: `Write ${quote(`require ${project.name}`)}, or delete the file.`,
      };
    }
  },
});
