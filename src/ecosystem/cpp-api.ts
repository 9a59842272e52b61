// The types that `upgrade` needs to know of DuckDB's C++ API, as they are in 2.0. Pointers and references are left out.

const NAME = "Identifier";
const NAMES = `vector<${NAME}>`;
const OPTIONS = `map<${NAME},Value>`;
const EXPRESSIONS = "vector<Expression>";
const childrenOf = (type: string): string => `vector<pair<${NAME},${type}>>`;

/** By the classes that have them. A method's name ends in `()`. */
export const MEMBER_TYPES: readonly [classes: RegExp, members: Record<string, string>][] = [
  [/^TableFunctionBindInput$/, { named_parameters: OPTIONS, input_table_names: NAMES, inputs: "vector<Value>" }],
  [/^FunctionParameters$/, { named_parameters: OPTIONS, values: "vector<Value>" }],
  [/^Copy(?:From)?FunctionBindInput$/, { info: "CopyInfo" }],
  [/^CopyInfo$/, { options: `map<${NAME},vector<Value>>` }],
  [/^ClientConfig$/, { user_variables: OPTIONS }],
  [/^ClientContext$/, { config: "ClientConfig", "Query()": "QueryResult" }],
  [/^(?:Bound)?(?:Scalar|Aggregate|Table|Pragma|Copy)(?:Function(?:Set)?)?$/, { name: NAME, "GetName()": NAME }],
  [/CatalogEntry$/, { name: NAME }],
  [/^(?:Table|TableFunction|Subquery|BaseTable|Join)Ref$/, { alias: NAME, column_name_alias: NAMES }],
  [/^(?:BoundStatement|LogicalGet|Planner|MultiFileBindData)$/, { names: NAMES }],
  [/^Logical(?:Operator|Filter|Projection|Get|Aggregate)$/, { expressions: EXPRESSIONS }],
  [/^SelectNode$/, { select_list: EXPRESSIONS, where_clause: "Expression", from_table: "TableRef" }],
  [/^ColumnDefinition$/, { "Name()": NAME, "GetName()": NAME }],
  [/^CreateSecretInput$/, { type: NAME, provider: NAME, name: NAME, storage_type: NAME }],
  [/^KeyValueSecret$/, { secret_map: OPTIONS, redact_keys: `set<${NAME}>` }],
  [/^(?:SecretType|CreateSecretFunction)$/, { name: NAME, provider: NAME }],
  [/^ExpressionState$/, { expr: "Expression" }],
  [/^BoundFunctionExpression$/, { function: "BoundScalar" }],
  [/^BoundConstantExpression$/, { value: "Value" }],
  [
    /Expression$/,
    {
      children: EXPRESSIONS,
      left: "Expression",
      right: "Expression",
      return_type: "LogicalType",
      alias: NAME,
      "GetAlias()": NAME,
      "GetName()": NAME,
      "Copy()": "Expression",
    },
  ],
  [/^DataChunk$/, { data: "vector<Vector>", "GetValue()": "Value" }],
  [/^Vector$/, { "GetValue()": "Value", "GetType()": "LogicalType" }],
  [/^Value$/, { "type()": "LogicalType", "DefaultCastAs()": "Value", "CastAs()": "Value" }],
  [
    /^Connection$/,
    { "Query()": "MaterializedQueryResult", "SendQuery()": "QueryResult", "Prepare()": "PreparedStatement" },
  ],
  [/^PreparedStatement$/, { "Execute()": "QueryResult" }],
  [/QueryResult$/, { names: NAMES, "ColumnName()": NAME, "Fetch()": "DataChunk", "GetValue()": "Value" }],
  [/^Binder$/, { "Bind()": "BoundStatement" }],
  [/^ConstantBinder$/, { "Bind()": "Expression" }],
  [/^FunctionBinder$/, { "BindScalarFunction()": "Expression" }],
  [/^FileSystem$/, { "ExtractBaseName()": "string", "ExtractName()": "string", "JoinPath()": "string" }],
  [
    /^/,
    { "ToString()": "string", "GetString()": "string", "substr()": "string", "str()": "string", "size()": "idx_t" },
  ],
];

