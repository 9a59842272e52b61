import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { appendFooter } from "../../src/binary/footer.js";
import { hostPlatform } from "../../src/binary/platform.js";
import { generateScaffold } from "../../src/scaffold/generate.js";
import { findTemplate, offeredKinds } from "../../src/scaffold/templates/index.js";
import { tempDir, writeFiles } from "./files.js";
import { duckext } from "./run.js";

/** The folder of a new project, with every starter that the template offers unless `starters` says otherwise. */
export function newProject(template, name, starters = offeredKinds(findTemplate(template))) {
  const files = generateScaffold({ name, template, starters });
  return tempDir(Object.fromEntries(files.map(({ path, content }) => [path, content])));
}

/** Makes `<name>.duckdb_extension` in `dir` out of a library, and gives its path. */
export function stampLibrary(library, dir, name, abi) {
  const file = `${name}.duckdb_extension`;
  const stamp = { ...abi, extensionVersion: "0.1.0", platform: hostPlatform() };
  return join(writeFiles(dir, { [file]: appendFooter(readFileSync(library), stamp) }), file);
}

/** Every test file passes and none is skipped; so do the descriptor's example and the harness's other checks. */
export function expectSqlTestsToPass(project, extension, release) {
  const { status, stdout, stderr } = duckext(["test", project, "--extension", extension, "--duckdb", release]);
  expect(status, `${stdout}\n${stderr}`).toBe(0);
  const fileCount = readdirSync(join(project, "test", "sql")).length;
  expect(stdout).toMatch(new RegExp(`^${release} +\\w+ +${fileCount} +0 +0( +ok)+$`, "m"));
}

/** The build commands of these tests are those of Linux. */
export function needsLinux(context) {
  if (process.platform !== "linux") context.skip("this build is written for Linux");
}
