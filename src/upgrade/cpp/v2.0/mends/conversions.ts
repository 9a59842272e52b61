import type { Mend, Site } from "../../compiler/mend.js";
import { mismatchesOf } from "../../compiler/mismatches.js";
import { type Edit, inDuckdb, insert, wrap } from "../../rewrite.js";
import { takenByReference } from "../../syntax/access.js";
import { asCall, childrenOf, isText, lastName, type Node } from "../../syntax/nodes.js";
import { partsOf, typeName } from "../../syntax/type-names.js";

/** A type with only what tells its conversions apart: `unordered_map<Identifier, Value, ...>` is `map<Identifier>`. */
function shapeOf(written: string): string {
  const type = typeName(written.replace(/\bduckext_compat::/g, "duckext::")).replace(
    /^remove_reference<(.*)>::type$/,
    "$1",
  );
  const [template, first = "", second = ""] = partsOf(type);
  if (template === "InsertionOrderPreservingMap") return `map<${second || "string"}>`;
  if (template === "child_list_t") return "vector<pair<Identifier>>";
  if (template === "initializer_list") return `vector<${shapeOf(first)}>`;
  return /^(?:vector|pair|map|set)$/.test(template ?? "") ? `${template}<${shapeOf(first)}>` : type;
}

/** From what a value is, and what its place wants. On DuckDB 1.5 each changes nothing. */
const HELPERS: Record<string, string> = {
  "Identifier string": "ToString",
  "vector<string> vector<Identifier>": "ToNames",
  "vector<Identifier> vector<string>": "ToStrings",
  "vector<pair<string>> vector<pair<Identifier>>": "ToChildList",
  "vector<pair<Identifier>> vector<pair<string>>": "ToStringPairs",
  "map<string> map<Identifier>": "ToNameMap",
  "map<Identifier> map<Identifier>": "ToNameMap",
  "map<Identifier> map<string>": "ToStringMap",
  "set<string> set<Identifier>": "ToNameSet",
  "Vector StringHeap": "HeapOf",
  "bool QueryParameters": "Streaming",
  "bool VectorAppendMode": "Growing",
  "TableIndex idx_t": "IndexNumber",
  "idx_t TableIndex": "TableIndexOf",
  "idx_t ProjectionIndex": "ColumnIndexOf",
};

/** Where the callee may change what it is given. */
const LENDERS: Record<string, string> = {
  "vector<Identifier> vector<string>": "LentAsStrings",
  "vector<string> vector<Identifier>": "LentAsNames",
  "AggregateInputData AggregateFinalizeInputData": "AsFinalizeInput",
  "Vector StringHeap": "HeapOf",
};

const CONVERTED = /^(?:(?:duckdb::)?Identifier|duckext::(?:Name|To\w+|Lent\w+)) ?[({]/;

function toName(value: Node, { program, source }: Site): Edit[] {
  const name = program.keepsOlder ? "duckext::Name" : inDuckdb("Identifier", value, source);
  // `Type variable(Identifier(name));` would declare a function.
  const isVexing = value.parent?.parent?.type === "init_declarator" && source.isArgumentList(value.parent);
  return isVexing ? [insert(value.startIndex, `${name} {`), insert(value.endIndex, "}")] : wrap(value, name);
}

/** A list in braces, or `make_pair`, hands what is wanted of it on to its parts. */
function partsWanted(value: Node, to: string, { program }: Site): [Node, string][] | undefined {
  const call = asCall(value);
  const items = /_list$/.test(value.type) ? childrenOf(value) : call?.name === "make_pair" ? call.args : undefined;
  const [template, inner = ""] = partsOf(to);
  const fields = program.fieldsOf(lastName(to)).map(({ type }) => shapeOf(type));
  const wantedAt = (at: number): string => {
    if (template === "pair") return at === 0 ? inner : "";
    return template === "map" ? `pair<${inner}>` : template ? inner : (fields[at] ?? "");
  };
  return items?.map((item, at) => [item, wantedAt(at)]);
}

function convert(value: Node, from: string | undefined, to: string, site: Site): Edit[] {
  const parts = partsWanted(value, to, site);
  if (parts) return parts.flatMap(([item, wanted]) => convert(item, undefined, wanted, site));
  if (isText(value) || CONVERTED.test(value.text)) return [];
  if (/^(?:Identifier|QualifiedName)$/.test(to) && (from ?? "string") === "string") return toName(value, site);
  const helper = HELPERS[`${from ?? "Identifier"} ${to}`];
  return helper ? wrap(value, `duckext::${helper}`) : [];
}

/** A name that a callee changes must be a string from the start, which `auto` then follows. */
function lend(value: Node, from: string, to: string, { source }: Site): Edit[] {
  const helper = LENDERS[`${from} ${to}`];
  if (helper) return CONVERTED.test(value.text) ? [] : wrap(value, `duckext::${helper}`);
  const variable = from === "Identifier" && to === "string" ? source.variableOf(value) : undefined;
  const isCopy = variable?.type === "auto" && !variable.isIndirect && variable.node.type === "declaration";
  return isCopy && variable.value ? wrap(variable.value, "duckext::ToString") : [];
}

const SIMPLE_UPDATE = /\(Vector ?\*, AggregateInputData ?&, [\w ]+, (?:data_ptr_t|unsigned char ?\*), [\w ]+\)/;

const TO_ARROW = /\(ClientContext ?&, const Vector ?&, Vector ?&, [\w ]+\)/;

export const conversions: Mend = {
  summary: "names and strings",
  *find(site) {
    for (const { value, from, to } of mismatchesOf(site)) {
      const [had, wanted] = [from && shapeOf(from), shapeOf(to)].map((type) =>
        type?.replace(/^(?:longunsignedint|unsignedlong|int)$/, "idx_t"),
      );
      const isChanged = /^(?!const ).*[^&]&$/.test(to) || takenByReference(value, site.program) === "yes";
      if (to.includes("ClusteredAggr") && SIMPLE_UPDATE.test(from ?? ""))
        return yield wrap(value, "duckext::SimpleUpdate");
      if (TO_ARROW.test(to) && !value.text.startsWith("duckext::"))
        return yield [insert(value.startIndex, "duckext::ToArrow<"), insert(value.endIndex, ">")];
      const edits = isChanged ? lend(value, had ?? "", wanted ?? "", site) : convert(value, had, wanted ?? "", site);
      if (edits.length > 0) return yield edits;
    }
  },
};
