import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { main } from "../../src/cli/main.js";
import { PLACEHOLDER_DESCRIPTION } from "../../src/ecosystem/placeholders.js";
import { STARTERS } from "../../src/scaffold/starters.js";
import { tempDir, writeFiles } from "../support/files.js";
import { duckext, run } from "../support/run.js";
import { needs } from "../support/tools.js";
import { COMBINATIONS, readTree, scaffold, scaffoldOnDisk } from "./support.js";

const CSV = "docs/function_descriptions.csv";
const read = (dir, path) => readFileSync(join(dir, path), "utf8");

/** In this process, as there are many cases. */
async function add(dir, ...args) {
  const printed = { stdout: "", stderr: "" };
  const stream = (name) => ({ write: (text) => (printed[name] += text) });
  const status = await main(["add", ...args, "--dir", dir], { stdout: stream("stdout"), stderr: stream("stderr") });
  return { status, ...printed };
}

test("from a folder inside the project, it says what it wrote", () => {
  const dir = scaffoldOnDisk();
  expect(duckext(["add", "table", "pond_ducks"], { cwd: join(dir, "src") })).toMatchInlineSnapshot(`
    {
      "status": 0,
      "stderr": "",
      "stdout": "Added the table function pond_ducks:
      new      ../src/table_ducks.rs
      new      ../test/sql/table_ducks.test
      changed  ../src/lib.rs
      changed  ../docs/function_descriptions.csv

    It is working sample code to replace with your own. Also replace the TODO that describes it.
    ",
    }
  `);
  expect(read(dir, "src/table_ducks.rs")).toContain('const NAME: &str = "pond_ducks";');
});

test.for(COMBINATIONS.filter(({ starters }) => starters.length > 1))(
  "$template: adding the starters one by one gives what --with gives, with placeholders as descriptions",
  async ({ template, starters }) => {
    const dir = scaffoldOnDisk({ template });
    const whole = scaffold({ template, starters });
    const names = whole[CSV].match(/^pond_\w+/gm);
    for (let index = 1; index < starters.length; index++) {
      expect(await add(dir, starters[index], names[index])).toMatchObject({ status: 0, stderr: "" });
    }
    // The examples in these are the author's to choose.
    const {
      "README.md": readme,
      "description.yml": descriptor,
      "test/sql/pond.test": examples,
    } = scaffold({ template });
    const undescribed = (text) =>
      starters.slice(1).reduce((rest, kind) => {
        const { description } = STARTERS[kind];
        return rest.replace(`,"${description}",`, `,${description},`).replace(description, PLACEHOLDER_DESCRIPTION);
      }, text);
    expect(readTree(dir)).toEqual({
      ...Object.fromEntries(Object.entries(whole).map(([path, text]) => [path, undescribed(text)])),
      ...{ "README.md": readme, "description.yml": descriptor, "test/sql/pond.test": examples },
    });
  },
);

test("rustfmt has nothing to change, whatever the names' lengths and order", async (context) => {
  needs(context, "cargo");
  const dir = scaffoldOnDisk({ name: "p".repeat(64) });
  const long = [77, 78, 79, 80, 92, 93, 94, 95, 256].map((length) => `f${length}`.padEnd(length, "x"));
  for (const name of ["z", "a10", "a9", "a_b", "ab", "a", "_lead", "Mixed__Case_", "impl", ...long]) {
    expect((await add(dir, "scalar", name)).status).toBe(0);
  }
  expect(run("cargo", ["fmt", "--check"], { cwd: dir })).toMatchObject({ status: 0, stdout: "" });
});

test("--dry-run writes nothing", async () => {
  const dir = scaffoldOnDisk();
  expect((await add(dir, "macro", "pond_twice", "--dry-run")).stdout).toMatch(/^Would add.*macro_twice\.rs/s);
  expect(readTree(dir)).toEqual(scaffold());
});

