// Lets one source tree build on DuckDB 1.5.6 and on 2.0. Written by `duckext upgrade`, with only the helpers in use.
#pragma once

#include "duckdb.hpp"
//? Constant
#include "duckdb/parser/expression/constant_expression.hpp"
//? DefaultMacro CreateInternalMacroInfo
#include "duckdb/catalog/default/default_functions.hpp"
#include "duckdb/catalog/default/default_table_functions.hpp"
//? ParserOptionsOf DefaultParserOptions ParserSettings
#include "duckdb/parser/parser.hpp"
//? TernaryExecuteWithNulls
#include "duckdb/common/vector_operations/ternary_executor.hpp"
//? FilterRows
#include "duckdb/execution/expression_executor.hpp"
#include "duckdb/planner/expression/bound_reference_expression.hpp"
#include "duckdb/planner/table_filter.hpp"
//? IsComparison AsComparison ComparedLeft ComparedRight
#include "duckdb/planner/expression/bound_comparison_expression.hpp"
//? IsCast AsCast CastChild
#include "duckdb/planner/expression/bound_cast_expression.hpp"
//? SetExtensionInfo
#include "duckdb/common/extension_type_info.hpp"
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
//? GetValue
#include "duckdb/common/types/column/column_data_collection_segment.hpp"
//? FilterRows
#include "duckdb/planner/table_filter_set.hpp"
//? AsComparison AsCast
#include "duckdb/planner/expression/bound_function_expression.hpp"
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
inline const string &ToString(const string &text) {
	return text;
}
inline string ToString(string &&text) {
	return std::move(text);
}
inline string ToString(const char *text) {
	return text;
}
//? (version 1)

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
//? (version 1)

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

//! A result reads only from its start, so each thread keeps a copy of the chunks, by which it finds a row at once.
inline Value GetValue(QueryResult &result, idx_t column, idx_t row) {
	struct Copy {
		//! It expires with the result, whose address may be used again.
		weak_ptr<ColumnDataAllocator> owner;
		const ColumnDataCollection *rows;
		vector<idx_t> ends;
		vector<unique_ptr<DataChunk>> chunks;
	};
	thread_local std::vector<Copy> copies;
	auto &rows = result.Collection();
	if (row >= rows.Count()) {
		throw InternalException("The result has no such row");
	}
	auto copy = copies.begin();
	while (copy != copies.end() && (copy->owner.expired() || copy->rows != &rows)) {
		copy = copy->owner.expired() ? copies.erase(copy) : copy + 1;
	}
	if (copy == copies.end()) {
		Copy made {rows.GetSegments()[0]->allocator, &rows, {}, {}};
		for (auto &chunk : rows.Chunks()) {
			made.ends.push_back((made.ends.empty() ? 0 : made.ends.back()) + chunk.size());
			made.chunks.push_back(make_uniq<DataChunk>());
			made.chunks.back()->Initialize(Allocator::DefaultAllocator(), chunk.GetTypes(), chunk.size());
			made.chunks.back()->Append(chunk);
		}
		copy = copies.insert(copy, std::move(made));
	}
	auto ends = copy->ends.data();
	auto at = idx_t(std::upper_bound(ends, ends + copy->ends.size(), row) - ends);
	return copy->chunks[at]->GetValue(column, at == 0 ? row : row - ends[at - 1]);
}
//? (version 1)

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
//? ParserSettings

using ParserSettings = ClientContext &;
//? ParserOptionsOf

inline ClientContext &ParserOptionsOf(ClientContext &context) {
	return context;
}
//? DefaultParserOptions

inline ParserOptions DefaultParserOptions() {
	return ParserOptions::Builtin();
}
//? DUCKEXT_REF

