import { type CppRewrite, inDuckdb, replace, wrap } from "../rewrite.js";
import { Slots } from "../syntax/slots.js";

/** From what an expression is, and what its place asks for. On 1.5 each changes nothing. */
const CONVERSIONS: Record<string, string> = {
  "string Identifier": "Identifier",
  "Identifier string": "duckext::ToString",
  "vector<string> vector<Identifier>": "duckext::ToNames",
  "vector<Identifier> vector<string>": "duckext::ToStrings",
  "vector<pair<string,LogicalType>> vector<pair<Identifier,LogicalType>>": "duckext::ToChildList",
  "vector<pair<string,Value>> vector<pair<Identifier,Value>>": "duckext::ToChildList",
};

export const identifiers: CppRewrite = {
  mends: "identifiers",
  summary: "names and strings",
  before: `LogicalType Describe(TableFunctionBindInput &input, const string &name) {
  ScalarFunctionSet set(name);
  vector<string> columns = input.input_table_names;
  child_list_t<LogicalType> fields;
  for (auto &option : input.named_parameters) {
    fields.push_back(make_pair(StringUtil::Lower(option.first), option.second.type()));
  }
  vector<pair<string, LogicalType>> outer {{name, LogicalType::STRUCT(fields)}};
  return LogicalType::STRUCT(outer);
}`,
  after: `LogicalType Describe(TableFunctionBindInput &input, const string &name) {
  ScalarFunctionSet set {Identifier(name)};
  vector<string> columns = duckext::ToStrings(input.input_table_names);
  child_list_t<LogicalType> fields;
  for (auto &option : input.named_parameters) {
    fields.push_back(make_pair(Identifier(StringUtil::Lower(duckext::ToString(option.first))), option.second.type()));
  }
  vector<pair<string, LogicalType>> outer {{name, LogicalType::STRUCT(fields)}};
  return LogicalType::STRUCT(duckext::ToChildList(outer));
}`,
  *find({ source, types, program }) {
    for (const [value, wanted] of new Slots(program, source, types).all()) {
      const conversion = /string|Identifier/.test(wanted ?? "") && CONVERSIONS[`${types.of(value)} ${wanted}`];
      if (!value || !conversion) continue;
      const name = conversion === "Identifier" ? inDuckdb(conversion, value, source) : conversion;
      const list = value.parent;
      // `Type variable(Identifier(name));` would declare a function.
      const isVexing = list?.type === "initializer_list" && source.isArgumentList(list) && list.namedChildCount === 1;
      yield isVexing && conversion === "Identifier" ? [replace(list, ` {${name}(${value.text})}`)] : wrap(value, name);
    }
  },
};
