import { type Break, lostFields, lostMember, memberOf } from "../break.js";

const FILTERS = "(?:Constant|In|IsNull|IsNotNull|Optional|Dynamic|Struct|Conjunction(?:And|Or))Filter";
const FILTER_KINDS =
  "CONSTANT_COMPARISON|IS_NULL|IS_NOT_NULL|CONJUNCTION_(?:AND|OR)|STRUCT_EXTRACT|(?:OPTIONAL|IN|DYNAMIC)_FILTER";
const NAMED_OBJECTS = "(?:Create\\w*|Drop|Alter\\w*)Info|QualifiedName";
const BOUND_HELPERS = "Bound(?:Comparison|Between|Cast)Expression";
const FROM_STRUCT = /@ [:=] (?:duckdb::)?StructType::GetChildTypes\(|\bchild_list_t<\w+>[\s&]*@/;

export const queryBreaks = () =>
  ({
    "table-filters": {
      change: "every table filter is an `EXPRESSION_FILTER`",
      cure: "Let DuckDB run the filters: once the scan has filled its chunk, call `duckext::FilterRows(context, filters, chunk)`, and run `duckext upgrade` again to get that helper. For each filter it builds `filter.ToExpression(BoundReferenceExpression(type, column))` and runs `ExpressionExecutor::SelectExpression`, on both releases. Or turn `filter_pushdown` off. Do not take the `LEGACY_` names that the compiler offers: they compile, and the scan then ignores WHERE.",
      signs: [
        new RegExp(`\\bTableFilterType::(?:${FILTER_KINDS})\\b|\\bCast<(?:duckdb::)?${FILTERS}>`, "g"),
        memberOf("TableFilterSet", "filters"),
      ],
      error: new RegExp(
        `'${FILTERS}'|'TableFilterType'|'(?:const |class )*TableFilterSet'|named '(?:constant|comparison_type|Compare|TYPE)' in 'ConstantVector'`,
      ),
    },
    "bound-comparisons": {
      change: "a bound comparison, BETWEEN or cast is a function call",
      cure: "Test and read it with the static helpers, such as `BoundComparisonExpression::IsComparison` and `Left`.",
      signs: [
        new RegExp(
          `\\bExpressionClass::BOUND_(?:COMPARISON|BETWEEN|CAST)\\b|\\bCast<(?:duckdb::)?${BOUND_HELPERS}>`,
          "g",
        ),
      ],
      error: new RegExp(`'BOUND_(?:COMPARISON|BETWEEN|CAST)'|${lostMember(BOUND_HELPERS, "\\w+").source}`),
    },
    "parsed-fields": {
      change: "the fields of parsed expressions and table names are private",
      cure: "Use the getters, such as `FunctionName`, `GetArguments`, `GetLiteral`, `TargetType` and `GetQualifiedName`. Some give other types.",
      mechanical: true,
      ...lostFields(
        "(?:Function|Constant|Cast|ColumnRef|Star|Between|Subquery|Case|Window)Expression|BaseTableRef",
        "function_name|children|is_operator|distinct|filter|order_bys|catalog|schema|value|child|cast_type|try_cast|column_names|replace_list|relation_name|input|lower|upper|subquery|case_checks|else_expr|catalog_name|schema_name|table_name",
      ),
    },
    "expression-fields": {
      change: "the fields of expressions are private",
      cure: "Use the getters, such as `GetReturnType`, `GetAlias`, `BindInfo`, `GetChildren`, `Binding` and `Left`, or their `Mutable` forms.",
      mechanical: true,
      signs: [
        memberOf("(?:Bound\\w+|Parsed|Base)?Expression", "return_type|alias|type|expression_class"),
        memberOf(
          "(?:Bound(?:Function|Aggregate|ColumnRef|Constant|Reference)|(?:Bound)?(?:Conjunction|Operator)|Comparison|Star)Expression",
          "bind_info|children|function|binding|value|index|left|right|exclude_list",
        ),
      ],
      error: lostMember("\\w*Expression", "\\w+"),
    },
    "constant-expression": {
      change: "a `ConstantExpression` is not made from a `Value`",
      cure: "Call `ConstantExpression::FromValue`.",
      mechanical: true,
      signs: [/\bmake_uniq<(?:duckdb::)?ConstantExpression>\(\s*(?:duckdb::)?Value\b/g],
      error: /(?:deleted|no matching|ambiguous) .*'ConstantExpression/,
    },
    interrupted: {
      change: "`ClientContext` has `interrupt_state` in the place of `interrupted`",
      cure: "Call `IsInterrupted()`, `Interrupt()` or `ClearInterrupt()`. DuckDB 1.5.6 has them too.",
      mechanical: true,
      ...lostFields("ClientContext", "interrupted"),
    },
    "cte-query": {
      change: "a CTE holds a `query_node`, not a whole `query`",
      cure: "Write `query_node` for `query->node`.",
      mechanical: true,
      ...lostFields("CommonTableExpressionInfo", "query"),
    },
    "send-query": {
      change: "a `Connection` has no `SendQuery` or `PendingQuery`",
      cure: "Call `Query`, which reads the whole result, or `Submit`, which does not wait for it.",
      error: lostMember("Connection|ClientContext|PreparedStatement", "SendQuery|PendingQuery"),
    },
    "query-results": {
      change: "a query gives a plain `QueryResult`, whose fields are private",
      cure: "Use `QueryResult` with `GetTypes`, `GetNames`, `TryFetchOrError` and `Collection()`. In a loop use `Collection().GetRows()`, as its `GetValue` builds every row at each call.",
      mechanical: true,
      signs: [
        /(?<![\w:]|class )(?:duckdb::)?(?:MaterializedQueryResult|StreamQueryResult|PendingQueryResult)\b/g,
        memberOf("QueryResult", "types|names"),
      ],
      error: new RegExp(
        `(?:Materialized|Stream|Pending)QueryResult'|_query_result\\.hpp|${lostMember("(?:Base)?QueryResult|Connection", "\\w+").source}`,
      ),
    },
    "parser-options": {
      change: "a `Parser` needs a context or options",
      cure: "Write `Parser parser(context)`, or `Parser::GetBuiltinParser()`. `ParseExpressionList` is no longer static.",
      mechanical: true,
      signs: [
        /\bParser \w+\(\w+(?:\.|->)GetParserOptions\(\)\)|(?<![\w:])(?:duckdb::)?Parser::ParseExpressionList\(/g,
        { use: /\b(\w+)\.ParseQuery\(/g, declared: /(?<![\w:])(?:duckdb::)?Parser @$/ },
      ],
      error: /GetParserOptions|no matching .*'Parser(?:'|::Parser)|without (?:an )?object[\s\S]*Parser::Parse/,
    },
    "catalog-names": {
      change: "a catalog object's name, schema and catalog are one `QualifiedName`",
      cure: "Use `GetQualifiedName()`, a getter such as `GetTableName`, or a setter such as `SetSchema`. DuckDB 1.5.6 has most of them too.",
      mechanical: true,
      signs: [memberOf(NAMED_OBJECTS, "catalog|schema")],
      error: lostMember(NAMED_OBJECTS, "catalog|schema|name|table|view_name|index_name"),
    },
    "directory-exists": {
      change: "COPY asks the file system whether its target is a directory",
      cure: "Override `DirectoryExists` in your `FileSystem`. Where it has no directories, return false.",
      silent: true,
      mechanical: true,
      error: /DirectoryExists is not implemented/,
    },
    "compression-file-system": {
      change: "`RegisterSubSystem` takes no compression type",
      cure: "Call or override `RegisterCompressionFilesystem`, which takes a `CompressedFileSystem` alone.",
      mechanical: true,
      signs: [/\((?<=\bRegisterSubSystem\()\s*(?:duckdb::)?FileCompressionType\b[^;{]{0,200}override/g],
      error: /RegisterSubSystem\(FileCompressionType/,
    },
    "core-headers": {
      change: "`duckdb.hpp` brings fewer of DuckDB's headers",
      cure: "Include the header that defines the class, such as `duckdb/catalog/catalog.hpp`.",
      mechanical: true,
      error:
        /(?:incomplete type|undeclared identifier) '(?:const |class )*(?:Catalog|ExpressionExecutor|ExpressionIterator|Logger|LogManager|BufferManager|AttachedDatabase|DatabaseManager|LogicalOperator|RandomEngine)'|'(?:ExpressionExecutor|ExpressionIterator|Logger|DUCKDB_LOG\w*)' (?:has not been|was not) declared/,
    },
    "name-case": {
      change: "the name of a struct's field is an `Identifier`, so comparing it ignores case",
      cure: "To heed case as before, compare its `GetIdentifierName()`.",
      silent: true,
      mechanical: true,
      signs: [
        { use: /(?<![\w.>])(\w+)(?:\[\w+\])?\.first\s*[=!]=/g, declared: FROM_STRUCT },
        { use: /[=!]=\s*(\w+)(?:\[\w+\])?\.first\b(?!\.)/g, declared: FROM_STRUCT },
        /\b(?:StructType::GetChildName|UnionType::GetMemberName)\((?:[^()]|\([^()]{0,80}\)){1,120}\)\s*[=!]=/g,
      ],
    },
    identifiers: {
      change: "names of functions, columns and options are `Identifier`s, which do not convert to or from `string`",
      cure: "Convert with `Identifier(text)` and `GetIdentifierName()`, and lists with `StringsToIdentifiers` and `IdentifiersToStrings`. An override must take `Identifier` too.",
      mechanical: true,
      signs: [
        { use: /\bStringUtil::Lower\((\w+)\.first\)/g, declared: /@ : \w+\.(?:named_parameters|info\.options)\)/ },
        { use: /\b(?:Scalar|Aggregate|Table)FunctionSet(?: \w+)?\((\w+)\)/g, declared: /\bstring[\s&]*@/ },
        /\bvector<(?:std::)?pair<(?:std::)?string, LogicalType>> (\w+);[^{}]{0,1000}LogicalType::STRUCT\((?:std::move\()?\1\)/g,
      ],
      error: /\bIdentifier\b/,
    },
  }) satisfies Record<string, Break>;