// A field that is now behind a method. It can be written if its object can.
#define DUCKEXT_REF(NAME, FIELD, ACCESS)                                                                               \
	template <class T>                                                                                                 \
	auto &NAME(T &object) {                                                                                            \
		auto &field = const_cast<std::remove_const_t<T> &>(object).ACCESS;                                             \
		using Field = std::remove_reference_t<decltype(field)>;                                                        \
		return static_cast<std::conditional_t<std::is_const_v<T>, const Field, Field> &>(field);                       \
	}
//? DUCKEXT_GET

#define DUCKEXT_GET(NAME, FIELD, ...)                                                                                  \
	template <class T>                                                                                                 \
	decltype(auto) NAME(T &object) {                                                                                   \
		return (__VA_ARGS__);                                                                                          \
	}
//? DUCKEXT_SET

#define DUCKEXT_SET(NAME, FIELD, ...)                                                                                  \
	template <class T, class VALUE>                                                                                    \
	void NAME(T &object, VALUE value) {                                                                                \
		__VA_ARGS__;                                                                                                   \
	}
//? LiteralValue

template <class EXPR>
const Value LiteralValue(const EXPR &expr) {
	return expr.GetLiteral().ToValue();
}
//? Mapped

//! Shows each item of a list through `PICK`.
template <class LIST, auto PICK>
struct Mapped {
	struct Iterator {
		decltype(std::declval<LIST &>().begin()) at;
		auto &operator*() const {
			return PICK(*at);
		}
		Iterator &operator++() {
			++at;
			return *this;
		}
		bool operator!=(const Iterator &other) const {
			return at != other.at;
		}
	};
	LIST &list;

	Iterator begin() const {
		return {list.begin()};
	}
	Iterator end() const {
		return {list.end()};
	}
	idx_t size() const {
		return list.size();
	}
	bool empty() const {
		return list.empty();
	}
	auto &operator[](idx_t index) const {
		return PICK(list[index]);
	}
	auto &front() const {
		return PICK(list.front());
	}
	auto &back() const {
		return PICK(list.back());
	}
	template <class ITEM>
	void push_back(ITEM item) const {
		list.emplace_back(std::move(item));
	}
};
//? CallArguments

template <class ARGUMENT>
auto &ExpressionIn(ARGUMENT &argument) {
	return argument.GetExpressionMutable();
}
template <class CALL>
const auto CallArguments(const CALL &call) {
	auto &list = const_cast<CALL &>(call).GetArgumentsMutable();
	using List = std::remove_reference_t<decltype(list)>;
	return Mapped<List, ExpressionIn<typename List::value_type>> {list};
}
//? FunctionsOf

//! A set shares its functions with its copies, so it gets one of its own before that can be changed.
template <class FUNCTION>
FUNCTION &Unshared(shared_ptr<const FUNCTION> &function) {
	if (function.use_count() > 1) {
		function = make_shared_ptr<FUNCTION>(*function);
	}
	return const_cast<FUNCTION &>(*function);
}
template <class FUNCTION>
const FUNCTION &Shared(const shared_ptr<const FUNCTION> &function) {
	return *function;
}
template <class FUNCTION>
const auto FunctionsOf(FunctionSet<FUNCTION> &set) {
	return Mapped<decltype(set.functions), Unshared<FUNCTION>> {set.functions};
}
template <class FUNCTION>
const auto FunctionsOf(const FunctionSet<FUNCTION> &set) {
	return Mapped<const decltype(set.functions), Shared<FUNCTION>> {set.functions};
}
//? Unwrapped

template <class FUNCTION>
FUNCTION Unwrapped(const shared_ptr<const FUNCTION> &function) {
	return *function;
}
//? QueryOf

template <class NODE>
struct StatementView {
	NODE &node;
	const StatementView *operator->() const {
		return this;
	}
	explicit operator bool() const {
		return node != nullptr;
	}
};
template <class CTE>
auto QueryOf(CTE &cte) {
	return StatementView<std::remove_reference_t<decltype((cte.query_node))>> {cte.query_node};
}
//? IsComparison

