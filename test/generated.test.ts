import { join } from "node:path";
import { expect, test } from "vitest";
import { descriptorSchema } from "../src/report/descriptor-schema.js";
import { rulesMarkdown } from "../src/report/rule-docs.js";
import { wrapReport } from "../src/support/wrap.js";
import { FIXTURES } from "./support/fixtures.js";
import { duckext } from "./support/run.js";
import { terminalPicture } from "./support/terminal-picture.js";

// `npm run generate` rewrites these files.

test("docs/rules.md is what the rules say", () => expect(rulesMarkdown()).toMatchFileSnapshot("../docs/rules.md"));

test("the JSON Schema is what the table of keys says", () =>
  expect(`${JSON.stringify(descriptorSchema(), null, 2)}\n`).toMatchFileSnapshot("../schemas/description.schema.json"));

test("the README's picture is what validate prints", () => {
  const env = { FORCE_COLOR: "1", NO_COLOR: undefined };
  const { stdout } = duckext(["validate", "description.yml", "--quiet"], { cwd: join(FIXTURES, "faulty"), env });
  return expect(
    terminalPicture(`$ duckext validate description.yml --quiet\n${wrapReport(stdout, 80)}`),
  ).toMatchFileSnapshot("../docs/report.svg");
});
