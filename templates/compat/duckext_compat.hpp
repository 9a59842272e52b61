// Lets one source tree build on DuckDB 1.5.6 and on 2.0. Written by `duckext upgrade`, with only the helpers in use.
#pragma once

#include "duckdb.hpp"
//? Constant
#include "duckdb/parser/expression/constant_expression.hpp"
//? DefaultMacro CreateInternalMacroInfo
#include "duckdb/catalog/default/default_functions.hpp"
#include "duckdb/catalog/default/default_table_functions.hpp"
//? ParserOptionsOf DefaultParserOptions
#include "duckdb/parser/parser.hpp"
//? TernaryExecuteWithNulls
#include "duckdb/common/vector_operations/ternary_executor.hpp"
//?

// DuckDB's build does not define its version macros for extensions, so a new header tells the releases apart.
#if __has_include("duckdb/common/vector/flat_vector.hpp")
#define DUCKEXT_DUCKDB_2 1
//? ListVector
#include "duckdb/common/vector/list_vector.hpp"
//? StructVector
#include "duckdb/common/vector/struct_vector.hpp"
//? ArrayVector
#include "duckdb/common/vector/array_vector.hpp"
//? MapVector
#include "duckdb/common/vector/map_vector.hpp"
//? UnionVector
#include "duckdb/common/vector/union_vector.hpp"
//?
#endif

