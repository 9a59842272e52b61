import { expect, test } from "vitest";
import { hostPlatform } from "../../src/binary/platform.js";
import { formatPreflight } from "../../src/cli/commands/preflight/print.js";
import { exclusionLine, matrixOf } from "../../src/preflight/matrix.js";
import { Descriptor } from "../../src/project/descriptor.js";
import { styleFor } from "../../src/support/style.js";
import { SourceFile } from "../../src/tree/source-file.js";
import { runChecks } from "../../src/validate/run.js";
import { tempDir } from "../support/files.js";
import { projectDir } from "../support/fixtures.js";
import { commitAll, duckext, git } from "../support/run.js";

const descriptorOf = (text) => new Descriptor(new SourceFile("description.yml", "description.yml", Buffer.from(text)));

test("the matrix is the registry's: pinned lines, exclusions and opt-ins", () => {
  const descriptor = descriptorOf(`extension:
  excluded_platforms: wasm_mvp;wasm_threads
  opt_in_platforms: windows_arm64
repo:
  ref: main
  andium: abc`);
  const matrix = matrixOf(descriptor, {});
  expect([...matrix.keys()][0]).toBe(hostPlatform());
  expect(matrix.get("windows_arm64")).toEqual(["v2.0.0", "v1.4.5"]);
  expect(matrix.has("wasm_mvp")).toBe(false);
  if (hostPlatform() !== "osx_amd64") expect(matrix.get("osx_amd64")).toEqual(["v1.4.5"]);
  expect([...matrixOf(descriptor, { platforms: ["wasm_mvp"] }).keys()]).toEqual([hostPlatform(), "wasm_mvp"]);
  expect(exclusionLine(descriptor, ["wasm_eh"])).toBe('excluded_platforms: "wasm_mvp;wasm_threads;wasm_eh"');
});

test("a project that excludes this machine is not built for it", () => {
  const descriptor = descriptorOf(`extension:\n  excluded_platforms: ${hostPlatform()}`);
  expect(matrixOf(descriptor, {}).has(hostPlatform())).toBe(false);
});

test("what cannot be rehearsed is refused, with the cure", () => {
  const dir = tempDir({ Makefile: "" });
  const refusal = (...args) => {
    const { status, stderr } = duckext(["preflight", ...args], { cwd: dir });
    expect(status).toBe(2);
    return stderr;
  };
  expect(refusal()).toContain("git init");
  git(dir, "init");
  expect(refusal()).toContain("no commit yet");
  commitAll(dir);
  expect(refusal("--ref=--force")).toContain("is not a commit");
  expect(refusal("--platform", "wasm_eh,osx_arm46")).toContain("Did you mean osx_arm64?");
});

test("the findings are wrapped, like the rest of the report", async () => {
  const validation = await runChecks([projectDir("c", { "description.yml": ["MIT", "Mine"] })], {});
  const report = formatPreflight(
    { commit: "a".repeat(40), notes: [], leftOut: [], rows: [], validation },
    styleFor({}),
    80,
  );
  expect(report).toContain("license/not-spdx");
  expect(report.split("\n").filter((line) => line.length > 80 && line.startsWith(" "))).toEqual([]);
});
