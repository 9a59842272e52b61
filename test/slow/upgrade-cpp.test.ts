import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { breaksUpTo, cureFor } from "../../src/ecosystem/breaks/index.js";
import { GAINED_MEMBERS } from "../../src/ecosystem/breaks/v2.0/compared.js";
import { CORE_HEADERS, VECTOR_HEADERS } from "../../src/ecosystem/breaks/v2.0/headers.js";
import { COMPAT_HEADER } from "../../src/ecosystem/cpp-build.js";
import { ensureHeaders } from "../../src/engines/headers.js";
import { headerWith, helperNames } from "../../src/upgrade/cpp/header.js";
import { REWRITES } from "../../src/upgrade/cpp/index.js";
import { movedFields } from "../../src/upgrade/cpp/v2.0/members.js";
import { duckdbHeaders } from "../support/duckdb-sources.js";
import { tempDir } from "../support/files.js";
import { FIXTURES, projectFiles, readFiles } from "../support/fixtures.js";
import { duckext, run } from "../support/run.js";
import { needs } from "../support/tools.js";
import { SOURCE } from "../upgrade/cpp/support.js";

const [OLD, NEW] = ["v1.5.6", "v2.0.0"];
const BREAKS = breaksUpTo(NEW);
const CLEAN = { status: 0, stderr: "" };

/** In the standard that each release's build takes. */
function compile(compiler, release, path, cwd) {
  const flags = [release === OLD ? "-std=c++11" : "-std=c++17", ...(compiler === "g++" ? [] : ["-ferror-limit=0"])];
  const args = [...flags, "-fsyntax-only", "-w", `-I${duckdbHeaders(release)}`, path];
  const { status, stderr } = run(compiler, args, { cwd });
  return { status, stderr };
}

const fixture = (name) => readFiles(join(FIXTURES, "upgrade", name));

/** Runs a command on an unoptimised build, sees how it ends, and gives what it printed. */
const runnerIn =
  (cwd, env) =>
  (status, ...args) => {
    const { stdout, stderr, ...result } = duckext([...args, "--debug"], { cwd, env });
    expect(result.status, stdout + stderr).toBe(status);
    return stdout + stderr;
  };

test("an extension with every mechanical kind passes on 1.5, fails on 2.0, and after upgrade passes on both", (context) => {
  needs(context, "cmake", "c++");
  const ends = runnerIn(tempDir(fixture("cpp")));
  ends(0, "test", "--duckdb", OLD);
  ends(1, "test", "--duckdb", NEW);
  ends(0, "upgrade", "--allow-dirty");
  ends(0, "test", "--duckdb", OLD);
  expect(ends(0, "upgrade", "--allow-dirty", "--no-test")).toContain("There is no edit to make");
});

test.for(["g++", "clang++"])("what only %s can find is mended, and means the same on both releases", (CXX, context) => {
  needs(context, "cmake", CXX);
  const ends = runnerIn(tempDir(fixture("compiler")), { CXX });
  expect(ends(0, "upgrade", "--allow-dirty")).not.toContain("harms DuckDB");
  if (CXX === "g++") ends(0, "test", "--duckdb", OLD);
});

test("a mend that harms the previous release is taken back, and each leftover has its line and its cure", (context) => {
  needs(context, "cmake", "clang++");
  const code = `#include "duckdb.hpp"
using namespace duckdb;
string Good(Function &f) { return f.name; }
#if __has_include("duckdb/common/vector/flat_vector.hpp")
using Label = Identifier;
#else
struct Label { string substr(int) const; };
#endif
string Harmed(const Label &label) { return label.substr(1); }
bool Kind(TableFilter &filter) { return filter.filter_type == TableFilterType::IS_NULL; }
void Make(const string &name) { make_uniq<ScalarFunctionSet>(name, 1, 2); }
`;
  const cwd = tempDir({ ...projectFiles("cpp"), [SOURCE]: code });
  const output = runnerIn(cwd, { CXX: "clang++" })(1, "upgrade", "--allow-dirty");
  const upgraded = readFileSync(join(cwd, SOURCE), "utf8");
  expect(upgraded).toMatch(/return duckext::ToString\(f\.name\);.*return label\.substr.*TableFilterType::IS_NULL/s);
  const lineOf = (text) => upgraded.split("\n").findIndex((line) => line.includes(text)) + 1;
  const left = output.replace(/\s+/g, " ");
  expect(left).toMatch(new RegExp(`my_ext.cpp:${lineOf("Harmed")} no member named 'substr'.*?cure: Convert`));
  expect(left).toMatch(new RegExp(`my_ext.cpp:${lineOf("Kind")} .*?duckext::FilterRows`));
  expect(left).toMatch(new RegExp(`my_ext.cpp:${lineOf("Make")} no matching constructor`));
});

