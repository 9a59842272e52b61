import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withoutFooter } from "../../src/binary/footer.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { descriptorFile, readFiles } from "../support/fixtures.js";
import { duckext } from "../support/run.js";
import { DOWNLOADS, needs } from "../support/tools.js";
import { WINDOWS_RELEASE, windowsDuckext, windowsPath, wine } from "../support/wine.js";

const withCrlf = (files) => Object.entries(files).map(([path, text]) => [path, text.replaceAll("\n", "\r\n")]);

test("an author's commands work under Windows Node, in a folder with a space and CRLF line ends", (context) => {
  needs(context, "wine", "windows-node", "windows-engine", "cmake", "x86_64-w64-mingw32-gcc");
  const parent = tempDir();
  const cwd = join(parent, "my proj");
  const succeed = (args, options = { cwd }) => {
    const { status, stdout, stderr } = windowsDuckext(args, options);
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };

  const flags = ["--name=pond", "--template=c", "--maintainer=myhandle", "--github=myorg/pond", "--no-git", "--yes"];
  expect(succeed(["new", "my proj", ...flags], { cwd: parent })).toContain('cd "my proj"');

  writeFiles(cwd, Object.fromEntries(withCrlf(readFiles(cwd))));
  succeed(["add", "table", "pond_ducks"]);
  const csv = "docs/function_descriptions.csv";
  writeFiles(cwd, { [csv]: readFiles(cwd)[csv].replace(/TODO[^,]*/, "Lists the ducks.") });
  const files = readFiles(cwd);
  expect(files["src/table_ducks.c"]).toContain("pond_ducks");
  expect(Object.keys(files).filter((path) => /(?<!\r)\n/.test(files[path]))).toEqual([]);

  writeFiles(cwd, { "description.yml": files["description.yml"].replace("license:", "licence:") });
  const [target] = JSON.parse(windowsDuckext(["validate", "my proj", "--format=json"], { cwd: parent }).stdout).targets;
  expect(target.findings).toMatchObject([{ rule: "descriptor/misspelt-key", file: "my proj/description.yml" }]);
  succeed(["validate", "--fix", "--strict"]);
  expect(readFiles(cwd)).toEqual(files);

  // There is no compiler under wine, so this machine makes the DLL.
  const built = duckext(["build", "--platform=windows_amd64"], { cwd });
  expect(built.status, built.stderr).toBe(0);
  writeFileSync(join(cwd, "pond.dll"), withoutFooter(readFileSync(join(cwd, built.stdout.trim().split("\n").at(-1)))));
  const file = "out\\pond.duckdb_extension";
  succeed(["package", "pond.dll", file]);
  expect(JSON.parse(succeed(["inspect", file, "--format=json"]))).toMatchObject({
    path: "out/pond.duckdb_extension",
    footer: { platform: "windows_amd64" },
    findings: [],
  });
  expect(succeed(["test", "--extension", file, "--duckdb", WINDOWS_RELEASE])).toContain(
    `Passed on DuckDB ${WINDOWS_RELEASE}`,
  );
});

test("validate reports to a stdout that Windows Node cannot examine", (context) => {
  needs(context, "wine", "windows-node");
  const args = [windowsPath(join(ROOT, "bin", "duckext.js")), "validate", windowsPath(descriptorFile())];
  expect(wine(DOWNLOADS["windows-node"], args)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("No findings"),
  });
});
