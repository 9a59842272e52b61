import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { breaksUpTo, cureFor } from "../../src/ecosystem/breaks/index.js";
import { CORE_HEADERS, VECTOR_HEADERS } from "../../src/ecosystem/breaks/v2.0/headers.js";
import { COMPAT_HEADER } from "../../src/ecosystem/cpp-build.js";
import { headerWith, helperNames } from "../../src/upgrade/cpp/header.js";
import { REWRITES } from "../../src/upgrade/cpp/index.js";
import { duckdbHeaders } from "../support/duckdb-sources.js";
import { tempDir } from "../support/files.js";
import { FIXTURES, readFiles } from "../support/fixtures.js";
import { duckext, run } from "../support/run.js";
import { needs } from "../support/tools.js";
import { SOURCE, upgradedCpp } from "../upgrade/cpp/support.js";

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

test("an extension with every mechanical kind passes on 1.5, fails on 2.0, and after upgrade passes on both", (context) => {
  needs(context, "cmake", "c++");
  const cwd = tempDir(readFiles(join(FIXTURES, "upgrade", "cpp")));
  const ends = (status, ...args) => {
    const result = duckext([...args, "--debug"], { cwd });
    expect(result.status, result.stdout + result.stderr).toBe(status);
    return result.stdout;
  };
  ends(0, "test", "--duckdb", OLD);
  ends(1, "test", "--duckdb", NEW);
  ends(0, "upgrade", "--allow-dirty");
  ends(0, "test", "--duckdb", OLD);
  expect(ends(0, "upgrade", "--allow-dirty", "--no-test")).toContain("There is no edit to make");
});

test("each name that the table of types knows of is converted so that both releases compile it", async (context) => {
  needs(context, "g++", "clang++", "python", "tar");
  const { dir } = await upgradedCpp({ [SOURCE]: readFileSync(join(FIXTURES, "upgrade", "names.cpp"), "utf8") });
  for (const compiler of ["g++", "clang++"])
    for (const release of [OLD, NEW]) expect.soft(compile(compiler, release, join(dir, SOURCE))).toEqual(CLEAN);
});

const INCLUDES = [
  "duckdb.hpp",
  "duckdb/catalog/default/default_functions.hpp",
  "duckdb/main/extension/extension_loader.hpp",
  "duckdb/parser/expression/constant_expression.hpp",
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
