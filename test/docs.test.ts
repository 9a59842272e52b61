import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS } from "../src/cli/commands/index.js";
import * as library from "../src/index.js";
import { ROOT } from "./support/files.js";
import { projectDir, rulesOf } from "./support/fixtures.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(join(ROOT, path), "utf8");
const anchorsOf = (path) =>
  read(path)
    .match(/(?<=^#+ ).*/gm)
    .map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );

test.for(PAGES)("every link in %s leads somewhere", (page) => {
  const links = Array.from(read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g));
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the manual names every page, command and export", () => {
  const missingFrom = (page, names) => names.filter((name) => !read(page).includes(name));
  expect(missingFrom("README.md", PAGES.slice(1))).toEqual([]);
  expect(
    missingFrom(
      "docs/commands.md",
      COMMANDS.map(({ usage }) => `duckext ${usage.split(" ")[0]}`),
    ),
  ).toEqual([]);
  expect(missingFrom("docs/library.md", Object.keys(library))).toEqual([]);
});

test("the manual's config file is accepted, and takes effect", async () => {
  const config = /```yaml\n(rules:.*?)```/s.exec(read("docs/validation.md"))[1];
  expect(await rulesOf(projectDir("rust", { ".duckext.yml": config }))).toEqual(["profile/panic-unwind"]);
});
