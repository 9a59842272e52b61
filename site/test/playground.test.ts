import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { expect } from "vitest";
import { tempDir } from "../../test/support/files.js";
import { DESCRIPTOR, projectFiles } from "../../test/support/fixtures.js";
import { duckext } from "../../test/support/run.js";
import { settled, test } from "./support/browser.js";
import { editorOf, paste, shownFindings, shownRules, textOf } from "./support/playground.js";

const LOWER_CASE = DESCRIPTOR.replace("license: MIT", "license: mit");
const linkTo = (json) => `playground.html#v1.${deflateRawSync(json).toString("base64url")}`;
const noticeOf = (page) => page.locator(".notice").textContent();

test("one button makes the changes of --fix, and undo takes them back", async ({ open }) => {
  const page = await open("playground.html");
  await settled(page);
  const sample = await textOf(page);
  const dir = tempDir({ "description.yml": sample });
  duckext(["validate", "description.yml", "--fix"], { cwd: dir });
  const fixed = readFileSync(join(dir, "description.yml"), "utf8");
  expect(fixed).not.toBe(sample);

  const button = page.getByRole("button", { name: "Apply fixes" });
  await button.click();
  await expect.poll(() => textOf(page)).toBe(fixed);
  await settled(page);
  expect(await button.isDisabled()).toBe(true);
  await editorOf(page).press("ControlOrMeta+z");
  expect(await textOf(page)).toBe(sample);
});

test("with the keyboard alone, a finding leads to its place and goes as the cure is typed", async ({ open }) => {
  const page = await open("playground.html");
  await paste(page, `# 🦆\n${LOWER_CASE}`);
  expect(await page.locator(".cm-lintRange-error").allTextContents()).toEqual(["mit"]);
  await editorOf(page).focus();
  for (const _ of ["Apply fixes", "the rule", "its place"]) await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.keyboard.type("MIT");
  await settled(page);
  expect(await textOf(page)).toBe(`# 🦆\n${DESCRIPTOR}`);
  expect(await page.locator(".report [role=status]").textContent()).toBe("No findings");
  expect(await page.locator(".cm-lintRange").count()).toBe(0);
});

test("Cargo.toml and the Makefile are checked against the descriptor", async ({ open }) => {
  const files = projectFiles("rust");
  const page = await open("playground.html");
  for (const name of ["description.yml", "Cargo.toml", "Makefile"]) await paste(page, files[name], name);
  expect(await shownRules(page)).toEqual([]);
  await paste(page, files["Cargo.toml"].replace("cdylib", "rlib"), "Cargo.toml");
  await paste(page, `${files.Makefile}tidy:\n    rm -rf build\n`, "Makefile");
  expect(await shownFindings(page)).toMatchObject([
    { rule: "cargo/crate-type", file: "Cargo.toml" },
    { rule: "make/syntax", file: "Makefile" },
  ]);
});

test("a link holds the files and the flags", async ({ open }) => {
  const page = await open("playground.html", { permissions: ["clipboard-read", "clipboard-write"] });
  await paste(page, `# Grüße, 鴨\n${LOWER_CASE}`);
  await page.getByRole("combobox", { name: "Count as errors" }).selectOption("registry");
  await page.getByLabel("DuckDB release").selectOption({ index: 1 });
  await page.getByRole("button", { name: "Copy link" }).click();
  await expect.poll(() => noticeOf(page)).toMatch(/is copied/);

  const other = await open(await page.evaluate(() => navigator.clipboard.readText()));
  await settled(other);
  expect(await textOf(other)).toBe(`# Grüße, 鴨\n${LOWER_CASE}`);
  expect(await other.getByLabel("DuckDB release").evaluate((select) => select.selectedIndex)).toBe(1);
  expect(await shownFindings(other)).toMatchObject([{ rule: "license/letter-case", severity: "warning" }]);
});

test("a look at a rule's page loses nothing, and that page's example opens here", async ({ open }) => {
  const page = await open("playground.html");
  await paste(page, `# Mine\n${LOWER_CASE}`);
  await page.locator(".finding .rule").click();
  await page.getByRole("heading", { name: "license/letter-case" }).waitFor();
  await page.goBack();
  await settled(page);
  expect(await textOf(page)).toBe(`# Mine\n${LOWER_CASE}`);

  const rule = await open("rules/cargo/crate-type.html");
  await rule.getByRole("link", { name: "Try this example" }).click();
  await settled(rule);
  expect(await shownRules(rule)).toEqual(["cargo/crate-type"]);
  expect(await textOf(rule, "Cargo.toml")).toContain("rlib");
});

test("coming back to a link keeps the edits made since", async ({ open }) => {
  const page = await open(linkTo(JSON.stringify({ texts: { "description.yml": LOWER_CASE } })));
  await paste(page, DESCRIPTOR);
  await page.getByRole("link", { name: "Others" }).click();
  await page.goBack();
  await page.getByRole("link", { name: "Rules", exact: true }).click();
  await page.getByRole("heading", { level: 1, name: "Rules" }).waitFor();
  await page.goBack();
  await settled(page);
  expect(await textOf(page)).toBe(DESCRIPTOR);
});

test("pasted markup stays text", async ({ open }) => {
  const markup = "`<b id=made>{{ 6 * 7 }}</b>`";
  const page = await open("playground.html");
  await paste(page, DESCRIPTOR.replace("license: MIT", `license: "${markup}"`));
  await page.locator(".cm-lint-marker").hover();
  expect(await page.locator(".cm-tooltip-lint").textContent()).toContain(markup);
  expect(await page.locator(".finding .message").textContent()).toContain(markup.slice(1, -1));
  expect(await page.locator("#made").count()).toBe(0);
});

test("input past the limits is refused, and what was there stays", async ({ open }) => {
  const page = await open("playground.html");
  await paste(page, DESCRIPTOR);
  await paste(page, `# ${"é".repeat(600_000)}`);
  expect(await noticeOf(page)).toMatch(/at most 1 MB/);
  expect(await textOf(page)).toBe(DESCRIPTOR);
  await paste(page, `extension: ${"[".repeat(5000)}`);
  expect(await shownRules(page)).toEqual(["yaml/unreadable"]);
});

test.for([
  ["is cut off", linkTo(JSON.stringify({ texts: { "description.yml": DESCRIPTOR } })).slice(0, -20), /damaged/],
  ["holds something else", linkTo("null"), /damaged/],
  ["stands for too much", linkTo(JSON.stringify({ texts: { Makefile: "a".repeat(2_000_000) } })), /too large/],
])("a link that %s says so", async ([, link, notice], { open }) => {
  const page = await open(link);
  await settled(page);
  expect(await noticeOf(page)).toMatch(notice);
});
