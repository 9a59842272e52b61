import { expect, test } from "vitest";
import { parse } from "yaml";
import { seededRandom } from "../support/random.js";
import { mustRun } from "../support/run.js";
import { needs, python } from "../support/tools.js";
import { scaffold, scaffoldOnDisk } from "./support.js";

const AWKWARD = `a: b # "c" 'd' \\n $HOME $& \${{ x }} {{name}} */ \`\`\` <b>\nnext 🦆`;
const PIECES = [
  ...[":", ": ", " #", '"', "'", "\\", "$", "$'", "{{", "{{name}}", "*/", "\n", "\r\n", "\t", " ", "- ", "[", "|", ">"],
  ...["🦆", "鴨", "é", "\x7f", "\x85", "\xa0", "\u2028", "\ufeff", "`", "---", "%", "&a", "!", "=", "word", "1"],
];
const LOOK_LIKE_OTHER_TYPES = [
  "no",
  "y",
  "null",
  "~",
  "1e3",
  "0123456",
  "12:30",
  "0.20",
  "2026-01-02",
  "=",
  "<<",
  "On",
];

function descriptions() {
  const { below, pick } = seededRandom(2);
  const random = Array.from({ length: 150 }, () => Array.from({ length: 1 + below(6) }, () => pick(PIECES)).join(""));
  return [AWKWARD, ...LOOK_LIKE_OTHER_TYPES, ...random.filter((text) => text.trim() !== "")];
}

const READ_YAML = "import json, sys, yaml; print(json.dumps([yaml.safe_load(text) for text in json.load(sys.stdin)]))";

test("PyYAML and YAML 1.2 read any description back unchanged", (context) => {
  needs(context, "python");
  const texts = descriptions();
  const descriptors = texts.map((description) => scaffold({ description })["description.yml"]);
  for (const read of [python(READ_YAML, descriptors), descriptors.map((text) => parse(text))]) {
    expect(read.map(({ extension }) => extension.description)).toEqual(texts);
    expect(read.map(({ docs }) => docs.extended_description)).toEqual(texts);
  }
});

test("PyYAML reads a name, a version and a handle that look like other types as strings", (context) => {
  needs(context, "python");
  const files = scaffold({ name: "no", version: "1234e56", maintainers: ["007", "true"], ref: "1.10" });
  const [{ extension, repo }, { jobs }] = python(READ_YAML, [
    files["description.yml"],
    files[".github/workflows/extension-ci.yml"],
  ]);
  expect(extension).toMatchObject({ name: "no", version: "1234e56", maintainers: ["007", "true"] });
  expect([repo.ref, jobs.distribution.with.extension_name]).toEqual(["1.10", "no"]);
});

test.for([
  ["1.2.3", "1.2.3"],
  ["690bfc5", "0.0.0"],
])("Cargo reads the description back unchanged, with version %s", ([version, crateVersion], context) => {
  needs(context, "cargo");
  const description = AWKWARD + PIECES.join("");
  const cwd = scaffoldOnDisk({ description, version });
  // Without colour, Cargo strips control characters from what it prints.
  const args = ["metadata", "--no-deps", "--format-version=1", "--color=always"];
  const { packages } = JSON.parse(mustRun("cargo", args, { cwd }));
  expect(packages[0]).toMatchObject({ description, version: crateVersion });
});

test("the README shows plain text as it is, and fences what Markdown would take for markup", () => {
  expect(scaffold({ description: "Reads my_data, fast!" })["README.md"]).toContain("\n\nReads my_data, fast!\n\n");
  expect(scaffold({ description: AWKWARD })["README.md"]).toContain(`\n\n\`\`\`\`text\n${AWKWARD}\n\`\`\`\`\n\n`);
});

test.for([
  ["rust", ["Cargo.toml", "README.md", "description.yml"]],
  ["c", ["README.md", "description.yml"]],
  ["cpp", ["README.md", "description.yml"]],
])("in the %s template the description lands in no other file", ([template, expected]) => {
  const [plain, awkward] = [scaffold({ template }), scaffold({ template, description: AWKWARD })];
  expect(Object.keys(awkward).filter((path) => awkward[path] !== plain[path])).toEqual(expected);
});
