import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FIELD_IMPACTS } from "../../src/fields/problem.js";
import { withExample } from "../../src/report/example-files.js";
import { RULES } from "../../src/validate/rules/index.js";
import { tempDir } from "../support/files.js";
import { DESCRIPTOR, findingsOf, projectFiles } from "../support/fixtures.js";

/**
 * A file in `scenes/` sets up the examples that are told in words. It exports an object from rule id to
 * `(isBad, context) => path | [path, options]`.
 */
const SCENES = {};
for (const name of readdirSync(join(import.meta.dirname, "scenes"))) {
  Object.assign(SCENES, (await import(`./scenes/${name.replace(/\.ts$/, "")}.ts`)).default);
}

const setUp = (example, side) =>
  tempDir(
    withExample(example.project ? projectFiles(example.project) : { "description.yml": DESCRIPTOR }, example, side),
  );

test.for([...RULES])(
  "%s is raised by its bad example alone, and its good example is clean",
  async ([id, { example }], context) => {
    const raised = async (isBad) => {
      const input = example.described ? await SCENES[id](isBad, context) : setUp(example, isBad ? "bad" : "good");
      const findings = await findingsOf(...[input].flat());
      for (const { message, help } of findings)
        expect(`${message} ${help}`).toMatch(/^(?!.*(?:undefined|\[object)).+\. .+[.?]$/);
      return [...new Set(findings.map(({ rule }) => rule))];
    };
    expect(await raised(true)).toEqual([id]);
    expect(await raised(false)).toEqual([]);
  },
);

test("every rule that a field check raises has its metadata", () => {
  expect(Object.keys(FIELD_IMPACTS).filter((id) => !RULES.has(id))).toEqual([]);
});
