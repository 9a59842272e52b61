import { type Break, lostMember } from "../break.js";

const GET_DATA = "(?:duckdb::)?FlatVector::GetData<[\\w: ]+>\\(";
const WRITE = "\\[[^\\]\\n]{1,80}\\](?:\\.\\w+)?\\s*[-+*|]?=(?!=)";
const MASK_WRITE = "\\.(?:Set(?:All)?(?:Invalid|Valid)?|Reset|Initialize|Combine|EnsureWritable)\\(";
const ARGUMENT = "(?:[^()\\n]|\\([^()\\n]{0,80}\\)){1,80}\\)";
const use = (after: string): RegExp => new RegExp(`(?<![\\w.>])(\\w+)${after}`, "g");

export const vectorBreaks = () =>
  ({
    "vector-writes": {
      change: "`FlatVector::GetData` and `Validity` give read-only access",
      cure: "Write through `FlatVector::GetDataMutable` and `ValidityMutable`.",
      mechanical: true,
      signs: [
        new RegExp(`\\b${GET_DATA}${ARGUMENT}${WRITE}|\\bFlatVector::Validity\\(${ARGUMENT}${MASK_WRITE}`, "g"),
        { use: use(WRITE), declared: new RegExp(`@ = ${GET_DATA}`) },
        { use: use(MASK_WRITE), declared: /&\s*@ = (?:duckdb::)?FlatVector::Validity\(/ },
      ],
      error:
        /const ValidityMask|read-only (?:location|variable)|(?:discards|drops) .*qualifier[\s\S]*FlatVector::|'const \w+ ?\*'[\s\S]*FlatVector::GetData|passing 'const string_t'|argument has type 'const string_t'/,
    },
    "vector-headers": {
      change: "`duckdb.hpp` no longer brings the helpers of nested vectors",
      cure: "Include its header from `duckdb/common/vector/`, such as `list_vector.hpp`, under `#if __has_include(...)`.",
      mechanical: true,
      error:
        /'(?:List|Struct|Array|Map|Union)Vector' (?:has not been|was not) declared|(?:undeclared identifier|incomplete type) '(?:List|Struct|Array|Map|Union)Vector'|named '(?:GetEntr\w+|[GS]etListSize|Reserve|PushBack)' in '(?:Flat|String)Vector'/,
    },
    "struct-entries": {
      change: "`StructVector::GetEntries` holds vectors, not pointers",
      cure: "Drop the `*`, and write `.` for `->`.",
      mechanical: true,
      signs: [
        { use: /[(,=]\s*\*(\w+)\[\w+\]/g, declared: /@ = (?:duckdb::)?StructVector::GetEntries\([^()]*\)$/ },
        { use: use("\\[\\w+\\]->"), declared: /@ = (?:duckdb::)?StructVector::GetEntries\([^()]*\)$/ },
      ],
      error:
        /(?:operator\*|indirection requires pointer|non-pointer type|member reference type).*'Vector'|vector<unique_ptr<Vector>.*vector<Vector/,
    },
    "execute-with-nulls": {
      change: "the executors have no `ExecuteWithNulls`",
      cure: "Call `Execute`, with a lambda that returns an `optional`.",
      mechanical: true,
      signs: [/\b(?:Un|Bin|Tern)aryExecutor::ExecuteWithNulls\b/g],
      error: /ExecuteWithNulls/,
    },
    "reference-value": {
      change: "`Vector::Reference` takes a count with a value",
      cure: "Write `Reference(value, count_t(count))`.",
      mechanical: true,
      signs: [
        { use: use("\\.Reference\\(Value(?:::\\w+)?\\([^(),]*\\)\\)"), declared: /\bVector[\s&]*@/ },
        /\.data\[\w+\]\.Reference\(Value(?:::\w+)?\([^(),]*\)\)/g,
      ],
      error: /no matching .*'(?:Vector::)?Reference['(]/,
    },
    "vector-copy": {
      change: "a `Vector` cannot be made from another",
      cure: "To share the other's data, write `Vector copy(other.GetType()); copy.Reference(other);`, or on 2.0 alone `Vector::Ref(other)`.",
      error: /deleted (?:function 'Vector::Vector\(|constructor of 'Vector')/,
    },
    "fast-mem": {
      change: "`FastMemcpy`, `FastMemcmp` and `FastMemset` are gone",
      cure: "Use `memcpy`, `memcmp` and `memset` from `<cstring>`.",
      mechanical: true,
      error: /fast_mem\.hpp|'FastMem(?:cpy|cmp|set)'/,
    },
    "type-alias": {
      change: "`LogicalType` has no `SetAlias` or `SetExtensionInfo`",
      cure: "Write `type = type.WithAlias(name)`, or `WithExtensionInfo`. Expressions keep `SetAlias`.",
      mechanical: true,
      signs: [
        {
          use: use("\\.Set(?:Alias|ExtensionInfo)\\("),
          declared: /\bLogicalType[\s&]*@|auto @ = LogicalType(?:::\w+)?\(/,
        },
      ],
      error: lostMember("LogicalType", "SetAlias|SetExtensionInfo"),
    },
    "is-finite": {
      change: "`Date` and `Timestamp` have no `IsFinite`",
      cure: "Use `Value::IsFinite`. DuckDB 1.5.6 has that too.",
      mechanical: true,
      signs: [/(?<![\w:])(?:duckdb::)?(?:Date|Timestamp)::IsFinite\(/g],
      error: lostMember("Date|Timestamp", "IsFinite"),
    },
    "try-cast": {
      change: "`Value::TryCastAs` and `DefaultTryCastAs` return an `optional<Value>`",
      cure: "Take the new value from the result. The call no longer changes the value that it is made on.",
      mechanical: true,
      error: /no matching .*TryCastAs|optional<Value>' to 'bool'/,
    },
    "try-cast-in-place": {
      change: "`TryCastAs` and `DefaultTryCastAs` no longer change the value that they are called on",
      cure: "Take the new value from the `optional<Value>` that they return: `if (auto cast = v.DefaultTryCastAs(type)) v = *cast;`.",
      silent: true,
      mechanical: true,
      signs: [
        /TryCastAs\((?<=(?:\b(?:if|while) ?\(|[!;{}]|&&|\|\|)\s{0,40}\w[\w.>[\]-]{0,80}[.>](?:Default)?TryCastAs\()/g,
      ],
    },
    "set-cardinality": {
      change: "`SetCardinality` leaves the sizes of a chunk's vectors unset, so queries can give wrong answers",
      cure: "Call `SetChildCardinality`. DuckDB 1.5.6 has that too.",
      silent: true,
      mechanical: true,
      signs: [/(?:\.|->)SetCardinality\((?!\s*0\s*\))/g],
    },
  }) satisfies Record<string, Break>;
