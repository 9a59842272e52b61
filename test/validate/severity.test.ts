import { expect, test } from "vitest";
import { findingsOf, projectDir, rulesOf } from "../support/fixtures.js";

test("a C API version counts in the crate, and not in an example beside it", async () => {
  const entry = '#[duckdb_entrypoint_c_api(ext_name = "my_ext", min_duckdb_version = "v9.0.0")]\nfn register() {}\n';
  expect(await rulesOf(projectDir("rust", { "src/lib.rs": entry }))).toEqual(["abi/not-a-c-api-version"]);
  expect(await rulesOf(projectDir("rust", { "examples/other.rs": entry }))).toEqual([]);
});

test("a missing lock file is a note, and an error under --locked", async () => {
  const locked = ["configure:", "CARGO_OVERRIDE_DUCKDB_RS_FLAG = --locked\nconfigure:"];
  expect(await findingsOf(projectDir("rust", { "Cargo.lock": null }))).toMatchObject([{ severity: "note" }]);
  expect(await findingsOf(projectDir("rust", { "Cargo.lock": null, Makefile: locked }))).toMatchObject([
    { severity: "error" },
  ]);
});
