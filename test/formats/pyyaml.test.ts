import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { YamlError } from "../../src/formats/yaml/nodes.js";
import { tryParseYaml } from "../../src/formats/yaml/parse.js";
import { decodeText } from "../../src/support/decode.js";
import { seededRandom } from "../support/random.js";
import { needs, python, REGISTRY } from "../support/tools.js";

// Opens each text as the registry does: UTF-8, in text mode.
const SAFE_LOAD = `
import io, json, sys, yaml
def plain(value):
    if isinstance(value, dict): return {"map": {key: plain(item) for key, item in value.items() if isinstance(key, str)}}
    if isinstance(value, list): return [plain(item) for item in value]
    return [type(value).__name__.replace("datetime", "date"), str(value)]
def load(text):
    try: return plain(yaml.safe_load(io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8")))
    except Exception: return "raises"
print(json.dumps([load(text) for text in json.load(sys.stdin)]))
`;

const PYTHON_TYPES = { null: "NoneType", timestamp: "date" };

function plain(node) {
  if (!node) return ["NoneType", "None"];
  if (node.kind === "scalar") return [PYTHON_TYPES[node.type] ?? node.type, node.printed];
  if (node.kind === "list") return node.items.map(plain);
  const named = [...node.entries].filter(([, { key }]) => key.type === "str" || key.type === "value");
  return { map: Object.fromEntries(named.map(([name, { value }]) => [name, plain(value)])) };
}

function expectAgreement(texts) {
  const expected = python(SAFE_LOAD, texts);
  texts.forEach((text, at) => {
    const document = tryParseYaml(decodeText(Buffer.from(text)).text);
    if (document instanceof YamlError && document.pastLimit) return;
    expect(document instanceof YamlError ? "raises" : plain(document.root), JSON.stringify(text)).toEqual(expected[at]);
  });
  return expected.filter((verdict) => verdict === "raises").length / texts.length;
}

const DESCRIPTOR = `# A comment
extension:
  name: my_ext
  description: Reads things,
    over two lines
  version: 0.1.0
  license: 'MIT'
  excluded_platforms: "wasm_mvp;wasm_eh"
  test_config: '{"a": "it''s"}'
  maintainers:
  - first
  - [second, {third: x}]

repo: &repo
  github: myorg/my-ext # why
  ref: 0123456
docs:
  <<: *repo
  hello_world: |
    SELECT 1;

      SELECT 2;
  extended_description: >-
    Folded
    text

    "here"
`;

const WORDS =
  `a b: 1e3 1234e56 y no On 12:30 0.20 1.0e+3 1.5e-7 .5 -0.0 0x1F 0x_ 0b11 1_000 089 0o7 +1 .inf 1:2:3.5 ~ null = <<
  2025-12-04 2025-13-04 2025-1-4 2024-02-29T1:02:03.50-05:30 [a](b) {a} *a &a !a !!str !!int !!map ! | > |- >+ |2 - ? : , [ ] { }
  # ' " \\ \\n \\x41 \\q % @ \` --- ... %YAML 1.1 é 日本 🦆`.split(/\s+/);
const SPACES = [
  " ",
  "  ",
  ": ",
  "- ",
  " #",
  "\t",
  "\n",
  "\n",
  "\n ",
  "\n  ",
  "\n    ",
  "\r\n",
  "\r",
  "\xa0",
  "\x7f",
  "\x85",
  "\u2028",
];
const ROUNDS = Number(process.env.DUCKEXT_FUZZ_ROUNDS ?? 3000);

test("each value is read as PyYAML reads it", (context) => {
  needs(context, "python");
  const odd = [
    "a:\tb",
    "a: b\t",
    "a: 1\na: 2",
    'a:\n  b: "c\nd"',
    "\ufeffa: b",
    "",
    "# only",
    `a: ${"w ".repeat(700)}x:#y z`,
  ];
  expect(expectAgreement([...odd, ...WORDS.map((word) => `a: ${word}\n`)])).toBeGreaterThan(0);
});

test("a mutated descriptor gets PyYAML's verdict and values", (context) => {
  needs(context, "python");
  const { below, pick } = seededRandom(1);
  const mutate = (text) => {
    const chars = [...text];
    chars.splice(below(chars.length), pick([0, 0, 1, 2, 9]), pick(["", pick(WORDS), pick(SPACES)]));
    return chars.join("");
  };
  const texts = Array.from({ length: ROUNDS }, () =>
    pick([mutate, (text) => mutate(mutate(mutate(text)))])(DESCRIPTOR),
  );
  const refused = expectAgreement(texts);
  expect(refused).toBeGreaterThan(0.2);
  expect(refused).toBeLessThan(0.8);
});

test("a jumble of YAML's punctuation gets PyYAML's verdict and values", (context) => {
  needs(context, "python");
  const { below, pick } = seededRandom(2);
  const jumble = () => Array.from({ length: 1 + below(7) }, () => pick(WORDS) + pick(["", ...SPACES])).join("");
  expect(
    expectAgreement(Array.from({ length: ROUNDS * 3 }, () => pick(["", "k: ", "k: [", "k: |\n "]) + jumble())),
  ).toBeLessThan(0.9);
});

test("every descriptor in the registry is read as PyYAML reads it", (context) => {
  needs(context, "python", "registry");
  const read = (name) => readFileSync(join(REGISTRY, "extensions", name, "description.yml"), "utf8");
  expect(expectAgreement(readdirSync(join(REGISTRY, "extensions")).map(read))).toBe(0);
});