namespace duckdb {
namespace duckext_compat {

#ifdef DUCKEXT_DUCKDB_2
//? Name

using Name = Identifier;
//? ToString

inline const string &ToString(const Name &name) {
	return name.GetIdentifierName();
}
inline string ToString(Name &&name) {
	return name.GetIdentifierName();
}
//? NamedArguments

using NamedArguments = named_argument_map_t;
//? AddNamedParameter

//! An optional `name := value` argument. A second call with the same name replaces the first.
inline void AddNamedParameter(SimpleFunction &function, const string &name, LogicalType type) {
	auto &signature = function.GetSignature();
	if (!signature.GetTypedKwargs()) {
		signature.AddTypedKwargs("options", TypedKwargs());
	}
	signature.ExtendTypedKwargs([&](TypedKwargs &options) {
		TypedKwargs others;
		for (auto &option : options.GetOptions()) {
			if (option.name != name) {
				others.Add(option.name, option.type);
			}
		}
		options = others.Add(Identifier(name), type);
	});
}
//? SetVarArgs

//! The signature is made anew, as the variable arguments must come before the named ones.
template <class FUNCTION>
void SetVarArgs(FUNCTION &function, const LogicalType &type) {
	auto &old = function.GetSignature();
	vector<FunctionParameter> fixed(old.GetParameters().begin(),
	                                old.GetParameters().begin() + int64_t(old.GetPositionalParameterCount()));
	FunctionSignature signature(std::move(fixed), old.GetReturnType());
	if (type.id() != LogicalTypeId::INVALID) {
		signature.AddArgs("args", type);
	}
	if (old.GetTypedKwargs()) {
		signature.AddTypedKwargs("options", *old.GetTypedKwargs());
	} else if (signature.GetArgs() && std::is_same_v<FUNCTION, ScalarFunction>) {
		signature.AddKwargs("kwargs", type);
	}
	old = std::move(signature);
}
//? GetData

template <class T>
T *GetData(Vector &vector) {
	return FlatVector::GetDataMutable<T>(vector);
}
inline data_ptr_t GetData(Vector &vector) {
	return FlatVector::GetDataMutable(vector);
}
//? Validity

inline ValidityMask &Validity(Vector &vector) {
	return FlatVector::ValidityMutable(vector);
}
//? StructChild

using StructChild = Vector;
//? Deref

template <class CHILD>
CHILD &Deref(CHILD &child) {
	return child;
}
//? Reference

//! The vector keeps its size, which its chunk has set or will set.
inline void Reference(Vector &vector, const Value &value) {
	vector.Reference(value, count_t(vector.size()));
}
inline void Reference(Vector &vector, const Value &value, idx_t count) {
	vector.Reference(value, count_t(count));
}
//? ExecuteRows

//! `fun` gets the result's own mask and row number, as it did from `ExecuteWithNulls`.
template <class RESULT, class FUN, class... INPUTS>
void ExecuteRows(Vector &result, idx_t count, FUN &fun, const INPUTS &...inputs) {
	result.SetVectorType(VectorType::FLAT_VECTOR);
	FlatVector::SetSize(result, count);
	auto data = FlatVector::GetDataMutable<RESULT>(result);
	auto &mask = FlatVector::ValidityMutable(result);
	for (idx_t row = 0; row < count; row++) {
		mask.Set(row, (inputs[row].IsValid() && ...));
		if (mask.RowIsValid(row)) {
			std::tuple values(inputs[row].GetValue()...);
			data[row] = std::apply([&](auto &...value) { return fun(value..., mask, row); }, values);
		}
	}
}
//? UnaryExecuteWithNulls

template <class A, class RESULT, class FUN = std::function<RESULT(A, ValidityMask &, idx_t)>>
void UnaryExecuteWithNulls(Vector &a, Vector &result, idx_t count, FUN fun) {
	ExecuteRows<RESULT>(result, count, fun, a.Values<A>());
}
//? BinaryExecuteWithNulls

template <class A, class B, class RESULT, class FUN = std::function<RESULT(A, B, ValidityMask &, idx_t)>>
void BinaryExecuteWithNulls(Vector &a, Vector &b, Vector &result, idx_t count, FUN fun) {
	ExecuteRows<RESULT>(result, count, fun, a.Values<A>(), b.Values<B>());
}
//? TernaryExecuteWithNulls

template <class A, class B, class C, class RESULT, class FUN = std::function<RESULT(A, B, C, ValidityMask &, idx_t)>>
void TernaryExecuteWithNulls(Vector &a, Vector &b, Vector &c, Vector &result, idx_t count, FUN fun) {
	ExecuteRows<RESULT>(result, count, fun, a.Values<A>(), b.Values<B>(), c.Values<C>());
}
//? SetAlias

inline void SetAlias(LogicalType &type, string alias) {
	type = type.WithAlias(std::move(alias));
}
//? MakeScalar

//! Takes the arguments of 1.5's constructor, whose `bind_extended` is gone.
template <class... REST>
ScalarFunction MakeScalar(Name name, vector<LogicalType> arguments, LogicalType type, scalar_function_t function,
                          bind_scalar_function_t bind, std::nullptr_t, REST... rest) {
	return ScalarFunction(std::move(name), std::move(arguments), std::move(type), std::move(function), bind, rest...);
}
//? BoundScalar

using BoundScalar = BoundScalarFunction;
//? BoundAggregate

using BoundAggregate = BoundAggregateFunction;
//? ScalarBind

template <unique_ptr<FunctionData> (*BIND)(ClientContext &, BoundScalar &, vector<unique_ptr<Expression>> &)>
unique_ptr<FunctionData> ScalarBind(BindScalarFunctionInput &input) {
	return BIND(input.GetClientContext(), input.GetBoundFunction(), input.GetArguments());
}
//? BindBeforeCasts

//! Runs the bind where 1.5 did, so that it can choose the arguments' types. Its result waits for the real bind.
inline ScalarFunction BindBeforeCasts(ScalarFunction function) {
	struct Waiting : ScalarFunctionInfo {
		unique_ptr<FunctionData> data;
		bind_scalar_function_t bind;
		shared_ptr<ScalarFunctionInfo> info;
	};
	function.SetResolveTypesCallback([](ResolveScalarFunctionTypesInput &input) {
		auto &bound = input.GetBoundFunction();
		auto &arguments = const_cast<vector<unique_ptr<Expression>> &>(input.GetArguments());
		BindScalarFunctionInput early(input.GetClientContext(), bound, arguments);
		auto waiting = make_shared_ptr<Waiting>();
		waiting->data = bound.GetBindCallback()(early);
		waiting->bind = bound.GetBindCallback();
		waiting->info = bound.GetFunctionInfo();
		bound.SetExtraFunctionInfo(shared_ptr<ScalarFunctionInfo>(waiting));
		bound.SetBindCallback([](BindScalarFunctionInput &late) {
			auto info = late.GetBoundFunction().GetFunctionInfo();
			auto &waited = info->Cast<Waiting>();
			late.GetBoundFunction().SetBindCallback(waited.bind);
			late.GetBoundFunction().SetExtraFunctionInfo(waited.info);
			return std::move(waited.data);
		});
	});
	return function;
}
//? AggregateBind

template <unique_ptr<FunctionData> (*BIND)(ClientContext &, BoundAggregate &, vector<unique_ptr<Expression>> &)>
unique_ptr<FunctionData> AggregateBind(BindAggregateFunctionInput &input) {
	return BIND(input.GetClientContext(), input.GetBoundFunction(), input.GetArguments());
}
//? StateSize

template <idx_t (*SIZE)(const BoundAggregate &)>
idx_t StateSize(AggregateStateInput &input) {
	return SIZE(input.function);
}
//? StateInitialize

template <void (*INITIALIZE)(const BoundAggregate &, data_ptr_t)>
void StateInitialize(AggregateStateInput &input, data_ptr_t *states, idx_t count) {
	for (idx_t i = 0; i < count; i++) {
		INITIALIZE(input.function, states[i]);
	}
}
//? FinalizeInput

using FinalizeInput = AggregateFinalizeInputData;
//? Replace

inline void Replace(BoundAggregate &bound, const AggregateFunction &function) {
	bound.ReplaceImplementation(function);
}
//? DefaultMacro CreateInternalMacroInfo

struct DefaultMacro {
	const char *schema;
	const char *name;
	const char *parameters[8];
	DefaultNamedParameter named_parameters[8];
	const char *macro;
};

inline unique_ptr<CreateMacroInfo> CreateInternalMacroInfo(array_ptr<const DefaultMacro> overloads) {
	vector<string> definitions;
	for (auto &overload : overloads) {
		vector<string> parameters;
		for (auto name = overload.parameters; *name; name++) {
			parameters.push_back("\"" + string(*name) + "\"");
		}
		for (auto named = overload.named_parameters; named->name; named++) {
			parameters.push_back("\"" + string(named->name) + "\" := " + named->default_value);
		}
		definitions.push_back("(" + StringUtil::Join(parameters, ", ") + ") AS " + overload.macro + "\n");
	}
	auto definition = StringUtil::Join(definitions, ", ");
	return DefaultFunctionGenerator::CreateInternalMacroInfo(
	    {overloads[0].schema, overloads[0].name, definition.c_str()});
}
inline unique_ptr<CreateMacroInfo> CreateInternalMacroInfo(const DefaultMacro &macro) {
	return CreateInternalMacroInfo(array_ptr<const DefaultMacro>(macro));
}
//? Constant

template <class AS = ParsedExpression>
unique_ptr<AS> Constant(const Value &value) {
	return ConstantExpression::FromValue(value);
}
//? ReturnType

inline const LogicalType &ReturnType(const Expression &expr) {
	return expr.GetReturnType();
}
//? SetReturnType

inline void SetReturnType(Expression &expr, LogicalType type) {
	expr.SetReturnType(std::move(type));
}
//? ConstantValue

template <class EXPR>
const Value &ConstantValue(const EXPR &expr) {
	return expr.GetValue();
}
//? DUCKEXT_FIELD

// A field of an expression, which can be written if the expression can.
#define DUCKEXT_FIELD(NAME, FIELD, GETTER)                                                                             \
	template <class EXPR>                                                                                              \
	decltype(auto) NAME(EXPR &expr) {                                                                                  \
		if constexpr (std::is_const_v<EXPR>) {                                                                         \
			return expr.GETTER();                                                                                      \
		} else {                                                                                                       \
			return expr.GETTER##Mutable();                                                                             \
		}                                                                                                              \
	}
//? MaterializedQueryResult

using MaterializedQueryResult = QueryResult;
//? AsMaterialized

inline MaterializedQueryResult &AsMaterialized(QueryResult &result) {
	return result;
}
//? ResultTypes

inline const vector<LogicalType> &ResultTypes(const QueryResult &result) {
	return result.GetTypes();
}
//? ResultNames

inline const vector<Name> &ResultNames(const QueryResult &result) {
	return result.GetNames();
}
//? TryFetch

inline bool TryFetch(QueryResult &result, unique_ptr<DataChunk> &chunk, ErrorData &error) {
	return result.TryFetchOrError(chunk, error);
}
//? GetValue

//! Walks one column's chunks. To read a large result, take `Collection().GetRows()` once instead.
inline Value GetValue(QueryResult &result, idx_t column, idx_t row) {
	for (auto &chunk : result.Collection().Chunks({column})) {
		if (row < chunk.size()) {
			return chunk.GetValue(0, row);
		}
		row -= chunk.size();
	}
	throw InternalException("The result has no such row");
}
//? ParserOptionsOf

inline ClientContext &ParserOptionsOf(ClientContext &context) {
	return context;
}
//? DefaultParserOptions

inline ParserOptions DefaultParserOptions() {
	return ParserOptions::Builtin();
}
//?

#else // DuckDB 1.5
//? Name

using Name = string;
//? ToString

inline const string &ToString(const Name &name) {
	return name;
}
inline string ToString(Name &&name) {
	return std::move(name);
}
//? NamedArguments

using NamedArguments = named_parameter_map_t;
//? AddNamedParameter

inline void AddNamedParameter(SimpleNamedParameterFunction &function, const string &name, LogicalType type) {
	function.named_parameters[name] = std::move(type);
}
//? SetVarArgs

inline void SetVarArgs(SimpleFunction &function, const LogicalType &type) {
	function.varargs = type;
}
//? GetData

template <class T>
T *GetData(Vector &vector) {
	return FlatVector::GetData<T>(vector);
}
inline data_ptr_t GetData(Vector &vector) {
	return FlatVector::GetData(vector);
}
//? Validity

inline ValidityMask &Validity(Vector &vector) {
	return FlatVector::Validity(vector);
}
//? StructChild

using StructChild = unique_ptr<Vector>;
//? Deref

inline Vector &Deref(const StructChild &child) {
	return *child;
}
//? Reference

inline void Reference(Vector &vector, const Value &value, idx_t /* count */ = 0) {
	vector.Reference(value);
}
//? UnaryExecuteWithNulls

template <class A, class RESULT, class FUN = std::function<RESULT(A, ValidityMask &, idx_t)>>
void UnaryExecuteWithNulls(Vector &a, Vector &result, idx_t count, FUN fun) {
	UnaryExecutor::ExecuteWithNulls<A, RESULT, FUN>(a, result, count, fun);
}
//? BinaryExecuteWithNulls

template <class A, class B, class RESULT, class FUN = std::function<RESULT(A, B, ValidityMask &, idx_t)>>
void BinaryExecuteWithNulls(Vector &a, Vector &b, Vector &result, idx_t count, FUN fun) {
	BinaryExecutor::ExecuteWithNulls<A, B, RESULT, FUN>(a, b, result, count, fun);
}
//? TernaryExecuteWithNulls

template <class A, class B, class C, class RESULT, class FUN = std::function<RESULT(A, B, C, ValidityMask &, idx_t)>>
void TernaryExecuteWithNulls(Vector &a, Vector &b, Vector &c, Vector &result, idx_t count, FUN fun) {
	TernaryExecutor::ExecuteWithNulls<A, B, C, RESULT, FUN>(a, b, c, result, count, fun);
}
//? SetAlias

inline void SetAlias(LogicalType &type, string alias) {
	type.SetAlias(std::move(alias));
}
//? MakeScalar

template <class... REST>
ScalarFunction MakeScalar(Name name, vector<LogicalType> arguments, LogicalType type, scalar_function_t function,
                          bind_scalar_function_t bind, std::nullptr_t, REST... rest) {
	return ScalarFunction(std::move(name), std::move(arguments), std::move(type), std::move(function), bind, nullptr,
	                      rest...);
}
//? BoundScalar

using BoundScalar = ScalarFunction;
//? BoundAggregate

using BoundAggregate = AggregateFunction;
//? ScalarBind

template <bind_scalar_function_t BIND>
unique_ptr<FunctionData> ScalarBind(ClientContext &context, BoundScalar &function,
                                    vector<unique_ptr<Expression>> &arguments) {
	return BIND(context, function, arguments);
}
//? BindBeforeCasts

inline ScalarFunction BindBeforeCasts(ScalarFunction function) {
	return function;
}
//? AggregateBind

template <bind_aggregate_function_t BIND>
unique_ptr<FunctionData> AggregateBind(ClientContext &context, BoundAggregate &function,
                                       vector<unique_ptr<Expression>> &arguments) {
	return BIND(context, function, arguments);
}
//? StateSize

template <aggregate_size_t SIZE>
idx_t StateSize(const BoundAggregate &function) {
	return SIZE(function);
}
//? StateInitialize

template <aggregate_initialize_t INITIALIZE>
void StateInitialize(const BoundAggregate &function, data_ptr_t state) {
	INITIALIZE(function, state);
}
//? FinalizeInput

using FinalizeInput = AggregateInputData;
//? Replace

inline void Replace(BoundAggregate &bound, const AggregateFunction &function) {
	bound = function;
}
//? DefaultMacro CreateInternalMacroInfo

using DefaultMacro = duckdb::DefaultMacro;

template <class MACROS>
unique_ptr<CreateMacroInfo> CreateInternalMacroInfo(const MACROS &macros) {
	return DefaultFunctionGenerator::CreateInternalMacroInfo(macros);
}
//? Constant

template <class AS = ConstantExpression, class VALUE>
unique_ptr<AS> Constant(VALUE &&value) {
	return make_uniq_base<AS, ConstantExpression>(std::forward<VALUE>(value));
}
//? ReturnType

template <class EXPR>
auto ReturnType(EXPR &expr) -> decltype((expr.return_type)) {
	return expr.return_type;
}
//? SetReturnType

inline void SetReturnType(Expression &expr, LogicalType type) {
	expr.return_type = std::move(type);
}
//? ConstantValue

template <class EXPR>
auto ConstantValue(EXPR &expr) -> decltype((expr.value)) {
	return expr.value;
}
//? DUCKEXT_FIELD

#define DUCKEXT_FIELD(NAME, FIELD, GETTER)                                                                             \
	template <class EXPR>                                                                                              \
	auto NAME(EXPR &expr)->decltype((expr.FIELD)) {                                                                    \
		return expr.FIELD;                                                                                             \
	}
//? MaterializedQueryResult

using MaterializedQueryResult = duckdb::MaterializedQueryResult;
//? AsMaterialized

inline MaterializedQueryResult &AsMaterialized(QueryResult &result) {
	return result.Cast<MaterializedQueryResult>();
}
//? ResultTypes

template <class RESULT>
auto ResultTypes(RESULT &result) -> decltype((result.types)) {
	return result.types;
}
//? ResultNames

template <class RESULT>
auto ResultNames(RESULT &result) -> decltype((result.names)) {
	return result.names;
}
//? TryFetch

inline bool TryFetch(QueryResult &result, unique_ptr<DataChunk> &chunk, ErrorData &error) {
	return result.TryFetch(chunk, error);
}
//? GetValue

inline Value GetValue(MaterializedQueryResult &result, idx_t column, idx_t row) {
	return result.GetValue(column, row);
}
//? ParserOptionsOf

inline ParserOptions ParserOptionsOf(ClientContext &context) {
	return context.GetParserOptions();
}
//? DefaultParserOptions

inline ParserOptions DefaultParserOptions() {
	return ParserOptions();
}
//?

#endif
//? BindInfoOf

DUCKEXT_FIELD(BindInfoOf, bind_info, BindInfo)
//? FunctionOf

DUCKEXT_FIELD(FunctionOf, function, Function)
//? ChildrenOf

DUCKEXT_FIELD(ChildrenOf, children, GetChildren)
//? BindingOf

DUCKEXT_FIELD(BindingOf, binding, Binding)
//? IndexOf

DUCKEXT_FIELD(IndexOf, index, Index)
//? ExcludeListOf

DUCKEXT_FIELD(ExcludeListOf, exclude_list, ExcludeList)
//? LeftOf

DUCKEXT_FIELD(LeftOf, left, Left)
//? RightOf

DUCKEXT_FIELD(RightOf, right, Right)
//? GetData

template <class T>
const T *GetData(const Vector &vector) {
	return FlatVector::GetData<T>(vector);
}
//? Validity

inline const ValidityMask &Validity(const Vector &vector) {
	return FlatVector::Validity(vector);
}
//? SetCardinality

inline void SetCardinality(DataChunk &chunk, idx_t count) {
	chunk.SetChildCardinality(count);
}
inline void SetCardinality(DataChunk &chunk, const DataChunk &other) {
	chunk.SetChildCardinality(other.size());
}
//? MakeScalar

template <class... REST>
ScalarFunction MakeScalar(vector<LogicalType> arguments, LogicalType type, scalar_function_t function,
                          bind_scalar_function_t bind, std::nullptr_t, REST... rest) {
	return MakeScalar(Name(), std::move(arguments), std::move(type), std::move(function), bind, nullptr, rest...);
}
//? Fallible

inline ScalarFunction Fallible(ScalarFunction function) {
	function.SetFallible();
	return function;
}
//? StateFinalize

template <void (*FINALIZE)(Vector &, AggregateInputData &, Vector &, idx_t, idx_t)>
void StateFinalize(Vector &states, FinalizeInput &input, Vector &result, idx_t count, idx_t offset) {
	FINALIZE(states, input, result, count, offset);
}
//? CountOf

template <class MAP>
idx_t CountOf(const MAP &map, const Name &key) {
	return map.find(key) == map.end() ? 0 : 1;
}
//? ToNames

template <class STRINGS = vector<string>>
vector<Name> ToNames(const STRINGS &strings) {
	return vector<Name>(strings.begin(), strings.end());
}
//? ToStrings

inline vector<string> ToStrings(const vector<Name> &names) {
	vector<string> strings;
	for (auto &name : names) {
		strings.push_back(ToString(name));
	}
	return strings;
}
//? ToChildList

template <class PAIRS>
child_list_t<typename PAIRS::value_type::second_type> ToChildList(const PAIRS &pairs) {
	return child_list_t<typename PAIRS::value_type::second_type>(pairs.begin(), pairs.end());
}
//? NamesAsStrings

//! Lets a bind work on its column names as strings, which are handed back when it returns.
struct NamesAsStrings {
	explicit NamesAsStrings(vector<Name> &names_p) : strings(ToStrings(names_p)), names(names_p) {
	}
	~NamesAsStrings() {
		names = ToNames(strings);
	}

	vector<string> strings;
	vector<Name> &names;
};
//?

} // namespace duckext_compat
} // namespace duckdb

namespace duckext = duckdb::duckext_compat;
