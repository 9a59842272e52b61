import { definitionsOf } from "../../../project/cpp/definitions.js";
import { once } from "../../../support/once.js";
import { wholeLines } from "../../steps/edits.js";
import {
  type CppRewrite,
  inDuckdb,
  insert,
  methodToHelper,
  openHelper,
  replace,
  replaceMatch,
  toHelperType,
} from "../rewrite.js";
import { asCall, childrenOf, enclosing, templateArguments } from "../syntax/nodes.js";
import { typeName } from "../syntax/type-names.js";
import { movedMembers } from "./fields.js";

const MATERIALIZED = "MaterializedQueryResult";

export const queryResults: CppRewrite = {
  mends: "query-results",
  summary: "query results",
  before: `Value First(MaterializedQueryResult &result) { return result.types.empty() ? Value() : result.GetValue(0, 0); }
bool Next(QueryResult &result, unique_ptr<DataChunk> &chunk, ErrorData &error) { return result.TryFetch(chunk, error); }`,
  after: `Value First(duckext::MaterializedQueryResult &result) { return duckext::ResultTypes(result).empty() ? Value() : duckext::GetValue(result, 0, 0); }
bool Next(QueryResult &result, unique_ptr<DataChunk> &chunk, ErrorData &error) { return duckext::TryFetch(result, chunk, error); }`,
  *find(scene) {
    const { source, program } = scene;
    for (const { startIndex, text } of source.nodes("preproc_include")) {
      const { start, end } = wholeLines(source.code.file.at(startIndex));
      // On 1.5, duckdb.hpp brings it.
      if (/^#\s*include\s*["<]duckdb\/main\/materialized_query_result\.hpp[">]/.test(text)) {
        const line = source.code.file.text.slice(start, end);
        const isSpare = /#include ["<]duckdb\.hpp/.test(source.code.file.text) && !/\/[/*]/.test(line);
        yield [{ start, end, text: isSpare ? "" : line.replace(/duckdb\/\S+\.hpp/, "duckdb.hpp") }];
      }
    }
    if (definitionsOf(program.cpp).has(MATERIALIZED)) return;
    for (const call of source.calls(/^Cast$/)) {
      const { member, node } = call;
      if (member && typeName(templateArguments(call) ?? "") === MATERIALIZED)
        yield [openHelper(member, "AsMaterialized"), { start: member.object.endIndex, end: node.endIndex, text: ")" }];
    }
    yield* toHelperType(MATERIALIZED, source);
    yield* movedMembers(/^\w*QueryResult\.(?!GetValue)|^MaterializedQueryResult\.|^(?:Connection|PreparedStatement)\./)(
      scene,
    );
  },
};

export const constantExpression: CppRewrite = {
  mends: "constant-expression",
  summary: "constant expressions",
  before: `unique_ptr<ParsedExpression> One() { return make_uniq<ConstantExpression>(Value::INTEGER(1)); }
void Use(bool two) { auto chosen = two ? make_uniq_base<ParsedExpression, ConstantExpression>(2) : One(); chosen = One(); }`,
  after: `unique_ptr<ParsedExpression> One() { return duckext::Constant(Value::INTEGER(1)); }
void Use(bool two) { auto chosen = two ? duckext::Constant<ParsedExpression>(2) : One(); chosen = One(); }`,
  *find({ source, program }) {
    for (const call of program.declares("ConstantExpression") ? [] : source.calls(/^make_uniq(?:_base)?$/)) {
      const made = /^(ParsedExpression,)?ConstantExpression$/.exec(typeName(templateArguments(call) ?? ""));
      if (!made || /literal|\bConstantExpression\b/i.test(call.list.text)) continue;
      const base = made[1] ? `<${inDuckdb("ParsedExpression", call.callee, source)}>` : "";
      yield [replace(call.callee, `duckext::Constant${base}`)];
    }
  },
};

export const parserOptions: CppRewrite = {
  mends: "parser-options",
  summary: "options of parsers",
  before: `void Check(ClientContext &context, const string &sql) {
  Parser own(context.GetParserOptions());
  Parser plain;
  plain.ParseQuery(Parser::ParseExpressionList(sql)[0]->ToString());
}`,
  after: `void Check(ClientContext &context, const string &sql) {
  Parser own(duckext::ParserOptionsOf(context));
  Parser plain(duckext::DefaultParserOptions());
  plain.ParseQuery(Parser(duckext::DefaultParserOptions()).ParseExpressionList(sql)[0]->ToString());
}`,
  *find({ source, types, program }) {
    const defaults = "(duckext::DefaultParserOptions())";
    if (program.declares("Parser")) return;
    const parses = once(() => source.members(/^ParseQuery$/).some(({ object }) => types.of(object) === "Parser"));
    for (const { type, value, node, name } of source.variables()) {
      if (type !== "Parser" || !enclosing(node, "compound_statement") || !name) continue;
      const options = asCall(childrenOf(value)[0]);
      if (options?.member && options.name === "GetParserOptions")
        yield methodToHelper(options.member, "ParserOptionsOf");
      if (parses() && name.parent?.id === node.id) yield [insert(name.endIndex, defaults)];
    }
    for (const { callee, args } of source.calls(/^Parser::Parse(?:Expression|Order|Values|Column|GroupBy)List$/))
      if (args.length === 1) yield replaceMatch(callee, /::(?=\w+$)/, `${defaults}.`);
  },
};
