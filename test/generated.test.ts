import { expect, test } from "vitest";
import { descriptorSchema } from "../src/report/descriptor-schema.js";
import { rulesMarkdown } from "../src/report/rule-docs.js";

// `npm run generate` rewrites these files.

test("docs/rules.md is what the rules say", () => expect(rulesMarkdown()).toMatchFileSnapshot("../docs/rules.md"));

test("the JSON Schema is what the table of keys says", () =>
  expect(`${JSON.stringify(descriptorSchema(), null, 2)}\n`).toMatchFileSnapshot("../schemas/description.schema.json"));
