import { expect, test } from "vitest";
import { tempDir } from "../support/files.js";
import {
  DESCRIPTOR,
  descriptorFile,
  findingsOf,
  projectDir,
  projectFiles,
  rulesOf,
  withChanges,
} from "../support/fixtures.js";
import { seededRandom } from "../support/random.js";
import { run } from "../support/run.js";
import { needs, python } from "../support/tools.js";

const SAVED_AS = {
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "CR line ends": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "no last line end": (text) => Buffer.from(text.trimEnd()),
  "UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 with no BOM": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
};

const OPENS = `
import base64, io, json, sys, yaml
try: yaml.safe_load(io.TextIOWrapper(io.BytesIO(base64.b64decode(json.load(sys.stdin))), encoding="utf-8")); print("true")
except Exception: print("false")`;

test.for(Object.keys(SAVED_AS))(
  "a descriptor saved as %s is refused just when the registry refuses it",
  async (form, context) => {
    needs(context, "python");
    const bytes = SAVED_AS[form](DESCRIPTOR.replace("Answers", "Café"));
    const findings = await findingsOf(descriptorFile(bytes));
    const expected = { rule: "yaml/encoding", message: expect.stringContaining(form.split(" ")[0]) };
    expect(findings).toMatchObject(python(OPENS, bytes.toString("base64")) ? [] : [expected]);
  },
);

test.for(Object.keys(SAVED_AS))(
  "a Cargo.toml saved as %s is refused just when Cargo refuses it",
  async (form, context) => {
    needs(context, "cargo");
    const dir = projectDir("rust", { "Cargo.toml": SAVED_AS[form](`# Café\n${projectFiles("rust")["Cargo.toml"]}`) });
    const accepted =
      run("cargo", ["metadata", "--offline", "--no-deps", "--format-version=1"], { cwd: dir }).status === 0;
    const expected = { rule: "cargo/unreadable", message: expect.stringContaining(form.split(" ")[0]) };
    expect(await findingsOf(dir)).toMatchObject(accepted ? [] : [expected]);
  },
);

test.for(["rust", "c", "cpp"])(
  "a whole %s project with BOMs and CRLF gives the same findings at the same places",
  async (flavour) => {
    const files = withChanges(projectFiles(flavour), { "description.yml": ["name: my_ext", "name: other"] });
    const resaved = Object.entries(files).map(([path, text]) => [path, `\ufeff${text.replaceAll("\n", "\r\n")}`]);
    const places = async (dir) =>
      (await findingsOf(dir)).map(({ rule, line, column, message }) => [rule, line, column, message]);
    const expected = await places(tempDir(files));
    expect(expected.length).toBeGreaterThan(1);
    expect(await places(tempDir(Object.fromEntries(resaved)))).toEqual(expected);
  },
);

test("other scripts are text like any other", async () => {
  expect(await rulesOf(descriptorFile(["Answers one question", "日本語 Ελληνικά العربية 🦆"]))).toEqual([]);
  expect(await rulesOf(descriptorFile(["my_ext", "mу_ext"]))).toEqual(["name/pattern"]);
});

test.for([
  ["binary data", Buffer.from([0x7f, 0x45, 0x4c, 0x46, 0, 1, 2, 0, 0, 0xff]), /binary data/],
  ["more than 1 MB", `${DESCRIPTOR}${"#".repeat(1 << 20)}`, /larger than 1 MB/],
  ["deep nesting", `a: ${"[".repeat(500_000)}`, /100 levels/],
  [
    "an endless list",
    DESCRIPTOR.replace("wasm_eh", Array.from({ length: 100_000 }, (_, at) => `p${at}`).join(";")),
    /200 items/,
  ],
  ["a long run of spaces", DESCRIPTOR.replace("one question", `${" ".repeat(900_000)}a: b`), /stands inside a value/],
  ["an alias that holds itself", "a: &a [*a]", /contains itself/],
])("a descriptor of %s gets one finding that says so", async ([, content, cause]) => {
  expect(await findingsOf(descriptorFile(content))).toMatchObject([
    { severity: "error", message: expect.stringMatching(cause) },
  ]);
});

test("no damage to any file of a project makes validation throw", async () => {
  const { below, pick } = seededRandom(5);
  const JUNK = [
    "",
    "\n",
    "\t",
    ": ",
    "[",
    "{",
    '"',
    "'",
    "$(",
    "${",
    "#",
    "\\\n",
    "=",
    "- ",
    "*",
    "\0",
    "é",
    "()",
    "ifeq (",
  ];
  for (let round = 0; round < 300; round++) {
    const files = projectFiles(pick(["rust", "c", "cpp"]));
    for (const path of [pick(Object.keys(files)), pick(["description.yml", "Makefile"])]) {
      const at = below(files[path].length);
      files[path] = files[path].slice(0, at) + pick(JUNK) + files[path].slice(at + pick([0, 1, 5, 40]));
    }
    for (const { line, column, message, help } of await findingsOf(tempDir(files))) {
      expect(Math.min(line, column)).toBeGreaterThan(0);
      expect(message + help).not.toMatch(/undefined|\[object/);
    }
  }
});
