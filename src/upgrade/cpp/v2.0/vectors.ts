import {
  type CppRewrite,
  type Edit,
  inDuckdb,
  insert,
  methodToHelper,
  replace,
  replaceMatch,
  type Scene,
} from "../rewrite.js";
import { asFunction } from "../syntax/declarations.js";
import { asMember, type Call, type Node, part } from "../syntax/nodes.js";
import { movedMembers } from "./fields.js";

const ENTRY = /\b(?:\w+::)?unique_ptr<(?:duckdb::)?Vector>/;
const TAKES_ENTRIES = /StructVector::GetEntries/;
const MAKES_VECTOR = /make_uniq(?:ue)?<(?:duckdb::)?Vector>|new Vector\b/;

/** `*entry`, `entry->field` or `entry.get()`, without the pointer. */
export function entryEdits(use: Node): Edit[] {
  const member = asMember(use);
  if (!member) return [...replaceMatch(use, /^\*/, "duckext::Deref("), insert(use.endIndex, ")")];
  const { object, field, arrow } = member;
  const [open, end] = arrow ? ["", field.startIndex] : ["(&", use.parent?.endIndex ?? 0];
  return [
    insert(object.startIndex, `${open}duckext::Deref(`),
    { start: object.endIndex, end, text: arrow ? ")." : "))" },
  ];
}

export const structEntries: CppRewrite = {
  mends: "struct-entries",
  summary: "entries of struct vectors",
  before: `void Clear(vector<unique_ptr<Vector>> &entries) { entries[0]->SetValue(0, Value()); }
Vector &First(Vector &result) {
  auto &entries = StructVector::GetEntries(result);
  Clear(entries);
  return *entries[0];
}`,
  after: `void Clear(vector<duckext::StructChild> &entries) { duckext::Deref(entries[0]).SetValue(0, Value()); }
Vector &First(Vector &result) {
  auto &entries = StructVector::GetEntries(result);
  Clear(entries);
  return duckext::Deref(entries[0]);
}`,
  *find({ source, types, program }) {
    const isEntry = (node: Node | undefined): node is Node => types.of(node) === "StructChild";
    for (const node of source.nodes("pointer_expression")) {
      const entry = node.text.startsWith("*") ? part(node, "argument") : undefined;
      if (isEntry(entry)) yield entryEdits(node);
    }
    for (const { node, object, arrow, name } of source.members(/^/))
      if ((arrow || name === "get") && isEntry(object)) yield entryEdits(node);
    // A reference can only be to a struct's entries where the project makes no such pointer of its own.
    const borrowsAll = (): boolean => program.has(TAKES_ENTRIES) && !program.has(MAKES_VECTOR);
    // With an overload for each release's entries, the project has seen to it.
    const isOverloaded = (scope: Node): boolean =>
      (program
        .functions()
        .get(asFunction(scope)?.name ?? "")
        ?.filter(({ body }) => body).length ?? 0) > 1;
    for (const { node, value, isIndirect, scope } of source.variables()) {
      const type = part(node, "type");
      if (!type || !isIndirect || !ENTRY.test(type.text)) continue;
      if (types.of(value)?.includes("StructChild") || (borrowsAll() && !isOverloaded(scope)))
        yield replaceMatch(type, ENTRY, "duckext::StructChild");
    }
  },
};

export const executeWithNulls: CppRewrite = {
  mends: "execute-with-nulls",
  summary: "ExecuteWithNulls",
  before: `void Positive(DataChunk &args, Vector &result) {
  auto keep = [](int32_t x, ValidityMask &mask, idx_t row) { mask.Set(row, x > 0); return x; };
  UnaryExecutor::ExecuteWithNulls<int32_t, int32_t>(args.data[0], result, args.size(), keep);
}`,
  after: `void Positive(DataChunk &args, Vector &result) {
  auto keep = [](int32_t x, ValidityMask &mask, idx_t row) { mask.Set(row, x > 0); return x; };
  duckext::UnaryExecuteWithNulls<int32_t, int32_t>(args.data[0], result, args.size(), keep);
}`,
  find: ({ source }) =>
    source
      .calls(/^(?:Un|Bin|Tern)aryExecutor::ExecuteWithNulls$/)
      .map(({ callee, name }) => replaceMatch(callee, /^[^<]+/, `duckext::${name.replace("Executor::", "")}`)),
};

