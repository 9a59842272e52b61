import { join } from "node:path";
import { expect } from "vitest";
import { tempDir } from "../../test/support/files.js";
import { readFiles } from "../../test/support/fixtures.js";
import { createDuckdbExt, duckext, mustRun } from "../../test/support/run.js";
import { needs, venvTool } from "../../test/support/tools.js";
import { settled, test } from "./support/browser.js";

const DESCRIPTION = 'Ponds: "deep" <b id=made>ones</b>, {{name}} & 鴨';
const LICENSE = "MIT OR Apache-2.0";

const downloadButton = (page) => page.getByRole("button", { name: "Download zip" });

test.for([
  ["rust", /^Rust/],
  ["c", /^C (?!\+)/],
  ["cpp", /^C\+\+/],
])("the %s zip holds the command's files, which pass validate", async ([template, language], { open, skip }) => {
  needs({ skip }, "python");
  const page = await open("new.html");
  const answers = {
    Name: "duck_pond",
    Description: DESCRIPTION,
    Maintainers: "@ada, grace",
    "GitHub repository": "ada/duck-pond",
    Version: "1.2.3",
    Licence: LICENSE,
  };
  for (const [label, text] of Object.entries(answers)) await page.getByLabel(label, { exact: true }).fill(text);
  await page.getByRole("radio", { name: language }).check();
  await page.getByRole("checkbox", { name: /^table/ }).check();
  await page.getByRole("checkbox", { name: "windows_amd64_mingw" }).check();
  await page.getByRole("checkbox", { name: "wasm_mvp" }).check();
  await settled(page);
  expect(await page.locator(".cm-content").textContent()).toContain("<b id=made>ones</b>");
  expect(await page.locator("#made").count()).toBe(0);
  await page.getByRole("button", { name: "LICENSE-MIT" }).click();
  expect(await page.locator(".cm-content").textContent()).toContain("Permission is hereby granted");

  const [download] = await Promise.all([page.waitForEvent("download"), downloadButton(page).click()]);
  expect(download.suggestedFilename()).toBe("duck_pond.zip");
  const [unpacked, generated] = [tempDir(), tempDir()];
  mustRun(venvTool("python"), ["-m", "zipfile", "--extract", await download.path(), unpacked]);
  const flags = `duck_pond --yes --no-git --template ${template} --with scalar,table --maintainer ada --maintainer grace
    --github ada/duck-pond --ext-version 1.2.3 --exclude-platforms windows_amd64_mingw,wasm_mvp`.split(/\s+/);
  createDuckdbExt([...flags, "--description", DESCRIPTION, "--license", LICENSE], { cwd: generated });
  expect(readFiles(unpacked)).toEqual(readFiles(generated));
  const { status, stdout } = duckext(["validate", join(unpacked, "duck_pond")]);
  expect(status, stdout).toBe(0);
});

test("an answer that the command refuses is explained at its field, and nothing can be downloaded", async ({
  open,
}) => {
  const page = await open("new.html");
  const name = page.getByLabel("Name", { exact: true });
  await name.fill("duck-pond");
  await settled(page);
  expect(await name.getAttribute("aria-invalid")).toBe("true");
  expect(await page.locator("#about-name").textContent()).toContain("duck_pond");
  expect(await downloadButton(page).isDisabled()).toBe(true);
  await name.fill("duck_pond");
  await settled(page);
  expect(await downloadButton(page).isDisabled()).toBe(false);
});
