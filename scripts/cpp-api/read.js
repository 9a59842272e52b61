// Reads the classes that a DuckDB release's headers declare.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Language, Parser } from "web-tree-sitter";

await Parser.init();
const parser = new Parser();
parser.setLanguage(await Language.load(createRequire(import.meta.url).resolve("tree-sitter-cpp/tree-sitter-cpp.wasm")));

const plain = (text) =>
  text
    .replace(/\b(?:duckdb|std)::|\b(?:static|inline|virtual|explicit|constexpr|mutable|typename)\b/g, "")
    .replace(/\s+/g, " ")
    .replace(/ ?([&*<>,]) ?/g, "$1")
    .trim();

/** From a declarator down to the name that it declares. */
function layersOf(node) {
  if (!node) return [];
  const inner = node.type === "reference_declarator" ? node.namedChild(0) : node.childForFieldName("declarator");
  return [node, ...layersOf(inner)];
}

function typeOf(node, layers = layersOf(node.childForFieldName("declarator"))) {
  const isConst = node.namedChildren.some(({ type, text }) => type === "type_qualifier" && text === "const");
  const marks = layers.map(({ type, text }) => (/reference|pointer/.test(type) ? /^(?:&&?|\*)/.exec(text)?.[0] : ""));
  return plain(`${isConst ? "const " : ""}${node.childForFieldName("type")?.text ?? ""}${marks.join("")}`);
}

function memberOf(node, access) {
  const layers = layersOf(node.childForFieldName("declarator"));
  const name = layers.at(-1)?.text;
  if (!/^\w+$/.test(name ?? "")) return [];
  const member = { name, type: typeOf(node, layers), isPublic: access === "public" };
  const call = layers.find(({ type }) => type === "function_declarator");
  if (!call) return [member];
  const trailing = call.namedChildren.find(({ type }) => type === "trailing_return_type");
  return [
    {
      ...member,
      ...(trailing && { type: plain(trailing.text.slice("->".length)) }),
      parameters: call.childForFieldName("parameters").namedChildren.map((each) => typeOf(each)),
      isConst: call.namedChildren.some(({ type }) => type === "type_qualifier"),
      isStatic: /^static\b/.test(node.text),
      isVirtual: /^virtual\b/.test(node.text),
      body: plain(node.childForFieldName("body")?.text ?? ""),
    },
  ];
}

function classOf(node, header) {
  let access = node.type === "class_specifier" ? "private" : "public";
  const members = node.childForFieldName("body").namedChildren.flatMap((child) => {
    if (child.type === "access_specifier") access = child.text;
    return memberOf(child.type === "template_declaration" ? child.lastNamedChild : child, access);
  });
  const clause = node.namedChildren.find(({ type }) => type === "base_class_clause");
  const bases = clause?.namedChildren.filter(({ type }) => type !== "access_specifier") ?? [];
  return { header, members, bases: bases.map(({ text }) => plain(text).replace(/<.*/, "")) };
}

/** `headers` are paths below `dir`. `classes` gives each name's `header`, `bases` and `members`. */
export function readApi(dir) {
  const headers = readdirSync(dir, { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /^duckdb\/.+\.hpp$/.test(path))
    .sort();
  const classes = new Map();
  for (const header of headers) {
    const text = readFileSync(join(dir, header), "utf8").replace(/\/\/.*|\bDUCKDB_API\b|\[\[[^\]]*\]\]/g, "");
    const tree = parser.parse(text);
    for (const node of tree.rootNode.descendantsOfType(["class_specifier", "struct_specifier"])) {
      const name = node.childForFieldName("name")?.text ?? "";
      const isOuter = node.parent.type !== "field_declaration";
      if (/^\w+$/.test(name) && isOuter && node.childForFieldName("body")) classes.set(name, classOf(node, header));
    }
    tree.delete();
  }
  return { headers, classes };
}

/** With those that the class inherits. */
export function membersOf({ classes }, name) {
  const { members = [], bases = [] } = classes.get(name) ?? {};
  return [...members, ...bases.filter((base) => base !== name).flatMap((base) => membersOf({ classes }, base))];
}