/** The count to pass on, or `""` for a chunk's column. Any other vector's count is for a person to tell. */
function countFor({ node, member }: Call, { source, types }: Scene): string | undefined {
  const column = member?.object.type === "subscript_expression" ? asMember(part(member.object, "argument")) : undefined;
  if (column && types.ownerOf(column) === "DataChunk") return "";
  const [chunk, state, result] = source.parametersAround(node);
  const isScalar = chunk?.type === "DataChunk" && state?.type === "ExpressionState";
  return isScalar && chunk.name && result?.name?.text === member?.object.text
    ? `, ${chunk.name.text}.size()`
    : undefined;
}

export const referenceValue: CppRewrite = {
  mends: "reference-value",
  summary: "constant vectors",
  before: `void One(DataChunk &args, ExpressionState &, Vector &result) { result.Reference(Value::INTEGER(1)); }
void Fill(DataChunk &output, const Value &value) { output.data[0].Reference(value); }`,
  after: `void One(DataChunk &args, ExpressionState &, Vector &result) { duckext::Reference(result, Value::INTEGER(1), args.size()); }
void Fill(DataChunk &output, const Value &value) { duckext::Reference(output.data[0], value); }`,
  *find(scene) {
    for (const call of scene.source.calls(/^Reference$/)) {
      const [value, more] = call.args;
      const count = value && !more && scene.types.of(value) === "Value" ? countFor(call, scene) : undefined;
      if (call.member && value && count !== undefined)
        yield [...methodToHelper(call.member, "Reference"), insert(value.endIndex, count)];
    }
  },
};

export const setCardinality: CppRewrite = {
  mends: "set-cardinality",
  summary: "SetChildCardinality",
  before: `void Start(DataChunk &output, idx_t rows) { output.SetCardinality(rows + 1); }
void Follow(DataChunk &output, DataChunk *input) { output.SetCardinality(*input); }
template <class T> void Either(DataChunk &output, T &size) { output.SetCardinality(size); }`,
  after: `void Start(DataChunk &output, idx_t rows) { output.SetChildCardinality(rows + 1); }
void Follow(DataChunk &output, DataChunk *input) { duckext::SetCardinality(output, *input); }
template <class T> void Either(DataChunk &output, T &size) { duckext::SetCardinality(output, size); }`,
  *find({ source, types, program }) {
    for (const { member, name, args } of source.calls(/^SetCardinality$/)) {
      if (!member || (program.declares(name) && types.ownerOf(member) !== "DataChunk")) continue;
      const isCount =
        args[0]?.type === "binary_expression" || /^(?:\w+_t|int|unsigned|long)$/.test(types.of(args[0]) ?? "");
      yield isCount && !program.keepsOlder
        ? [replace(member.field, "SetChildCardinality")]
        : methodToHelper(member, name);
    }
  },
};

export const typeAlias: CppRewrite = {
  mends: "type-alias",
  summary: "changes to types",
  before:
    'LogicalType Meters() { auto type = LogicalType(LogicalTypeId::DOUBLE); type.SetAlias("meters"); return type; }',
  after:
    'LogicalType Meters() { auto type = LogicalType(LogicalTypeId::DOUBLE); duckext::SetAlias(type, "meters"); return type; }',
  find: movedMembers(/^LogicalType\.Set(?:Alias|ExtensionInfo)$/),
};

export const finiteness: CppRewrite = {
  mends: "is-finite",
  summary: "Value::IsFinite",
  before: "bool Ends(date_t day) { return Date::IsFinite(day); }",
  after: "bool Ends(date_t day) { return Value::IsFinite<date_t>(day); }",
  *find({ source, program }) {
    for (const { callee, name } of source.calls(/^(?:Date|Timestamp)::IsFinite$/)) {
      const type = inDuckdb(`${name.split(":")[0]?.toLowerCase()}_t`, callee, source);
      if (program.resolve(callee).length === 0)
        yield [replace(callee, `${inDuckdb("Value", callee, source)}::IsFinite<${type}>`)];
    }
  },
};

export const fastMem: CppRewrite = {
  mends: "fast-mem",
  summary: "memcpy and its like",
  before: `#include "duckdb/common/fast_mem.hpp"
void Zero(char *text) { FastMemset(text, '0', 4); }`,
  after: `#include <cstring>
void Zero(char *text) { memset(text, '0', 4); }`,
  *find({ source, program }) {
    for (const node of source.nodes("preproc_include"))
      yield replaceMatch(node, /["<]duckdb\/common\/fast_mem\.hpp[">]/, "<cstring>");
    for (const { callee, name } of source.calls(/^FastMem(?:cpy|cmp|set)$/))
      if (!program.declares(name)) yield [replace(callee, name.replace("FastM", "m"))];
  },
};
