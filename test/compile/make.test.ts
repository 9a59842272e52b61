import { expect, test } from "vitest";
import { writeFiles } from "../support/files.js";
import { projectDir } from "../support/fixtures.js";
import { pathWith } from "../support/programs.js";
import { duckext } from "../support/run.js";

test("a build of all of DuckDB is announced with its time before make starts, and only the first time", (context) => {
  const cwd = projectDir("cpp", { Makefile: ["$(PROJ_DIR)extension_config.cmake", "$(shell cat which-config)"] });
  const env = { PATH: pathWith(context, { make: "echo make has started >&2" }) };
  const said = () => duckext(["build"], { cwd, env }).stderr.replace(/\s+/g, " ");
  expect(said()).toMatch(/builds all of DuckDB first, which takes roughly \d+ minutes.*make has started/);
  writeFiles(cwd, { "build/release/extension/my_ext/my_ext.duckdb_extension": "" });
  expect(said()).toMatch(/^Running `make release`, because [^.]* make has started/);
});
