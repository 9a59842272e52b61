import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, tempDir } from "../support/files.js";
import { mustRun } from "../support/run.js";
import { OUTSIDE_NPM, snapshotRepository } from "../support/snapshot.js";
import { needs } from "../support/tools.js";

test("the README's install from a git URL works with npm 12", (context) => {
  needs(context, "large-downloads");
  const [newer, prefix] = [tempDir(), tempDir()];
  mustRun("npm", ["install", "--prefix", newer, "node@24", "npm@12"], { cwd: newer, env: OUTSIDE_NPM });
  const env = { ...OUTSIDE_NPM, PATH: join(newer, "node_modules", ".bin") + delimiter + process.env.PATH };
  expect(mustRun("npm", ["--version"], { env })).toMatch(/^12\./);

  const [, flags] = /npm (install .*) git\+</.exec(readFileSync(join(ROOT, "README.md"), "utf8"));
  const url = `git+${pathToFileURL(snapshotRepository().dir)}`;
  mustRun("npm", [...flags.split(" "), "--prefix", prefix, url], { cwd: prefix, env });
  mustRun(join(prefix, "bin", "create-duckdb-ext"), ["pond", "--yes"], { cwd: prefix, env });
  expect(mustRun(join(prefix, "bin", "duckext"), ["validate", "pond"], { cwd: prefix, env })).toContain("0 errors");
});
