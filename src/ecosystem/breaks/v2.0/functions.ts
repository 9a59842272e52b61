import { type Break, lostFields, lostMember, type Sign } from "../break.js";

const TAKES_CONTEXT = /\b(\w+)\s*\(([\w\s:]{0,99}ClientContext[^(){};]{0,999})\)/g;

/** A function that takes a context and then references to these types. */
const callback = (...types: string[]): Sign => ({
  passed: TAKES_CONTEXT,
  fits: (list) => list.replace(/\bconst\b|\w+::|\s|(?<=&\s*)\w+/g, "") === `${["ClientContext", ...types].join("&,")}&`,
});

const [NAMES, TYPES, ARGUMENTS] = ["vector<string>", "vector<LogicalType>", "vector<unique_ptr<Expression>>"];
const SHARED_FIELDS = "stability|null_handling|errors|collation_handling|return_type|bind|statistics|function_info";

/** A `DefaultMacro` whose third field is a list. */
export const MACRO_WITH_PARAMETERS = /\bDefaultMacro\s+\w+(?:\[\w*\])?\s*=\s*\{[\s{]*[\w" ]+,\s*"[ ]*",\s*\{/;

export const functionBreaks = () =>
  ({
    "bind-names": {
      change: "a bind takes its column names as `vector<Identifier> &`",
      cure: "Change the parameter's type, and add names with `emplace_back`.",
      mechanical: true,
      signs: [
        callback("TableFunctionBindInput", TYPES, NAMES),
        callback("CopyFunctionBindInput", NAMES, TYPES),
        callback("CopyFromFunctionBindInput", NAMES, TYPES),
      ],
      error: /Function(?:Bind)?Input ?&, (?:vector<LogicalType ?> ?&, )?(?:const )?vector<(?:std::[\w:]*)?string\b/,
    },
    "named-parameters": {
      change: "a table or pragma function has no `named_parameters`",
      cure: "Call `GetSignature().WithTypedKwargs`, and `ExtendTypedKwargs` for more. `AddKeywordOnly` without a default would make the argument required.",
      mechanical: true,
      ...lostFields("TableFunction|PragmaFunction", "named_parameters"),
    },
    "named-arguments": {
      change: "a bind's `input.named_parameters` is a `named_argument_map_t`",
      cure: "Take it as a `named_argument_map_t`, which has `contains` in place of `count`.",
      mechanical: true,
      error:
        /named_argument_map_t.*(?:named_parameter_map_t|'count')|(?:named_parameter_map_t|'count').*(?:named_argument_map_t|InsertionOrderPreservingMap<Value)/,
    },
    "scalar-bind": {
      change: "a scalar's bind takes one `BindScalarFunctionInput &`",
      cure: "Use its `GetClientContext()`, `GetArguments()` and `GetBoundFunction()`, which gives a `BoundScalarFunction`. The arguments are cast before the bind runs, so set their types in a `SetResolveTypesCallback`.",
      mechanical: true,
      signs: [callback("ScalarFunction", ARGUMENTS)],
      error:
        /\(ClientContext ?&, (?:Bound)?ScalarFunction ?&, vector<|BoundScalar ?&|resolve_types callback|BoundScalarFunction'.*'(?:const )?ScalarFunction/,
    },
    "aggregate-callbacks": {
      change: "an aggregate's size, initialise, bind and finalise callbacks have other parameters",
      cure: "Take `AggregateStateInput &` (and a batch of states to initialise), `BindAggregateFunctionInput &` and `AggregateFinalizeInputData &`. Pass `nullptr` as the simple update.",
      mechanical: true,
      signs: [
        callback("AggregateFunction", ARGUMENTS),
        { passed: /\bidx_t\s+(\w+)\(const (?:duckdb::)?AggregateFunction &\w*\)/g },
      ],
      error:
        /no matching .*'AggregateFunction(?:'|::AggregateFunction)|[(, ](?:const )?AggregateFunction ?&[,)]|BoundAggregateFunction'|simple_update/,
    },
    serializers: {
      change: "the callbacks that serialise bind data take a bound function",
      cure: "Make the last parameter a `BoundScalarFunction`, `BoundAggregateFunction` or `BoundTableFunction`.",
      mechanical: true,
      error: /\((?:Des|S)erializer ?&, /,
    },
    "function-sets": {
      change: "a function set holds shared pointers to constant functions",
      cure: "Change its functions with `ApplyToFunctions`, and read them through the pointers.",
      mechanical: true,
      error: /shared_ptr<const \w+Function\b|GetFunctionReferenceByOffset/,
    },
    "erase-argument": {
      change: "a bind cannot remove an argument with `Function::EraseArgument`",
      cure: "Keep the argument, and skip its column in the function or the update.",
      signs: [/\bFunction::EraseArgument\b/g],
      error: /EraseArgument/,
    },
    "scalar-constructor": {
      change: "the constructor of `ScalarFunction` has no `bind_extended` parameter",
      cure: "Drop the argument that follows the bind. A name that is a `string` needs `Identifier(name)`.",
      mechanical: true,
      error: /no matching .*'ScalarFunction(?:'|::ScalarFunction)/,
    },
    "function-fields": {
      change: "the fields of a scalar or aggregate function are private",
      cure: "Use the setter or getter, such as `SetStability`, `SetNullHandling` or `SetInitStateCallback`. DuckDB 1.5.6 has them too.",
      mechanical: true,
      ...lostFields(
        "(?:Bound)?(?:Scalar|Aggregate)Function",
        `${SHARED_FIELDS}|function|init_local_state|bind_lambda|bind_expression|serialize|deserialize|state_size|initialize|update|combine|finalize|destructor|order_dependent|distinct_dependent`,
      ),
    },
    "function-arguments": {
      change: "a function's `arguments` and `varargs` are in its signature",
      cure: "Use `GetSignature().AddParameter` and `AddArgs`, before any named parameter. In a bind, use `GetArguments()`.",
      mechanical: true,
      ...lostFields("(?:Bound)?(?:Scalar|Aggregate|Table|Pragma|Simple)Function", "arguments|varargs|SetVarArgs"),
    },
    "returns-error": {
      change: "`BaseScalarFunction::SetReturnsError` is gone",
      cure: "Call `SetFallible()` on the function. DuckDB 1.5.6 has that too.",
      mechanical: true,
      signs: [/\b(?:Base)?ScalarFunction::SetReturnsError\b/g],
      error: /SetReturnsError/,
    },
    "default-macro": {
      change: "a `DefaultMacro` has its parameters and body in one string",
      cure: 'Write `{DEFAULT_SCHEMA, "name", "(x, y := 1) AS x + y"}`.',
      mechanical: true,
      signs: [new RegExp(`(?<!duckext::)${MACRO_WITH_PARAMETERS.source}`, "g")],
      error:
        /DefaultMacro'|excess elements in (?:scalar|struct) initializer.*\n.*nullptr\}|braces around scalar initializer for type 'const char/,
    },
    "table-callbacks": {
      change: "some callbacks of table and copy functions are gone",
      cure: "Remove it, and see `table_function.hpp` or `copy_function.hpp` for what takes its place.",
      ...lostFields(
        "TableFunction|CopyFunction",
        "rows_scanned|dynamic_to_string|type_pushdown|rotate_files|rotate_next_file",
      ),
    },
    "multi-file": {
      change: "the callbacks of the multi-file reader have other signatures",
      cure: "Give each override the signature that it has in `duckdb/common/multi_file/`.",
      signs: [
        /\((?<=\bvoid BindReader\()ClientContext &\w*, vector<LogicalType> &\w*, vector<string> &\w*,[^;{]{0,200}override/g,
      ],
      error: new RegExp(
        `(?:override|abstract|hides)[\\s\\S]*(?:MultiFile|BaseFileReader)|${lostMember("MultiFile\\w+", "\\w+").source}`,
      ),
    },
    "parser-extension": {
      change: "the `parse_function` of a parser extension gets tokens, not the query's text",
      cure: "Take `const vector<SimpleToken> &`, or set `parser_override`, which still gets the text.",
      error: /parse_function_t|\(ParserExtensionInfo ?\*, const (?:std::)?(?:string|vector<SimpleToken)/,
    },
    "not-fallible": {
      change: "an error from a scalar function that is not marked fallible becomes an internal error",
      cure: "Call `SetFallible()` on the function before you register it. DuckDB 1.5.6 has that too.",
      silent: true,
      mechanical: true,
      error: /not marked as fallible/,
    },
    "name-taken": {
      change: "more functions are built in, and one of the same name can stop the extension from loading",
      cure: "A function of yours has the name of a built-in one. Give it a prefix.",
      silent: true,
      error: /GetAlterInfo not implemented for this type/,
    },
  }) satisfies Record<string, Break>;
