import { expect, test } from "vitest";
import { checkPasted, fixPasted } from "../../src/browser/pasted.js";
import { PASTED_NAMES, REACHES, runsOnPasted } from "../../src/browser/reach.js";
import { NEWEST_LINE } from "../../src/ecosystem/releases.js";
import { withExample } from "../../src/report/example-files.js";
import { AREAS } from "../../src/report/rule-docs.js";
import { generateScaffold } from "../../src/scaffold/generate.js";
import { RULES } from "../../src/validate/rules/index.js";
import { DESCRIPTOR, PINNED, projectFiles } from "../support/fixtures.js";

const pasting = (files, names = PASTED_NAMES) => ({
  texts: Object.fromEntries(PASTED_NAMES.map((name) => [name, (names.includes(name) && files[name]) || ""])),
  duckdb: NEWEST_LINE.duckdb,
  preset: "recommended",
});
const raisedBy = (...what) => [...new Set(checkPasted(pasting(...what)).map(({ rule }) => rule))];

test.for([...RULES].filter(([id, { example }]) => runsOnPasted(id) && !example.described))(
  "%s is judged from the pasted files alone",
  ([id, { example }]) => {
    const faultless = example.project ? projectFiles(example.project) : { "description.yml": DESCRIPTOR };
    expect(raisedBy(withExample(faultless, example, "bad"))).toEqual([id]);
    expect(raisedBy(withExample(faultless, example, "good"))).toEqual([]);
  },
);

test.for(["rust", "c", "cpp"])("what was not pasted of a new %s project is not missed", (template) => {
  const made = generateScaffold({ name: "pond", template, maintainers: ["ada"], github: "ada/pond", ref: PINNED });
  const files = Object.fromEntries(made.map(({ path, content }) => [path, content]));
  for (const names of [["Cargo.toml"], ["Makefile"], ["Cargo.toml", "Makefile"]])
    expect(raisedBy(files, ["description.yml", ...names])).toEqual([]);
});

test("build files are read where build_directory puts them, and fixed there", async () => {
  const files = projectFiles("rust");
  const descriptor = files["description.yml"].replace("repo:\n", "repo:\n  build_directory: crates/ext\n");
  const manifest = files["Cargo.toml"].replace(/(?<=\[lib\]\nname = )"my_ext"/, '"other"');
  const pasted = pasting({ ...files, "description.yml": descriptor, "Cargo.toml": manifest });
  expect(checkPasted(pasted)).toMatchObject([{ rule: "cargo/lib-name", file: "Cargo.toml" }]);
  expect(await fixPasted(pasted)).toEqual({ texts: { ...pasted.texts, "Cargo.toml": files["Cargo.toml"] }, count: 1 });
});

test("Cargo's features are not judged without the Makefile, which may turn them on", () => {
  const files = withExample(projectFiles("rust"), RULES.get("cargo/loadable-extension").example, "bad");
  expect(raisedBy(files, ["description.yml", "Cargo.toml"])).toEqual([]);
});

test("offsets count a byte-order mark and both halves of an emoji", () => {
  const text = `\ufeff# 🦆\n${DESCRIPTOR.replace("license: MIT", "license: mit")}`;
  const [{ start, end }] = checkPasted(pasting({ "description.yml": text }));
  expect(text.slice(start, end)).toBe("mit");
});

test("rules that need more than the pasted files say what they need", () => {
  const ids = ["yaml/empty", "make/syntax", "make/missing", "repo/ref-not-found", "repo/not-public", "binary/cut-off"];
  const reaches = ["descriptor", "build-files", "repository", "history", "remote", "binary"];
  expect(ids.map((id) => REACHES.get(id))).toEqual(reaches);
});

test("every rule is in an area that the manual lists", () => {
  expect([...RULES.keys()].filter((id) => !(id.split("/")[0] in AREAS))).toEqual([]);
});
