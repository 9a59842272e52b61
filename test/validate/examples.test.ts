import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FIELD_IMPACTS } from "../../src/fields/problem.js";
import { RULES } from "../../src/validate/rules/index.js";
import { tempDir } from "../support/files.js";
import { DESCRIPTOR, findingsOf, projectFiles, withChanges } from "../support/fixtures.js";

/**
 * A file in `scenes/` sets up the examples that are told in words. It exports an object from rule id to
 * `(isBad, context) => path | [path, options]`.
 */
const SCENES = {};
for (const name of readdirSync(join(import.meta.dirname, "scenes"))) {
  Object.assign(SCENES, (await import(`./scenes/${name.replace(/\.ts$/, "")}.ts`)).default);
}

/** Puts `lines` in the place of `good`, or of the setting that `good` starts with, or else at the end. */
function putInto(text = "", good, lines) {
  const literal = (part) => part.replace(/[^\w\s]/g, "\\$&");
  const sameLines = new RegExp(`^([ \\t]*)${literal(good)}$`, "m");
  const sameSetting = new RegExp(`^([ \\t]*)${literal(/^[^:=]+[:=]/.exec(good)?.[0] ?? "\0")}.*(?:\\n\\1 .*)*`, "m");
  const place = [sameLines, sameSetting].find((pattern) => pattern.test(text));
  if (place) return text.replace(place, (_, indent) => lines.replace(/^/gm, indent));
  return good && text.includes(good) ? text.replace(good, () => lines) : `${text}${lines}\n`;
}

function setUp({ project, file = "description.yml", given = {}, good }, lines) {
  const files = project ? projectFiles(project) : { "description.yml": DESCRIPTOR };
  for (const [path, text] of Object.entries(given)) files[path] = putInto(files[path], text, text);
  return tempDir(withChanges(files, { [file]: lines === null ? null : putInto(files[file], good, lines) }));
}

test.for([...RULES])(
  "%s is raised by its bad example alone, and its good example is clean",
  async ([id, { example }], context) => {
    const raised = async (isBad) => {
      const input = example.described
        ? await SCENES[id](isBad, context)
        : setUp(example, isBad ? example.bad : example.good);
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
