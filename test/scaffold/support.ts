import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { generateScaffold } from "../../src/index.js";
import { offeredKinds, TEMPLATES } from "../../src/scaffold/templates/index.js";
import { tempDir } from "../support/files.js";
import { commitAll, git } from "../support/run.js";

export const POND = { name: "pond", maintainers: ["example"], github: "example/pond" };

/** Each template with each of its starters alone, and with all of them. */
export const COMBINATIONS = TEMPLATES.flatMap((template) => {
  const kinds = offeredKinds(template);
  return [...kinds.map((kind) => [kind]), kinds].map((starters) => ({ template: template.id, starters }));
});

/** From path to content. */
export const scaffold = (options = {}) =>
  Object.fromEntries(generateScaffold({ ...POND, ...options }).map(({ path, content }) => [path, content]));

export const scaffoldOnDisk = (options) => tempDir(scaffold(options));

/** From path to content, without `.git`. */
export function readTree(dir, encoding = "utf8") {
  const paths = readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll("\\", "/"))
    .filter((path) => !path.split("/").includes(".git"));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(dir, path), encoding)]));
}

/** The environment in which git has these settings. */
export function gitSettings(settings) {
  const entries = Object.entries(settings);
  const pairs = entries.flatMap(([key, value], index) => [
    [`GIT_CONFIG_KEY_${index}`, key],
    [`GIT_CONFIG_VALUE_${index}`, value],
  ]);
  return { GIT_CONFIG_COUNT: `${entries.length}`, ...Object.fromEntries(pairs) };
}

/** The environment in which git finds DuckDB's repositories in `dir`, so that no test reaches GitHub. */
export const githubAt = (dir) =>
  gitSettings({ [`url.${dir}/.insteadOf`]: "https://github.com/duckdb/", "protocol.file.allow": "always" });

/** A folder for `githubAt` with a small repository in the place of each of the template's submodules. */
export function localSubmodules(template, files = { "makefiles/marker": "" }) {
  const { submodules } = TEMPLATES.find(({ id }) => id === template);
  const inRepository = ({ path }) => Object.entries(files).map(([file, content]) => [`${path}.git/${file}`, content]);
  const dir = tempDir(Object.fromEntries(submodules.flatMap(inRepository)));
  for (const { path, branch, tag } of submodules) {
    const repository = join(dir, `${path}.git`);
    commitAll(repository);
    git(repository, ...(tag ? ["tag", tag] : ["branch", branch]));
    commitAll(repository, "Move past the pinned revision");
  }
  return dir;
}
