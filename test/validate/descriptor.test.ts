import { expect, test } from "vitest";
import { descriptorFile, findingsOf, PINNED, rulesOf } from "../support/fixtures.js";

const DESCRIPTION = "Answers one question";
const REF = `ref: ${PINNED}`;
const WASM = "wasm_mvp;wasm_eh;wasm_threads";

test.for([
  ["a tab after a colon", ["name: my", "name:\tmy"], 2, /tab/],
  ["a tab as indentation", ["  version", "\tversion"], 4, /tab/],
  ["a no-break space as indentation", ["  version", "\xa0\xa0version"], 4, /no-break space/],
  ["a no-break space after a colon", ["version: ", "version:\xa0"], 4, /no-break space/],
  ["a Markdown link", [DESCRIPTION, "[Ducks](https://example.com) for all"], 3, /Markdown link/],
  ["an unquoted colon", [DESCRIPTION, "Ducks: all of them"], 3, /`: ` stands inside/],
  ["a backtick", [DESCRIPTION, "`ducks` for all"], 3, /cannot start with `/],
  [
    "under-indented block text",
    ["    SELECT my_ext_answer();", "    SELECT 1;\n  SELECT 2;\n"],
    20,
    /not indented enough/,
  ],
  ["an unclosed quote", [DESCRIPTION, '"Ducks'], 3, /never closed/],
  ["a DEL character", [DESCRIPTION, "Du\x7fcks"], 3, /U\+007F/],
])("%s is named as the cause", async ([, change, line, cause]) => {
  expect(await findingsOf(descriptorFile(change))).toMatchObject([
    { rule: "yaml/syntax", line, message: expect.stringMatching(cause) },
  ]);
});

test.for([
  [[REF, "ref:"], ["repo/ref-invalid"]],
  [[REF, "ref: TODO"], ["repo/ref-invalid"]],
  [[REF, "ref: YOUR_COMMIT_HASH"], ["repo/ref-invalid"]],
  [[REF, `ref: "${"0".repeat(40)}"`], ["repo/ref-invalid"]],
  [[REF, `${REF}0`], ["repo/ref-invalid"]],
  [[REF, "ref: --upload-pack=x"], ["repo/ref-invalid"]],
  [[REF, REF.slice(0, -1)], ["repo/ref-abbreviated"]],
  [[REF, "ref: 1234e56"], ["repo/ref-abbreviated"]],
  [[REF, "ref: refs/tags/release"], ["repo/ref-tag"]],
  [[REF, "ref: feature/hash-join"], ["repo/ref-branch"]],
  [[REF, `${REF}\n  andium: abc1234`], ["repo/ref-abbreviated"]],
  [[REF, `${REF}\n  variegata: ${PINNED}\n  canonical_name: other`], []],
  [[REF, `${REF}\n  next_ref: ${PINNED}`], ["descriptor/misspelt-key"]],
  [[REF, `${REF}\n  vcpkg_commit: abc`], ["descriptor/misplaced-key"]],
  [["myorg/my-ext", "my-ext"], ["repo/github-format"]],
  [["myorg/my-ext", "git@github.com:myorg/my-ext.git"], ["repo/github-format"]],
  [["myorg/my-ext", "myorg/.."], ["repo/github-format"]],
  [
    ["0.1.0", "0.20"],
    ["version/read-as-number", "version/not-a-version"],
  ],
  [["0.1.0", "1.0"], ["version/not-a-version"]],
  [["0.1.0", "1234e56"], []],
  [["MIT", "[MIT, ISC]"], ["license/not-spdx"]],
  [["name: my_ext", "name: 42"], ["name/not-text"]],
  [
    ["name: my_ext", "nmae: my_ext"],
    ["descriptor/missing-key", "descriptor/misspelt-key"],
  ],
  [["excluded_platforms", "exclude_platforms"], ["descriptor/misspelt-key"]],
  [["excluded_platforms", "excludedPlatforms"], ["descriptor/misspelt-key"]],
  [["excluded_platforms", "__proto__"], ["descriptor/unknown-key"]],
  [[WASM, '""'], []],
  [[WASM, "[]"], []],
  [[WASM, `${WASM};`], []],
  [[WASM, ">\n    wasm_mvp;wasm_eh"], []],
  [["maintainers:\n    - myhandle", "maintainers: myhandle"], ["descriptor/maintainer"]],
  [["- myhandle", "- name: myhandle"], ["descriptor/maintainer"]],
  [
    [
      "cmake\n  license: MIT\n  excluded_platforms: wasm_mvp;wasm_eh;wasm_threads\n  requires_toolchains: rust;python3",
      "cargo\n  license: MIT",
    ],
    ["toolchain/missing"],
  ],
  [["license: MIT", "license: MIT\n  test_config: '{\"a\": 1,}'"], ["descriptor/test-config"]],
  [["license: MIT", 'license: MIT\n  test_config: |\n    {"a": "it\'s"}'], ["descriptor/test-config"]],
  ["- a list\n", ["descriptor/not-a-section"]],
  ["# only a comment\n", ["yaml/empty"]],
])("%j gives %j", async ([change, expected]) => expect(await rulesOf(descriptorFile(change))).toEqual(expected));

test("a line break in a list stops the registry's job, so it is an error under both presets", async () => {
  const findings = await findingsOf(descriptorFile([WASM, "|\n    wasm_mvp;\n    wasm_eh"]), { preset: "registry" });
  expect(findings).toMatchObject([{ rule: "platform/separator", severity: "error" }]);
});

test("a column counts code points, and points at the item at fault", async () => {
  const findings = await findingsOf(descriptorFile(["\n    - myhandle", " [🦆🦆, a_b]"]));
  expect(findings.map(({ line, column }) => [line, column])).toEqual([
    [10, 17],
    [10, 21],
  ]);
  expect(await findingsOf(descriptorFile(["wasm_eh", "wasm_e"]))).toMatchObject([{ line: 8, column: 32 }]);
});