inline bool IsComparison(const Expression &expr) {
	return BoundComparisonExpression::IsComparison(expr);
}
//? AsComparison

using ComparisonClass = BoundFunctionExpression;
//? ComparedLeft

template <class EXPR>
unique_ptr<Expression> &ComparedLeft(const EXPR &expr) {
	return BoundComparisonExpression::LeftMutable(const_cast<EXPR &>(expr));
}
//? ComparedRight

template <class EXPR>
unique_ptr<Expression> &ComparedRight(const EXPR &expr) {
	return BoundComparisonExpression::RightMutable(const_cast<EXPR &>(expr));
}
//? IsCast

inline bool IsCast(const Expression &expr) {
	return BoundCastExpression::IsCast(expr);
}
//? AsCast

using CastClass = BoundFunctionExpression;
//? CastChild

template <class EXPR>
unique_ptr<Expression> &CastChild(const EXPR &expr) {
	return BoundCastExpression::ChildMutable(const_cast<EXPR &>(expr));
}
//? Edited

//! A copy of a part of a function, which is written back at the end of the statement if it was changed.
template <class PART>
struct Edited : PART {
	Edited(PART part, std::function<void(const PART &)> save_p) : PART(part), before(part), save(std::move(save_p)) {
	}
	Edited(const Edited &) = delete;
	~Edited() {
		if (before != static_cast<const PART &>(*this)) {
			save(*this);
		}
	}
	void operator=(PART part) {
		PART::operator=(std::move(part));
	}

	PART before;
	std::function<void(const PART &)> save;
};
//? VarArgsOf

inline const LogicalType VarArgsOf(const SimpleFunction &function) {
	auto args = function.GetSignature().GetArgs();
	return args ? args->GetType() : LogicalType(LogicalTypeId::INVALID);
}
//? ArgumentsOf

inline const vector<LogicalType> ArgumentsOf(const SimpleFunction &function) {
	vector<LogicalType> types;
	for (idx_t i = 0; i < function.GetSignature().GetPositionalParameterCount(); i++) {
		types.push_back(function.GetSignature().GetParameter(i).GetType());
	}
	return types;
}
template <class FUNCTION, class = std::enable_if_t<!std::is_const_v<FUNCTION>>>
Edited<vector<LogicalType>> ArgumentsOf(FUNCTION &function) {
	return {ArgumentsOf(std::as_const(function)), [&function](const vector<LogicalType> &types) {
		        auto rest = VarArgsOf(function);
		        auto &old = function.GetSignature();
		        FunctionSignature signature(types, old.GetReturnType());
		        if (old.GetTypedKwargs()) {
			        signature.AddTypedKwargs("options", *old.GetTypedKwargs());
		        }
		        old = std::move(signature);
		        SetVarArgs(function, rest);
	        }};
}
//? NamedParametersOf

inline const case_insensitive_map_t<LogicalType> NamedParametersOf(const SimpleFunction &function) {
	case_insensitive_map_t<LogicalType> types;
	if (auto options = function.GetSignature().GetTypedKwargs()) {
		for (auto &option : options->GetOptions()) {
			types[ToString(option.name)] = option.type;
		}
	}
	return types;
}
inline Edited<case_insensitive_map_t<LogicalType>> NamedParametersOf(SimpleFunction &function) {
	return {NamedParametersOf(std::as_const(function)), [&function](const case_insensitive_map_t<LogicalType> &types) {
		        if (function.GetSignature().GetTypedKwargs()) {
			        function.GetSignature().ExtendTypedKwargs([](TypedKwargs &options) { options = TypedKwargs(); });
		        }
		        for (auto &named : types) {
			        AddNamedParameter(function, named.first, named.second);
		        }
	        }};
}
//? SimpleUpdate

//! DuckDB no longer takes an update for a single state, and calls the general one.
template <class UPDATE>
std::nullptr_t SimpleUpdate(UPDATE) {
	return nullptr;
}
//? SetSimpleUpdate

