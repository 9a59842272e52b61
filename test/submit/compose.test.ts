import { expect, test } from "vitest";
import { lineOf, NEWEST_LINE } from "../../src/ecosystem/releases.js";
import { Descriptor } from "../../src/project/descriptor.js";
import { composeFirst, composeUpdate } from "../../src/submit/compose.js";
import { goesBackwards } from "../../src/submit/regressions.js";
import { SourceFile } from "../../src/tree/source-file.js";
import { DESCRIPTOR, PINNED } from "../support/fixtures.js";
import { needs, python } from "../support/tools.js";

const COMMIT = "c0ffee".padEnd(40, "1");
const PIN = { lines: [NEWEST_LINE], commit: COMMIT };

const read = (text) => new Descriptor(new SourceFile("description.yml", "description.yml", Buffer.from(text)));
const update = (listed, own, pin = PIN) => composeUpdate(read(listed), read(own), pin);

const LISTED = `# Reviewed
extension:
    name: my_ext
    version: '0.1.0'  # bump with the tag
    description: Answers one question
    licence: MIT
    excluded_platforms: wasm_eh # until threads work
    maintainers:
        # the first one
        - myhandle # by mail
        - gone # left
repo:
    github: myorg/my-ext
    ref: ${PINNED} # v0.1.0
    andium: ${PINNED}
docs:
    hello_world: | # short
        SELECT 1; # not a comment
    extended_description: Kept.
redirect_from: old
`;

const OWN = `extension:
  name: "my_ext"
  version: 0.2.0
  description: Answers one question
  license: MIT
  maintainers:
    - second # the author's remark
    - myhandle
repo:
  github: myorg/my-ext
  ref: main
  andium: main
docs:
  hello_world: |
    SELECT 2;

    # text
`;

const UPDATED = `# Reviewed
extension:
    name: my_ext
    version: 0.2.0  # bump with the tag
    description: Answers one question
    license: MIT
    # until threads work
    # left
    maintainers:
      - second
        # the first one
      - myhandle # by mail
repo:
    github: myorg/my-ext
    ref: ${COMMIT} # v0.1.0
    andium: ${PINNED}
docs:
    hello_world: | # short
      SELECT 2;

      # text
    extended_description: Kept.
redirect_from: old
`;

test("an update takes the author's values, and keeps the registry's comments, other pins and docs", () => {
  const { text, warnings } = update(LISTED, OWN);
  expect(text).toBe(UPDATED);
  expect(warnings.map((warning) => warning.split("`")[1])).toEqual(["licence", "excluded_platforms", "andium"]);
});

test("the registry's mark and line ends stay, and the author's do not matter", () => {
  const windows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
  expect(update(windows(LISTED), OWN).text).toBe(windows(UPDATED));
  expect(update(LISTED, windows(OWN)).text).toBe(UPDATED);
  expect(composeFirst(read(windows(DESCRIPTOR)), PIN).text).toBe(DESCRIPTOR.replace(PINNED, COMMIT));
});

test.for(["", "docs:\n", "docs: {}\n", "docs: see the README\n"])("docs are added to a copy that ends in %j", (end) => {
  const listed = DESCRIPTOR.replace(/\ndocs:.*/s, end && `\n${end}`);
  expect(update(listed, DESCRIPTOR).text).toBe(DESCRIPTOR.replace(PINNED, COMMIT));
});

test("a new entry for an older line pins `ref` too, unless that is a hash already", () => {
  const pin = { lines: [lineOf("v1.4.5")], commit: COMMIT };
  expect(composeFirst(read(DESCRIPTOR), pin).text).toContain(`  ref: ${PINNED}\n  andium: ${COMMIT}\n`);
  expect(composeFirst(read(DESCRIPTOR.replace(PINNED, "main")), pin).text).toContain(
    `  ref: ${COMMIT}\n  andium: ${COMMIT}\n`,
  );
});

test("PyYAML reads the pin back as text, however `ref` was written and whatever the digits", (context) => {
  needs(context, "python");
  const commit = "0".padEnd(40, "1234567");
  const repos = ["\n  ref: main", "\n  ref:", "\n  github: a/b", "\n  ref: |\n    main", " {github: a/b, ref: 'main'}"];
  const texts = repos.map((repo) => composeFirst(read(`repo:${repo}`), { lines: [NEWEST_LINE], commit }).text);
  const script =
    "import json, sys, yaml\nprint(json.dumps([yaml.safe_load(t)['repo']['ref'] for t in json.load(sys.stdin)]))";
  expect(python(script, texts)).toEqual(repos.map(() => commit));
});

test("an edit that an alias would carry to another key is refused", () => {
  const listed = DESCRIPTOR.replace(PINNED, `&pin ${PINNED}\n  andium: *pin`);
  expect(() => update(listed, DESCRIPTOR)).toThrow("without changing something else");
});

test.for([
  ["0.10.0", "0.9.0", true],
  ["0.9.0", "0.10.0", false],
  ["1.0.0", "1.0.0-rc.1", true],
  ["2026020501", "2025120401", true],
  ["2026020501", "0.1.0", false],
  ["fedcba9", "abcdef0", false],
])("from %s to %s goes backwards: %s", ([before, after, backwards]) => {
  expect(goesBackwards(before, after)).toBe(backwards);
});
