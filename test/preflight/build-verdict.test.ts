import { expect, test } from "vitest";
import { BuildFailed, Inconclusive } from "../../src/compile/job.js";
import { verdictOnBuild } from "../../src/preflight/build-verdict.js";
import { tempDir } from "../support/files.js";

const KNOWN = "The prebuilt DuckDB does not export `duckdb_re2`.";
const SUBMODULE = "The submodule `vendor/side` is not in this clone at the pinned commit.";

test.for([
  [Inconclusive, { message: "undefined reference to `duckdb_re2::RE2::~RE2()'" }, KNOWN],
  [BuildFailed, { message: "undefined reference to `side_open'" }, SUBMODULE],
  [Inconclusive, { message: "side.h: No such file or directory", column: 10 }, SUBMODULE],
])("with a submodule absent, the likeliest cause is given: %#", ([Failure, error, reason]) => {
  const root = tempDir();
  const stage = { project: { root }, exportDir: root, workTree: root, absentSubmodules: ["vendor/side"] };
  expect(verdictOnBuild(stage, new Failure(KNOWN, "", [error]))).toMatchObject({ status: "not checked", reason });
});
