import { lstatSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cppStep } from "../../../src/upgrade/cpp/index.js";
import { ROOT, tempDir } from "../../support/files.js";
import { projectFiles } from "../../support/fixtures.js";
import { commitAll, duckext, run } from "../../support/run.js";
import { job, WORKFLOW, workflowOf } from "../support.js";
import { HEADER, rewritten, SOURCE, sourceOf, upgradedCpp } from "./support.js";

const FIRST = "unique_ptr<FunctionData> Bind(ClientContext &c, TableFunctionBindInput &i,";
const LAST = "    vector<LogicalType> &t, vector<string> &names) {";
const BODY = "  names.push_back(name);\n  return nullptr;\n}";
const ENDS = "void End(DataChunk &c) { c.SetCardinality(1); }";
const eitherOf = (one, other) => `#ifdef _WIN32\n${one}\n#else\n${other}\n#endif`;

test.for([
  ["first", `${eitherOf(`static ${FIRST}`, FIRST)}\n${LAST}\n${BODY}`],
  ["last", `${FIRST}\n${eitherOf(LAST, LAST.replace("&t", "&types"))}\n${BODY}`],
])("a declaration whose %s line stands in both arms of a condition", async ([, code]) => {
  const expected = code.replaceAll("<string>", "<duckext::Name>").replace("push_back", "emplace_back");
  expect(await rewritten(code)).toBe(expected);
});

test("a rewrite that never ends costs only its own place, which is named", async () => {
  const endless = ({ project }) => {
    const at = project.files.get(SOURCE).find("again");
    return [{ summary: "more of it", edits: [{ at, text: "(again)" }] }];
  };
  const { files, left } = await upgradedCpp(
    { [SOURCE]: sourceOf(`${ENDS}\nint again;`) },
    { steps: [endless, cppStep] },
  );
  expect(files[SOURCE]).toContain("c.SetChildCardinality(1); }\nint again;");
  expect(left).toEqual([expect.stringMatching(/^src\/my_ext.cpp:4 .*more of it/)]);
});

test.for([
  ["bare CR", sourceOf(ENDS).replaceAll("\n", "\r")],
  ["NUL", `${sourceOf(ENDS)}// \0\n`],
  ["larger", sourceOf(ENDS) + "//\n".repeat(3_000_000)],
])("a source that cannot be read is named, and stays: %s", async ([cause, text]) => {
  const { plan, left } = await upgradedCpp({ "src/odd.cpp": text });
  expect(plan.changes).toEqual([]);
  expect(left).toEqual([expect.stringMatching(new RegExp(`^src/odd.cpp:1 This file was not upgraded.*${cause}`))]);
});

const WRITES = sourceOf("void Put(Vector &v) { FlatVector::GetData<int>(v)[0] = 1; }");

test.skipIf(process.platform === "win32")("a source that is a link is edited once, and stays a link", () => {
  const cwd = tempDir({ ...projectFiles("cpp"), [SOURCE]: projectFiles("cpp")[SOURCE] + WRITES, "shared/.keep": "" });
  renameSync(join(cwd, SOURCE), join(cwd, "shared/real.cpp"));
  symlinkSync("../shared/real.cpp", join(cwd, SOURCE));
  commitAll(cwd);
  expect(duckext(["upgrade", "--no-test"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("shared/real.cpp"),
  });
  expect(lstatSync(join(cwd, SOURCE)).isSymbolicLink()).toBe(true);
  const [, header] = /#include "(.*compat.*)"[\s\S]*duckext::GetData/.exec(readFileSync(join(cwd, SOURCE), "utf8"));
  expect(readFileSync(join(cwd, "src", header), "utf8")).toContain("GetDataMutable");
});

test.runIf(process.platform === "linux")("it works with 4 GB of address space", () => {
  const cwd = tempDir({ ...projectFiles("cpp"), "src/more.cpp": WRITES });
  const command = [process.execPath, join(ROOT, "bin", "duckext.js"), "upgrade", "--dry-run"];
  const result = run("sh", ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", ...command], { cwd });
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining("duckext::GetData") });
});

test("while a job builds for 1.4, no method that 1.4 lacks is called", async () => {
  const code = `${ENDS}\nvoid F(ScalarFunction &f) { f.stability = s; ScalarFunction g("g", {}, t, Unknown); }`;
  const workflow = workflowOf(job("new", "v1.5.6"), job("old", "v1.4.5", "v1.4-andium"));
  const { files } = await upgradedCpp({ [SOURCE]: sourceOf(code), [WORKFLOW]: workflow });
  expect(files[SOURCE]).toMatch(
    /duckext::SetCardinality\(c, 1\).*duckext::SetStabilityOf\(f, s\).*g = duckext::Fallible\(g\)/s,
  );
  expect(/#else.*#endif/s.exec(files[HEADER])[0]).not.toMatch(/\.Set(?:ChildCardinality|Fallible|Stability)/);
});