test("the helpers of each moved field compile on both releases", (context) => {
  needs(context, "clang++", "python", "tar");
  const fields = [...movedFields().values()].filter(
    ({ sections, owner }) => sections.length > 0 && GAINED_MEMBERS[owner],
  );
  const uses = fields.map(({ owner, reader, setter }, at) => {
    const write = setter ? `duckext::${setter}(object, std::move(duckext::${reader}(object)));` : "";
    return `void Use${at}(duckdb::${owner.replace("BaseScalar", "Scalar")} &object) { duckext::${reader}(object); ${/Stats/.test(setter) ? "" : write} }`;
  });
  const headers = new Set(fields.map(({ owner }) => GAINED_MEMBERS[owner].split(" ")[0]));
  const includes = [COMPAT_HEADER, ...headers].map((header) => `#include "${header}"`);
  const nodes = ["insert", "update", "delete", "merge"].map(
    (kind) => `duckdb/parser/query_node/${kind}_query_node.hpp`,
  );
  includes.push(...nodes.map((header) => `#if __has_include("${header}")\n#include "${header}"\n#endif`));
  const cwd = tempDir({ [COMPAT_HEADER]: headerWith(helperNames()), "all.cpp": [...includes, ...uses].join("\n") });
  for (const release of [OLD, NEW]) expect.soft(compile("clang++", release, "all.cpp", cwd)).toEqual(CLEAN);
});

test("the whole header compiles on 1.4, for a job that stays on it", (context) => {
  needs(context, "clang++");
  const cwd = tempDir({ [COMPAT_HEADER]: headerWith(helperNames()), "all.cpp": `#include "${COMPAT_HEADER}"` });
  const args = ["-std=c++11", "-fsyntax-only", "-w", `-I${ensureHeaders("v1.4.5", () => {})}/src/include`, "all.cpp"];
  expect(run("clang++", args, { cwd })).toMatchObject(CLEAN);
});

const INCLUDES = [
  "duckdb.hpp",
  "duckdb/catalog/default/default_functions.hpp",
  "duckdb/main/extension/extension_loader.hpp",
  "duckdb/parser/expression/constant_expression.hpp",
  "duckdb/parser/expression/function_expression.hpp",
  "duckdb/parser/tableref/basetableref.hpp",
  "duckdb/parser/parsed_data/create_macro_info.hpp",
  "duckdb/parser/parser.hpp",
  "duckdb/planner/expression/bound_function_expression.hpp",
];

/** Compiles all examples as one file. Their own includes are left out, as a removed header would end the run. */
function compileExamples(compiler, release, side) {
  const includes = [
    ...INCLUDES,
    side === "after" && COMPAT_HEADER,
    release === OLD ? "duckdb/common/fast_mem.hpp" : "duckdb/common/vector/struct_vector.hpp",
  ];
  const examples = REWRITES.map(
    (rewrite, at) =>
      `namespace duckdb { namespace n${at} {\n#line 1 "${rewrite.mends}"\n${rewrite[side].replace(/#include.*/, "")}\n}}`,
  );
  const cwd = tempDir({
    // GCC quotes a line only from a file of that name.
    ...Object.fromEntries(REWRITES.map((rewrite) => [rewrite.mends, rewrite[side]])),
    [COMPAT_HEADER]: headerWith(helperNames()),
    "all.cpp": [...includes.filter(Boolean).map((header) => `#include "${header}"`), ...examples].join("\n"),
  });
  return compile(compiler, release, "all.cpp", cwd);
}

test.for([
  ["g++", OLD, "before"],
  ["g++", OLD, "after"],
  ["g++", NEW, "after"],
  ["clang++", OLD, "after"],
  ["clang++", NEW, "after"],
])("%s compiles for %s each example %s its rewrite", ([compiler, release, side], context) => {
  needs(context, compiler, "python", "tar");
  expect(compileExamples(compiler, release, side)).toEqual(CLEAN);
});

test.for(["g++", "clang++"])(
  "%s refuses each example on 2.0, unless it is silent, and gets its cure",
  (compiler, context) => {
    needs(context, compiler, "python", "tar");
    const errors = compileExamples(compiler, NEW, "before").stderr.split(/^(?=\S+ error: )/m);
    for (const { mends } of REWRITES) {
      const { silent, cure } = BREAKS.get(mends);
      // An error inside a template stands in a header, and names the example in a note.
      const own = errors.filter((error) => new RegExp(`^${mends}:\\d+:\\d+:`, "m").test(error));
      const cures = own.map((error) => cureFor(error, NEW));
      if (silent) expect.soft(own, mends).toEqual([]);
      else expect.soft(cures, own.join("")).toContain(cure);
    }
  },
);

test("every header that brings one that duckdb.hpp dropped is known to", (context) => {
  needs(context, "python", "tar");
  const dir = duckdbHeaders(NEW);
  const paths = readdirSync(dir, { recursive: true }).filter((path) => path.endsWith(".hpp"));
  const includes = paths.map((path) => [
    path,
    readFileSync(join(dir, path), "utf8").match(/(?<=^#include ")[^"]+/gm) ?? [],
  ]);
  for (const { header, bringers } of [...VECTOR_HEADERS, ...CORE_HEADERS]) {
    const found = new Set([header]);
    for (const brought of found)
      for (const [path, included] of includes) if (included.includes(brought)) found.add(path);
    expect(paths).toContain(header);
    expect(
      [...found].filter((path) => path !== header && !bringers.test(path)),
      header,
    ).toEqual([]);
  }
});