template <class FUNCTION>
void SetSimpleUpdate(FUNCTION &, void (*)(Vector[], AggregateInputData &, idx_t, data_ptr_t, idx_t)) {
}
//? BoundTable

using BoundTable = BoundTableFunction;
//? ScalarBindOf

//! Each lambda has a type of its own, and so its own `bind` here.
template <class LAMBDA>
bind_scalar_function_t ScalarBindOf(LAMBDA lambda) {
	static const auto bind = +lambda;
	return [](BindScalarFunctionInput &input) -> unique_ptr<FunctionData> {
		return bind(input.GetClientContext(), input.GetBoundFunction(), input.GetArguments());
	};
}
//? Interrupted

struct Interrupted {
	explicit Interrupted(ClientContext &context_p) : context(context_p) {
	}
	bool load(std::memory_order = std::memory_order_seq_cst) const {
		return context.IsInterrupted();
	}
	operator bool() const {
		return load();
	}
	void operator=(bool stops) {
		stops ? context.Interrupt() : context.ClearInterrupt();
	}

	ClientContext &context;
};
//? SendQuery

//! The whole result is read at once.
inline unique_ptr<QueryResult> SendQuery(Connection &connection, const string &sql) {
	return connection.Query(sql);
}
//? Streaming

inline QueryParameters Streaming(bool) {
	return QueryParameters();
}
//? Execute

template <class VALUES>
unique_ptr<QueryResult> Execute(PreparedStatement &statement, VALUES &values, bool) {
	return statement.Execute(values);
}
//? SetExtensionInfo

inline void SetExtensionInfo(LogicalType &type, unique_ptr<ExtensionTypeInfo> info) {
	type = type.WithExtensionInfo(std::move(info));
}
//? TakeCast

inline bool TakeCast(optional<Value> cast, Value &target) {
	if (cast) {
		target = std::move(*cast);
	}
	return cast.has_value();
}
//? DefaultTryCastAs

inline bool DefaultTryCastAs(const Value &value, const LogicalType &type, Value &target, string *error,
                             bool strict = false) {
	return TakeCast(value.DefaultTryCastAs(type, error, strict), target);
}
//? TryCastAs

inline bool TryCastAs(const Value &value, ClientContext &context, const LogicalType &type, Value &target, string *error,
                      bool strict = false) {
	return TakeCast(value.TryCastAs(context, type, error, strict), target);
}
//? HeapOf

inline StringHeap &HeapOf(Vector &vector) {
	return StringVector::GetStringHeap(vector);
}
//? Growing

inline VectorAppendMode Growing(bool grows) {
	return grows ? VectorAppendMode::ALLOW_RESIZE : VectorAppendMode::ERROR_ON_NO_SPACE;
}
//? IndexNumber

inline idx_t IndexNumber(TableIndex index) {
	return index.index;
}
//? TableIndexOf

using TableIndexOf = TableIndex;
//? ColumnIndexOf

using ColumnIndexOf = ProjectionIndex;
//? NameMap

template <class VALUE>
using NameMap = identifier_map_t<VALUE>;
//? ToNameSet

using NameSet = identifier_set_t;
//? FilterRows

template <class VISIT>
void ForEachFilter(const TableFilterSet &filters, VISIT visit) {
	if (filters.HasMultiColumnFilters()) {
		throw NotImplementedException("A filter on several columns was pushed into this scan");
	}
	for (auto &entry : filters) {
		visit(entry.GetIndex(), entry.Filter());
	}
}
//? SetCardinality

inline void SetCardinality(DataChunk &chunk, idx_t count) {
	chunk.SetChildCardinality(count);
}
//? Fallible

