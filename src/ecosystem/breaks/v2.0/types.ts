// The types by which `upgrade` finds an object's class without a compiler. Pointers and references are left out.

const NAME = "Identifier";
const OPTIONS = `map<${NAME},Value>`;
const EXPRESSIONS = "vector<Expression>";

/** By the classes that have them. A method's name ends in `()`. */
export const MEMBER_TYPES: readonly [classes: RegExp, members: Record<string, string>][] = [
  [/^TableFunctionBindInput$/, { named_parameters: OPTIONS, inputs: "vector<Value>" }],
  [/^FunctionParameters$/, { named_parameters: OPTIONS, values: "vector<Value>" }],
  [/^ClientContext$/, { "Query()": "QueryResult" }],
  [/^Logical(?:Operator|Filter|Projection|Get|Aggregate)$/, { expressions: EXPRESSIONS }],
  [/^SelectNode$/, { select_list: EXPRESSIONS, where_clause: "Expression", from_table: "TableRef" }],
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
  [/QueryResult$/, { "Fetch()": "DataChunk", "GetValue()": "Value" }],
  [/^ConstantBinder$/, { "Bind()": "Expression" }],
  [/^FunctionBinder$/, { "BindScalarFunction()": "Expression" }],
  [/^/, { "size()": "idx_t" }],
];

/** What static and free functions give. */
export const RESULT_TYPES: readonly [functions: RegExp, type: string][] = [
  [/^StructVector::GetEntries$/, "vector<StructChild>"],
  [/^(?:(?:List|Array)Vector::GetEntry|duckext::Deref)$/, "Vector"],
  [/^(?:LogicalType::[A-Z_]+|duckext::ReturnType)$/, "LogicalType"],
  [
    /^(?:Value::[A-Z_]+|Value::CreateValue|ExpressionExecutor::EvaluateScalar|duckext::(?:Get|Constant)Value)$/,
    "Value",
  ],
  [/^(?:ListValue|StructValue)::GetChildren$/, "vector<Value>"],
  [/^(?:MinValue|MaxValue|min|max)$/, "idx_t"],
  [/^AggregateFunction::\w+Aggregate\w*$/, "AggregateFunction"],
  [/^PragmaFunction::Pragma\w+$/, "PragmaFunction"],
  [/^duckext::(?:MakeScalar|Fallible)$/, "ScalarFunction"],
  [/^duckext::FunctionOf$/, "BoundScalar"],
  [/^duckext::ChildrenOf$/, EXPRESSIONS],
  [/^duckext::(?:Left|Right)Of$/, "Expression"],
  [/^duckext::AsMaterialized$/, "MaterializedQueryResult"],
];

/** Other names of types. `$1` is the template's argument. */
export const TYPE_ALIASES: readonly [written: RegExp, type: string][] = [
  [/\bduckext::Name\b/g, NAME],
  [/\b(?:named_(?:parameter|argument)_map_t|duckext::NamedArguments)\b/g, OPTIONS],
];