/** What static and free functions give. */
export const RESULT_TYPES: readonly [functions: RegExp, type: string][] = [
  [/^(?:StringUtil::(?:Lower|Upper|Format|Replace|Join)|StringValue::Get|to_string|duckext::ToString)$/, "string"],
  [/^(?:StringUtil::Split|duckext::ToStrings)$/, "vector<string>"],
  [/^(?:StructType::GetChildName|UnionType::GetMemberName)$/, NAME],
  [/^StructType::GetChildTypes$/, childrenOf("LogicalType")],
  [/^StructVector::GetEntries$/, "vector<StructChild>"],
  [/^(?:(?:List|Array)Vector::GetEntry|duckext::Deref)$/, "Vector"],
  [/^(?:LogicalType::[A-Z_]+|duckext::ReturnType)$/, "LogicalType"],
  [
    /^(?:Value::[A-Z_]+|Value::CreateValue|ExpressionExecutor::EvaluateScalar|duckext::(?:Get|Constant)Value)$/,
    "Value",
  ],
  [/^(?:ListValue|StructValue)::GetChildren$/, "vector<Value>"],
  [/^(?:MinValue|MaxValue|min|max)$/, "idx_t"],
  [/^ClientConfig::GetConfig$/, "ClientConfig"],
  [/^DBConfig::GetConfig$/, "DBConfig"],
  [/^FileSystem::GetFileSystem$/, "FileSystem"],
  [/^Binder::CreateBinder$/, "Binder"],
  [/^Catalog::Get(?:System)?Catalog(?:Entry)?$/, "Catalog"],
  [/^AggregateFunction::\w+Aggregate\w*$/, "AggregateFunction"],
  [/^PragmaFunction::Pragma\w+$/, "PragmaFunction"],
  [/^duckext::(?:MakeScalar|Fallible)$/, "ScalarFunction"],
  [/^duckext::FunctionOf$/, "BoundScalar"],
  [/^duckext::ChildrenOf$/, EXPRESSIONS],
  [/^duckext::(?:Left|Right)Of$/, "Expression"],
  [/^duckext::(?:ResultNames|ToNames)$/, NAMES],
  [/^duckext::AsMaterialized$/, "MaterializedQueryResult"],
];

/** What functions, constructors and methods (as `Class.Method`) take, where that is or was text. */
export const PARAMETER_TYPES: readonly [functions: RegExp, types: readonly (string | undefined)[]][] = [
  [/^(?:(?:Scalar|Aggregate|Table|Pragma|Copy)Function(?:Set)?|duckext::MakeScalar|PragmaFunction::\w+)$/, [NAME]],
  [/^(?:FunctionExpression|ColumnDefinition|QualifiedColumnName)$/, [NAME]],
  [/^ColumnRefExpression$/, [NAME, NAME]],
  [/^Create\w+Info\.Set(?:Catalog|Schema|Name)$/, [NAME]],
  [/^KeyValueSecret$/, [undefined, NAME, NAME, NAME]],
  [/^\w*Expression\.SetAlias$|^(?:Bound)?(?:Scalar|Aggregate)\w*\.SetName$/, [NAME]],
  [
    /^(?:ClientContext|DatabaseInstance|DBConfig)\.(?:TryGetCurrentSetting|AddExtensionOption|SetOption(?:ByName)?)$/,
    [NAME],
  ],
  [/^ClientConfig\.GetUserVariable$|^KeyValueSecret\.Try[GS]etValue$/, [NAME]],
  [/^ExtensionLoader\.(?:Try)?Get(?:Table)?Function$/, [NAME]],
  [/^Catalog(?:\.|::)Get(?:Entry|Schema|Catalog(?:Entry)?)$/, [undefined, NAME, NAME, NAME, NAME]],
  [/^FunctionBinder\.BindScalarFunction$/, [NAME, NAME]],
  [/^duckext::CountOf$/, [undefined, NAME]],
  [/^LogicalType::(?:STRUCT|UNION)$/, [childrenOf("LogicalType")]],
  [/^Value::STRUCT$/, [childrenOf("Value")]],
  [/^StringUtil::(?:Lower|Upper|CIEquals|Equals|StartsWith|EndsWith|Contains|Replace|Split)$/, ["string", "string"]],
  [/^KeywordHelper::\w+$/, ["string"]],
];

/** Other names of types. `$1` is the template's argument. */
export const TYPE_ALIASES: readonly [written: RegExp, type: string][] = [
  [/\bduckext::Name\b/g, NAME],
  [/\b(?:named_(?:parameter|argument)_map_t|duckext::NamedArguments)\b/g, OPTIONS],
  [/\bchild_list_t<(\w+)>/g, childrenOf("$1")],
  [/\b(?:case_insensitive_map_t|InsertionOrderPreservingMap)</g, "map<string,"],
  [/\bcase_insensitive_set_t\b/g, "set<string>"],
  [/\bunordered_(map|set)\b/g, "$1"],
];