inline ScalarFunction Fallible(ScalarFunction function) {
	function.SetFallible();
	return function;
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
//? (version 1)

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
//? ParserSettings

using ParserSettings = const ParserOptions &;
//? ParserOptionsOf

inline ParserOptions ParserOptionsOf(ClientContext &context) {
	return context.GetParserOptions();
}
//? DefaultParserOptions

inline ParserOptions DefaultParserOptions() {
	return ParserOptions();
}
//? DUCKEXT_REF

#define DUCKEXT_REF(NAME, FIELD, ...)                                                                                  \
	template <class T>                                                                                                 \
	auto NAME(T &object)->decltype((object.FIELD)) {                                                                   \
		return object.FIELD;                                                                                           \
	}
//? DUCKEXT_GET

#define DUCKEXT_GET(NAME, FIELD, ...) DUCKEXT_REF(NAME, FIELD, )
//? DUCKEXT_SET

#define DUCKEXT_SET(NAME, FIELD, ...)                                                                                  \
	template <class T, class VALUE>                                                                                    \
	void NAME(T &object, VALUE value) {                                                                                \
		object.FIELD = std::move(value);                                                                               \
	}
//? LiteralValue

DUCKEXT_REF(LiteralValue, value, )
//? CallArguments

DUCKEXT_REF(CallArguments, children, )
//? FunctionsOf

DUCKEXT_REF(FunctionsOf, functions, )
//? Unwrapped

template <class FUNCTION>
FUNCTION Unwrapped(FUNCTION function) {
	return function;
}
//? QueryOf

DUCKEXT_REF(QueryOf, query, )
//? IsComparison

inline bool IsComparison(const Expression &expr) {
	return expr.GetExpressionClass() == ExpressionClass::BOUND_COMPARISON;
}
//? AsComparison

using ComparisonClass = BoundComparisonExpression;
//? ComparedLeft

DUCKEXT_REF(ComparedLeft, left, )
//? ComparedRight

DUCKEXT_REF(ComparedRight, right, )
//? IsCast

inline bool IsCast(const Expression &expr) {
	return expr.GetExpressionClass() == ExpressionClass::BOUND_CAST;
}
//? AsCast

using CastClass = BoundCastExpression;
//? CastChild

DUCKEXT_REF(CastChild, child, )
//? VarArgsOf

DUCKEXT_REF(VarArgsOf, varargs, )
//? ArgumentsOf

DUCKEXT_REF(ArgumentsOf, arguments, )
//? NamedParametersOf

DUCKEXT_REF(NamedParametersOf, named_parameters, )
//? SimpleUpdate

inline aggregate_simple_update_t SimpleUpdate(aggregate_simple_update_t update) {
	return update;
}
//? SetSimpleUpdate

inline void SetSimpleUpdate(AggregateFunction &function, aggregate_simple_update_t update) {
	function.simple_update = update;
}
//? BoundTable

using BoundTable = TableFunction;
//? ScalarBindOf

inline bind_scalar_function_t ScalarBindOf(bind_scalar_function_t bind) {
	return bind;
}
//? Interrupted

DUCKEXT_REF(Interrupted, interrupted, )
//? SendQuery

inline unique_ptr<QueryResult> SendQuery(Connection &connection, const string &sql) {
	return connection.SendQuery(sql);
}
//? Streaming

inline bool Streaming(bool streams) {
	return streams;
}
//? Execute

template <class VALUES>
unique_ptr<QueryResult> Execute(PreparedStatement &statement, VALUES &values, bool streams) {
	return statement.Execute(values, streams);
}
//? SetExtensionInfo

inline void SetExtensionInfo(LogicalType &type, unique_ptr<ExtensionTypeInfo> info) {
	type.SetExtensionInfo(std::move(info));
}
//? DefaultTryCastAs

inline bool DefaultTryCastAs(const Value &value, const LogicalType &type, Value &target, string *error,
                             bool strict = false) {
	return value.DefaultTryCastAs(type, target, error, strict);
}
//? TryCastAs

inline bool TryCastAs(const Value &value, ClientContext &context, const LogicalType &type, Value &target, string *error,
                      bool strict = false) {
	return value.TryCastAs(context, type, target, error, strict);
}
//? HeapOf

inline Vector &HeapOf(Vector &vector) {
	return vector;
}
//? Growing

inline bool Growing(bool grows) {
	return grows;
}
//? IndexNumber

inline idx_t IndexNumber(idx_t index) {
	return index;
}
//? TableIndexOf

using TableIndexOf = idx_t;
//? ColumnIndexOf

using ColumnIndexOf = idx_t;
//? NameMap

template <class VALUE>
using NameMap = case_insensitive_map_t<VALUE>;
//? ToNameSet

using NameSet = case_insensitive_set_t;
//? FilterRows

template <class VISIT>
void ForEachFilter(const TableFilterSet &filters, VISIT visit) {
	for (auto &entry : filters.filters) {
		visit(entry.first, *entry.second);
	}
}
//? SetCardinality

inline void SetCardinality(DataChunk &chunk, idx_t count) {
	chunk.SetCardinality(count);
}
//? Fallible

inline ScalarFunction Fallible(ScalarFunction function) {
	function.errors = FunctionErrors::CAN_THROW_RUNTIME_ERROR;
	return function;
}
//?

#endif
//? (version 1)

DUCKEXT_FIELD(BindInfoOf, bind_info, BindInfo)
//? (version 1)

DUCKEXT_FIELD(FunctionOf, function, Function)
//? (version 1)

DUCKEXT_FIELD(ChildrenOf, children, GetChildren)
//? (version 1)

DUCKEXT_FIELD(BindingOf, binding, Binding)
//? (version 1)

DUCKEXT_FIELD(IndexOf, index, Index)
//? (version 1)

DUCKEXT_FIELD(ExcludeListOf, exclude_list, ExcludeList)
//? (version 1)

DUCKEXT_FIELD(LeftOf, left, Left)
//? (version 1)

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

inline void SetCardinality(DataChunk &chunk, const DataChunk &other) {
	SetCardinality(chunk, other.size());
}
//? (version 1)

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
//? (version 1)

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
//? LentAsStrings

//! Hands names to a function that takes strings, and may change them.
struct LentAsStrings : NamesAsStrings {
	using NamesAsStrings::NamesAsStrings;
	operator vector<string> &() {
		return strings;
	}
};
//? LentAsNames

//! Hands strings to a function that takes names, and may change them.
struct LentAsNames {
	explicit LentAsNames(vector<string> &strings_p) : names(ToNames(strings_p)), strings(strings_p) {
	}
	~LentAsNames() {
		strings = ToStrings(names);
	}
	operator vector<Name> &() {
		return names;
	}

	vector<Name> names;
	vector<string> &strings;
};
//? ToStringPairs

template <class VALUE>
vector<std::pair<string, VALUE>> ToStringPairs(const child_list_t<VALUE> &children) {
	vector<std::pair<string, VALUE>> pairs;
	for (auto &child : children) {
		pairs.emplace_back(ToString(child.first), child.second);
	}
	return pairs;
}
//? ToNameMap

template <class MAP>
auto ToNameMap(const MAP &map) -> NameMap<typename std::decay<decltype(map.begin()->second)>::type> {
	decltype(ToNameMap(map)) copy;
	for (auto &entry : map) {
		copy.emplace(Name(entry.first), entry.second);
	}
	return copy;
}
//? ToStringMap

template <class MAP>
auto ToStringMap(const MAP &map) -> case_insensitive_map_t<typename std::decay<decltype(map.begin()->second)>::type> {
	decltype(ToStringMap(map)) copy;
	for (auto &entry : map) {
		copy.emplace(ToString(entry.first), entry.second);
	}
	return copy;
}
//? ToNameSet

template <class STRINGS>
NameSet ToNameSet(const STRINGS &strings) {
	auto names = ToNames(strings);
	return NameSet(names.begin(), names.end());
}
//? DefaultTryCastAs

inline bool DefaultTryCastAs(const Value &value, const LogicalType &type, bool strict = false) {
	Value cast;
	string error;
	return DefaultTryCastAs(value, type, cast, &error, strict);
}
//! Casts the value in place, as the method of DuckDB 1.5 does.
inline bool DefaultTryCastAs(Value &value, const LogicalType &type, bool strict = false) {
	string error;
	return DefaultTryCastAs(Value(value), type, value, &error, strict);
}
//? TryCastAs

inline bool TryCastAs(const Value &value, ClientContext &context, const LogicalType &type, bool strict = false) {
	Value cast;
	string error;
	return TryCastAs(value, context, type, cast, &error, strict);
}
//! Casts the value in place, as the method of DuckDB 1.5 does.
inline bool TryCastAs(Value &value, ClientContext &context, const LogicalType &type, bool strict = false) {
	string error;
	return TryCastAs(Value(value), context, type, value, &error, strict);
}
//? GetValue

template <class T>
T GetValue(MaterializedQueryResult &result, idx_t column, idx_t row) {
	return T(GetValue(result, column, row).GetValue<int64_t>());
}
//? ToArrow

//! A cast to Arrow now gets a constant source, which it must only read.
template <void (*CAST)(ClientContext &, Vector &, Vector &, idx_t), class SOURCE>
void ToArrow(ClientContext &context, SOURCE &source, Vector &result, idx_t count) {
	CAST(context, const_cast<Vector &>(source), result, count);
}
//? AsFinalizeInput

//! For what `StateFinalize` hands on.
inline FinalizeInput &AsFinalizeInput(AggregateInputData &input) {
	return static_cast<FinalizeInput &>(input);
}
//? ExecuteString

//! `OP` goes on getting the result vector, and not only its heap.
template <class INPUT, class RESULT, class OP>
void ExecuteString(Vector &input, Vector &result, idx_t count) {
	UnaryExecutor::Execute<INPUT, RESULT>(input, result, count,
	                                      [&](INPUT value) { return OP::template Operation<INPUT, RESULT>(value, result); });
}
//? DataOf

inline data_ptr_t DataOf(const UnifiedVectorFormat &format) {
	return const_cast<data_ptr_t>(format.data);
}
//? HasVarArgs

inline bool HasVarArgs(const SimpleFunction &function) {
	return VarArgsOf(function).id() != LogicalTypeId::INVALID;
}
//? AsComparison

template <class EXPR>
auto AsComparison(EXPR &expr) -> decltype(expr.template Cast<ComparisonClass>()) {
	return expr.template Cast<ComparisonClass>();
}
//? AsCast

template <class EXPR>
auto AsCast(EXPR &expr) -> decltype(expr.template Cast<CastClass>()) {
	return expr.template Cast<CastClass>();
}
//? FilterRows

//! Drops the rows that the filters of a scan refuse. `chunk` has the scan's columns, in the order of `column_ids`.
//! It may leave none, and a scan that returns an empty chunk ends: read on until some are left.
inline void FilterRows(ClientContext &context, optional_ptr<TableFilterSet> filters, DataChunk &chunk) {
	if (!filters) {
		return;
	}
	ForEachFilter(*filters, [&](idx_t column, const TableFilter &filter) {
		if (chunk.size() == 0) {
			return;
		}
		auto test = filter.ToExpression(BoundReferenceExpression(chunk.data[column].GetType(), column));
		SelectionVector kept(chunk.size());
		auto count = ExpressionExecutor(context, *test).SelectExpression(chunk, kept);
		if (count < chunk.size()) {
			chunk.Slice(kept, count);
		}
	});
}
//? (fields)
//?

} // namespace duckext_compat
} // namespace duckdb

namespace duckext = duckdb::duckext_compat;
