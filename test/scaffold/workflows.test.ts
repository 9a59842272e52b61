import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT } from "../support/files.js";
import { git } from "../support/run.js";
import { expectSoundWorkflows } from "../support/workflows.js";
import { scaffold, scaffoldOnDisk } from "./support.js";

const CI = ".github/workflows/extension-ci.yml";
const WEEKLY = ".github/workflows/duckdb-main.yml";

describe.for(["rust", "c", "cpp"])("the %s template", (template) => {
  const options = { template, excludedPlatforms: ["wasm_eh", "osx_arm64", "wasm_eh"] };
  const files = scaffold(options);

  test.for([CI, WEEKLY])("builds in %s what the descriptor describes", (path) => {
    const { extension } = parse(files["description.yml"]);
    const { uses, with: inputs } = parse(files[path]).jobs.distribution;
    expect(uses).toBe(
      `duckdb/extension-ci-tools/.github/workflows/_extension_distribution.yml@${inputs.ci_tools_version}`,
    );
    expect(extension.excluded_platforms).toBe("wasm_eh;osx_arm64");
    expect([inputs.extension_name, inputs.extra_toolchains, inputs.exclude_archs]).toEqual([
      "pond",
      extension.requires_toolchains,
      extension.excluded_platforms,
    ]);
  });

  test("builds every platform for a pull request, and DuckDB's main branch never", () => {
    expect(parse(files[CI]).jobs.distribution.with.reduced_ci_mode).toBe("disabled");
    const { on, jobs } = parse(files[WEEKLY]);
    expect([Object.keys(on), jobs.distribution.with.duckdb_version]).toEqual([
      ["schedule", "workflow_dispatch"],
      "main",
    ]);
  });

  test("passes actionlint and zizmor, which excuses only the pipeline's branch", (context) => {
    const dir = scaffoldOnDisk(options);
    git(dir, "init", "--quiet");
    expectSoundWorkflows(context, dir);
    const excused = Object.values(files).flatMap((text) => text.match(/.*zizmor: ignore.*/g) ?? []);
    expect(excused).toEqual(Array(2).fill(expect.stringContaining("uses: duckdb/extension-ci-tools/")));
  });
});

test("our own workflows pass actionlint and zizmor", (context) => expectSoundWorkflows(context, ROOT));

test("the templates use an action at the hash that Dependabot keeps in our own workflows", () => {
  const pinsIn = (folder) => git(ROOT, "grep", "--untracked", "-hoE", "actions/[a-z-]+@.*", "--", folder).split("\n");
  expect(pinsIn(".github")).toEqual(expect.arrayContaining(pinsIn("templates")));
});
