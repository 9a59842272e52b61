import { beforeEach, expect, test } from "vitest";
import { POND, readTree } from "../scaffold/support.js";
import { tempDir, writeFiles } from "../support/files.js";
import { withChanges } from "../support/fixtures.js";
import { commitAll, duckext } from "../support/run.js";
import { needs } from "../support/tools.js";
import { releasedGenerator } from "../upgrade/support.js";

beforeEach((context) => needs(context, "cmake"));

test("a C project of the first release is mended, built and tested, and later faults are listed", async (context) => {
  const cwd = tempDir((await releasedGenerator(context))({ ...POND, template: "c" }));
  commitAll(cwd);
  const first = duckext(["upgrade", "--debug"], { cwd });
  expect([first.status, first.stdout]).toEqual([0, expect.stringMatching(/^Changed 2 files.*Nothing is left/s)]);

  const mended = Object.fromEntries(Object.entries(readTree(cwd)).filter(([path]) => !path.startsWith("build/")));
  const upgradeWith = (path, change) => {
    writeFiles(cwd, { [path]: withChanges(mended, { [path]: change })[path] });
    return duckext(["upgrade", "--debug", "--allow-dirty"], { cwd });
  };
  const failing = upgradeWith("test/sql/pond.test", ["Hello", "Goodbye"]);
  expect([failing.status, failing.stdout]).toEqual([1, expect.stringMatching(/Left.*\n\ntest\/sql\/pond.test:7\n/)]);
  expect(failing.stdout).toContain("It failed before the upgrade too, on DuckDB v1.5.6");
  const broken = upgradeWith("src/extension.c", ["#include", "int broken = missing;\n#include"]);
  expect([broken.status, broken.stdout]).toEqual([
    1,
    expect.stringMatching(/\nsrc\/extension.c:\d+\n.*missing.*\n {2}cure: duckext knows none/),
  ]);
});