test.for([
  [["scalar", "my-fn"], {}, "not a name that SQL takes unquoted"],
  [["scalar", "select"], {}, "SQL keyword"],
  [["aggregate", "sum"], {}, "`pond_sum`"],
  [["cast", "uuid"], {}, "built-in type"],
  [["table", "POND_GREET"], {}, "already has"],
  [["table", "pond_greet"], { [CSV]: "function\n" }, "already has"],
  [["table", "listed"], { [CSV]: 'description,function\r\n"a,\r\nb","listed"\r\n' }, "already has"],
  [["table", "mine"], { "src/deep/own.rs": 'con.register_table_function::<Own>("mine")' }, "already has"],
  [["scalar", "shout"], { "src/scalar_shout.rs": "// mine" }, "`src/scalar_shout.rs` exists"],
  [["scalar", "shout"], { "test/sql/scalar_shout.test": "# mine" }, "scalar_shout.test` exists"],
  [["collation", "pond_order"], {}, "no way to register a collation"],
  [["tabel", "pond_ducks"], {}, "Did you mean `table`?"],
])("%j with %j is refused, and nothing changes", async ([args, files, cause]) => {
  const dir = writeFiles(scaffoldOnDisk(), files);
  expect(await add(dir, ...args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  expect(readTree(dir)).toEqual({ ...scaffold(), ...files });
});

test("a column's name is free for a function, and a link back up is not followed", async () => {
  const dir = writeFiles(scaffoldOnDisk(), { "src/own.rs": 'const COLUMN_NAME: &str = "depth_m";' });
  symlinkSync(".", join(dir, "src/loop"));
  expect((await add(dir, "scalar", "depth_m")).status).toBe(0);
});

test.for([
  [{}, "not an extension's folder"],
  [
    { Makefile: "EXTENSION_NAME=pond\ninclude extension-ci-tools/makefiles/c_api_extensions/base.Makefile\n" },
    "Rust, C",
  ],
])("a folder with %j is refused", async ([files, cause]) => {
  const dir = tempDir(files);
  expect(await add(dir, "scalar", "shout")).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  expect(readTree(dir)).toEqual(files);
});

describe("files that the author has changed", () => {
  const library = scaffold()["src/lib.rs"];

  test.for(["rust", "c", "cpp"])("a %s project in CRLF gets no file in LF", async (template) => {
    const crlf = ([path, text]) => [path, path === "Makefile" ? text : text.replaceAll("\n", "\r\n")];
    const dir = tempDir(Object.fromEntries(Object.entries(scaffold({ template })).map(crlf)));
    expect((await add(dir, "table", "pond_scan")).status).toBe(0);
    const inLf = Object.entries(readTree(dir)).filter(([, text]) => /(?<!\r)\n/.test(text));
    expect(inLf.map(([path]) => path)).toEqual(["Makefile"]);
  });

  test.for([
    ["function;description\n", "pond_fit;TODO: say what this function does.\n"],
    ['function,description\na,"never closed\n', ""],
  ])("the CSV %j gets the row %j", async ([text, row]) => {
    const dir = tempDir({ ...scaffold(), [CSV]: text });
    await add(dir, "macro", "pond_fit");
    expect(read(dir, CSV)).toBe(text + row);
  });

  test("a BOM and CRLF are kept", async () => {
    const windows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    const plain = scaffoldOnDisk();
    const dir = writeFiles(scaffoldOnDisk(), { "src/lib.rs": windows(library), [CSV]: windows(scaffold()[CSV]) });
    for (const project of [plain, dir]) await add(project, "cast", "pond_hue");
    for (const path of ["src/lib.rs", CSV]) {
      expect(read(dir, path)).toMatch(/hue/);
      expect(read(dir, path)).toBe(windows(read(plain, path)));
    }
  });

  test.for([
    ["it has no `duckext:register` comment", Buffer.from(library.replace(/.*duckext:.*\n/g, ""))],
    ["it is saved as UTF-16", Buffer.from(`\ufeff${library}`, "utf16le")],
    ["it is saved as a legacy code page", Buffer.from(`// é\n${library}`, "latin1")],
  ])("the lines are printed when %s", async ([reason, bytes]) => {
    const dir = writeFiles(scaffoldOnDisk(), { "src/lib.rs": bytes });
    const { status, stdout } = await add(dir, "scalar", "shout");
    expect([status, stdout]).toEqual([0, expect.stringContaining(reason)]);
    expect(stdout).toMatch(/^ +mod scalar_shout;$.*^ +scalar_shout::register\(connection\)\?;$/ms);
    expect(readFileSync(join(dir, "src/lib.rs"))).toEqual(bytes);
    expect(read(dir, "src/scalar_shout.rs")).toContain('"shout"');
  });

  test("the row follows the CSV's own columns, and a missing CSV is made", async () => {
    const dir = writeFiles(scaffoldOnDisk(), { [CSV]: '"description",function,notes' });
    await add(dir, "scalar", "shout");
    expect(read(dir, CSV)).toBe('"description",function,notes\nTODO: say what this function does.,shout,\n');
    rmSync(join(dir, CSV));
    await add(dir, "scalar", "call_out");
    expect(read(dir, CSV)).toMatch(/^function,description,comment,example\ncall_out,.*\n$/);
  });
});

describe("a project that was not generated", () => {
  test.for([
    ["c", "src/extension.h", "bool register_scalar_shout("],
    ["cpp", "src/extension.hpp", "void RegisterScalarShout("],
  ])("in %s gets the header that the starter includes", async ([template, header, declaration]) => {
    const dir = scaffoldOnDisk({ template });
    rmSync(join(dir, "src"), { recursive: true });
    const { stdout, stderr } = await add(dir, "scalar", "shout");
    expect(read(dir, header)).toContain(declaration);
    expect(stdout).toContain(`extension.${template} was not edited, as it does not exist`);
    expect(stderr).toContain(`Include ${header}`);
  });

  test("in Rust is told that the starter needs quack-rs", async () => {
    const manifest = scaffold()["Cargo.toml"].replace(/^quack-rs.*/m, 'duckdb = "1"');
    const dir = writeFiles(scaffoldOnDisk(), { "Cargo.toml": manifest });
    expect((await add(dir, "scalar", "shout")).stderr).toContain("cargo add quack-rs");
  });
});
