import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { tempDir } from "../../test/support/files.js";
import { duckext } from "../../test/support/run.js";
import { needs, REGISTRY } from "../../test/support/tools.js";
import { settled, test } from "./support/browser.js";
import { editorOf, pasteOver, shownFindings } from "./support/playground.js";

test("for each of the registry's descriptors, the playground shows what the command finds", async ({ open, skip }) => {
  needs({ skip }, "registry");
  const entries = join(REGISTRY, "extensions");
  const paths = readdirSync(entries, { recursive: true }).filter((path) => path.endsWith("description.yml"));
  const texts = Object.fromEntries(paths.map((path) => [path, readFileSync(join(entries, path), "utf8")]));
  // Outside a checkout each stands alone, as it does when it is pasted.
  const { targets } = JSON.parse(duckext(["validate", "--format", "json", ...paths], { cwd: tempDir(texts) }).stdout);
  expect(targets.length).toBeGreaterThan(300);
  expect(targets.flatMap(({ findings }) => findings).length).toBeGreaterThan(100);

  const page = await open("playground.html");
  await settled(page);
  const editor = await editorOf(page).elementHandle();
  for (const [index, { path, findings }] of targets.entries()) {
    await editor.evaluate(pasteOver, texts[paths[index]]);
    await page.waitForFunction(() => document.querySelector('[aria-busy="false"]') !== null);
    const expected = findings.map((finding) => ({ ...finding, file: "description.yml" }));
    expect(await shownFindings(page), path).toEqual(expected);
  }
});
