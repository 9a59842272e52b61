import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { csvRecords } from "../../src/formats/csv.js";
import { generateScaffold, UserError, validate, validateFunctionName } from "../../src/index.js";
import { optionProblems } from "../../src/scaffold/checks.js";
import { tempDir } from "../support/files.js";
import { commitAll, run } from "../support/run.js";
import { needs } from "../support/tools.js";
import { COMBINATIONS, POND, scaffold, scaffoldOnDisk } from "./support.js";

const WORKFLOW = ".github/workflows/extension-ci.yml";
const documentedNames = (files) =>
  csvRecords(files["docs/function_descriptions.csv"])
    .slice(1)
    .map(([name]) => name);

async function complaints(dir) {
  const { targets } = await validate(dir);
  expect(targets).toHaveLength(1);
  return targets[0].findings;
}

test.for([
  { template: "rust", starters: ["scalar", "table", "aggregate", "cast", "macro"] },
  { template: "c" },
  { template: "cpp" },
])("the whole $template tree", async (options) => {
  const files = generateScaffold({ ...POND, ...options, excludedPlatforms: ["wasm_mvp", "wasm_eh"], year: 2026 });
  const tree = files.map(({ path, content }) => `======== ${path}\n${content}`).join("");
  await expect(tree).toMatchFileSnapshot(`snapshots/${options.template}.txt`);
});

test("the default project has the submission guide's eleven files, a README and a licence", () => {
  expect(Object.keys(scaffold())).toEqual(
    expect.arrayContaining([
      ...["Cargo.toml", "Makefile", "extension_config.cmake", "src/lib.rs", "src/wasm_lib.rs", "description.yml"],
      ...["test/sql/pond.test", WORKFLOW, ".gitmodules", ".gitignore", ".cargo/config.toml", "README.md", "LICENSE"],
    ]),
  );
});

describe.for(COMBINATIONS)("$template with $starters", (options) => {
  test("gives each starter a source file, a SQL test and a documented row", () => {
    const files = scaffold(options);
    const names = documentedNames(files);
    expect(names).toHaveLength(options.starters.length);
    for (const [index, kind] of options.starters.entries()) {
      const own = Object.keys(files).filter((path) => path.includes(`/${kind}_`));
      expect(own).toEqual([expect.stringMatching(/^src\//), expect.stringMatching(/^test\/sql\/.*\.test$/)]);
      for (const path of own) expect(files[path]).toContain(names[index]);
    }
    expect(Object.values(files).join("")).not.toMatch(/\{\{\w+\}\}/);
  });

  test("has no finding, before and after its first commit", async () => {
    const dir = scaffoldOnDisk(options);
    expect(await complaints(dir)).toEqual([]);
    commitAll(dir);
    expect(await complaints(dir)).toEqual([]);
  });
});

test("Rust leaves out MinGW, and the descriptor says why and how to keep it", () => {
  const files = scaffold();
  expect(files["description.yml"]).toMatch(
    /# For MinGW.*\n {2}# To build it.*\n {2}excluded_platforms: windows_amd64_mingw\n/,
  );
  expect(parse(files[WORKFLOW]).jobs.distribution.with.exclude_archs).toBe("windows_amd64_mingw");
});

test.for(["rust", "c", "cpp"])("an unpublished duckext writes a %s workflow without npx", (template) => {
  expect(scaffold({ template })[WORKFLOW]).not.toMatch(/npx|duckext/);
});

test.for([
  ["x86_64", "x86_64"],
  ["", ""],
])("with OSX_BUILD_ARCH=%s, the C project asks CMake for that processor", ([architecture, wanted], context) => {
  needs(context, "cmake");
  const [head] = scaffold({ template: "c" })["CMakeLists.txt"].split("project(");
  const cwd = tempDir({ "head.cmake": `${head}message("[\${CMAKE_OSX_ARCHITECTURES}]")` });
  const { stderr } = run("cmake", ["-P", "head.cmake"], { cwd, env: { OSX_BUILD_ARCH: architecture } });
  expect(stderr.trim()).toBe(`[${wanted}]`);
});

test.for([
  { excludedPlatforms: ["wasm_mvp", "wasm_eh", "wasm_threads"] },
  { version: "690bfc5" },
  { name: "two__underscores" },
  { name: "p".repeat(64) },
  { description: 'a: b # "c" {{ 🦆' },
  ...["Apache-2.0", "GPL-3.0-or-later", "BSD-2-Clause", "MIT OR Apache-2.0", "LicenseRef-Own"].map((license) => ({
    license,
  })),
])("%j validates in every template", async (options) => {
  for (const template of ["rust", "c", "cpp"]) {
    expect(await complaints(scaffoldOnDisk({ ...options, template })), template).toEqual([]);
  }
});

test.for(["rust", "c", "cpp"])("in %s, a description of several lines is kept, and warned of", async (template) => {
  const options = { template, description: 'a: b # "c"\n{{ 🦆' };
  const warning = [{ rule: "descriptor/multiline-description", severity: "warning" }];
  expect([optionProblems(options), await complaints(scaffoldOnDisk(options))]).toMatchObject([warning, warning]);
});

test("validate finds both placeholders", async () => {
  const findings = await complaints(scaffoldOnDisk({ maintainers: [], github: undefined }));
  expect(findings).toMatchObject(Array(2).fill({ rule: "descriptor/placeholder", severity: "warning" }));
});

test("a starter never gets the name of a built-in", () => {
  expect(validateFunctionName("geometric_mean").valid).toBe(false);
  expect(documentedNames(scaffold({ name: "geometric", starters: ["aggregate"] }))).toEqual(["geometric_aggregate"]);
});

test("a starter's test does not replace the extension's own", () => {
  const tests = Object.keys(scaffold({ name: "scalar_greet" })).filter((path) => path.endsWith(".test"));
  expect(tests).toEqual(["test/sql/scalar_greet.test", "test/sql/scalar_greet_fn.test"]);
});

describe("the licence", () => {
  test.for(["MIT", "BSD-3-Clause", "BSD-2-Clause", "ISC", "0BSD"])("%s names the year and the holder", (license) => {
    const text = scaffold({ license, year: 2031 }).LICENSE;
    expect(text.match(/^\s*Copyright.*/gm).map((line) => line.trim())).toEqual(["Copyright (c) 2031 example"]);
    expect(text).toMatch(/provided .*"AS IS"/i);
  });

  test("keeps the blanks that are part of its text", () => {
    expect(scaffold({ license: "Apache-2.0" }).LICENSE).toContain("Copyright [yyyy] [name of copyright owner]");
  });

  test("has a file for each part of an expression, marked where there is no text for it", () => {
    const files = scaffold({ license: "MIT OR Apache-2.0 WITH LLVM-exception" });
    expect(files["LICENSE-MIT"]).toContain("Permission is hereby granted");
    expect(files["LICENSE-Apache-2.0"]).toContain("Version 2.0, January 2004");
    expect(files["LICENSE-LLVM-exception"]).toMatch(/^TODO: .*LLVM-exception\.html\n$/);
  });
});

test.for([
  [{ name: undefined }, "no name"],
  [{ name: "my-ext" }, "hyphen"],
  [{ license: "BSL 1.1" }, "BSL 1.1"],
  [{ description: "a\0b" }, "not text"],
  [{ description: "\ud83e" }, "not text"],
  [{ template: "zig" }, "no template `zig`"],
  [{ starters: ["collation"] }, "cannot have a collation"],
])("the library refuses %j", ([options, cause]) => {
  expect(() => scaffold(options)).toThrow(UserError);
  expect(() => scaffold(options)).toThrow(cause);
});
