import { expect, test } from "vitest";
import { projectFiles } from "../support/fixtures.js";
import { job, upgraded, WORKFLOW, workflowOf } from "./support.js";

const NEW = "v2.0-cyanoptera";
const withWorkflow = (text, options) => upgraded({ ...projectFiles("c"), [WORKFLOW]: text }, options);
const fetching = (release) => `  use:\n    steps:\n      - with: { name: my_ext-${release}-extension-linux_amd64 }\n`;

test.for([
  ["a release", [job("a", "v1.5.2")], [job("a", "v2.0.0", NEW)]],
  ["a line's branch", [job("a", "v1.4-andium", "main")], [job("a", "v2.0.0", NEW)]],
  ["quotes and comments", [job("a", "'v1.5.2' # v1.5.2")], [job("a", "'v2.0.0' # v1.5.2", NEW)]],
  [
    "a job on main, and one that keeps an older line",
    [job("next", "main", "main"), job("a", "v1.5.2"), job("lts", "v1.4.4"), job("up", "v1.4.4", "v1.4.4", "deploy")],
    [
      job("next", "main", "main"),
      job("a", "v2.0.0", NEW),
      job("lts", "v1.4.4"),
      job("up", "v1.4.4", "v1.4.4", "deploy"),
    ],
  ],
  [
    "a forgotten job of another workflow",
    [job("a", "v1.5.2"), job("tidy", "v1.3.2", "main", "code_quality")],
    [job("a", "v2.0.0", NEW), job("tidy", "v2.0.0", NEW, "code_quality")],
  ],
  ["an artifact's name", [job("a", "v1.5.2"), fetching("v1.5.2")], [job("a", "v2.0.0", NEW), fetching("v2.0.0")]],
  ["a job that is there already", [job("a", "v2.0.0", NEW), job("b", "v1.5.6")]],
  ["a later release", [job("a", "v2.0.1", NEW)]],
])("workflow pins: %s", async ([, before, after = before]) => {
  const { files, left } = await withWorkflow(workflowOf(...before));
  expect([files[WORKFLOW], left]).toEqual([workflowOf(...after), []]);
});

test("an older target moves the pins to its own line", async () => {
  const { files } = await withWorkflow(workflowOf(job("a", "v1.4.4", "v1.4.4")), { release: "v1.5.6" });
  expect(files[WORKFLOW]).toBe(workflowOf(job("a", "v1.5.6")));
});

test.for([
  ["pinned to a commit", job("a", "v1.5.2", "a1".repeat(20))],
  ["comes from a fork", job("a", "v1.5.2").replace("duckdb/ext", "myorg/ext")],
  ["not a plain value", job("a", `\${{ matrix.duckdb }}`)],
])("a job that is %s is left for a person", async ([reason, text]) => {
  const { files, left } = await withWorkflow(workflowOf(text));
  expect([files[WORKFLOW], left]).toEqual([workflowOf(text), [expect.stringMatching(`ci.yml:4 .*${reason}.*${NEW}`)]]);
});

test("a workflow that does not parse is named, unless it is all a comment", async () => {
  const text = workflowOf(job("a", "v1.5.2"));
  expect((await withWorkflow(text.replaceAll("  ", "\t"))).left).toEqual([
    expect.stringContaining("could not be read"),
  ]);
  expect((await withWorkflow(text.replace(/^/gm, "# "))).left).toEqual([]);
});

const submodule = (name, branch, owner = "duckdb") =>
  `[submodule "${name}"]\n\tpath = ${name}\n\turl = https://github.com/${owner}/${name}.git\n${branch ? `\tbranch = ${branch}\n` : ""}`;

test.for([
  [
    ["main", "main"],
    ["main", NEW],
  ],
  [
    ["v1.5-variegata", "v1.5.2"],
    [NEW, NEW],
  ],
  [
    [undefined, undefined],
    [undefined, NEW],
  ],
])(".gitmodules: the branches %j become %j", async (branches) => {
  const [before, after] = branches.map(
    ([own, tools]) => submodule("duckdb", own) + submodule("extension-ci-tools", tools),
  );
  expect((await upgraded({ ...projectFiles("c"), ".gitmodules": before })).files[".gitmodules"]).toBe(after);
});

test(".gitmodules: a fork keeps its branch, and a last line may lack its end", async () => {
  const fork = submodule("duckdb", "v1.5-variegata", "myorg");
  const before = fork + submodule("extension-ci-tools").trimEnd();
  const { files } = await upgraded({ ...projectFiles("c"), ".gitmodules": before });
  expect(files[".gitmodules"]).toBe(fork + submodule("extension-ci-tools", NEW).trimEnd());
});
