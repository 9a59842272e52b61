import { join } from "node:path";
import { expect } from "vitest";
import { run } from "./run.js";
import { needs, venvTool } from "./tools.js";

/** Neither actionlint nor zizmor finds anything under `.github` of the repository in `dir`. */
export function expectSoundWorkflows(context, dir) {
  needs(context, "actionlint", "zizmor");
  expect(run(venvTool("actionlint"), [], { cwd: dir })).toEqual({ status: 0, stdout: "", stderr: "" });
  const flags = ["--offline", "--strict-collection", "--format=json"];
  const { status, stdout, stderr } = run(venvTool("zizmor"), [...flags, join(dir, ".github")]);
  const findings = JSON.parse(stdout || "[]").map(({ ident, locations }) => [ident, locations[0].symbolic.key]);
  expect([findings, status], stderr).toEqual([[], 0]);
}
