import type { BreakId } from "../../../ecosystem/breaks/index.js";
import { type Broken, brokenIn } from "../../../project/cpp/breaks.js";
import { cppCodeOf } from "../../../project/cpp/for-release.js";
import { groupBy } from "../../../support/group-by.js";
import { defineCheck } from "../../check.js";

const OWN_RULES = ["set-cardinality", "not-fallible", "name-taken"] as const satisfies BreakId[];

const inCpp = (bad: string, good: string) => ({ project: "cpp", file: "src/my_ext.cpp", bad, good }) as const;

const CHECKED = `void Check(DataChunk &args, ExpressionState &state, Vector &result) { throw InvalidInputException("no"); }
ScalarFunction Make() {
  ScalarFunction check("my_check", {}, LogicalType::BOOLEAN, Check);`;

/** One finding stands for all of a kind in a file, but each name needs its own decision. */
const kindOf = ({ id, at }: Broken): string => `${id} ${at.file.path} ${id === "name-taken" ? at.start : ""}`;

export const cppBreaks = defineCheck({
  needs: ["project"],
  rules: {
    "abi/cpp-api-changed": {
      impact: "blocker",
      summary:
        "C++ code uses a part of DuckDB that 2.0 changed or removed. Code under an `#if` that chooses by release is not reported. In a file that may not be compiled, this is a warning.",
      example: inCpp(
        "void Fill(Vector &result) { FlatVector::GetData<int>(result)[0] = 1; }",
        "void Fill(Vector &result) { FlatVector::GetDataMutable<int>(result)[0] = 1; }",
      ),
    },
    "abi/set-cardinality": {
      impact: "fragile",
      summary:
        "From 2.0, `DataChunk::SetCardinality` still compiles, but leaves the sizes of the vectors unset. Queries can then give wrong answers.",
      example: inCpp(
        "void Scan(DataChunk &output) { output.SetCardinality(1); }",
        "void Scan(DataChunk &output) { output.SetChildCardinality(1); }",
      ),
    },
    "abi/not-fallible": {
      impact: "fragile",
      summary:
        "From 2.0, a scalar function that can throw must be marked with `SetFallible()`. Without that, its error becomes an internal error of DuckDB.",
      example: inCpp(`${CHECKED}\n  return check;\n}`, `${CHECKED}\n  check.SetFallible();\n  return check;\n}`),
    },
    "abi/silent-change": {
      impact: "fragile",
      summary: "C++ code still compiles on DuckDB 2.0, but does something else there.",
      example: inCpp(
        "bool Widen(Value &value) { if (!value.DefaultTryCastAs(LogicalType::BIGINT)) return false; return true; }",
        "Value Widen(Value &value) { return value.DefaultCastAs(LogicalType::BIGINT); }",
      ),
    },
    "abi/name-taken": {
      impact: "fragile",
      summary:
        "A C++ function has a name that DuckDB 2.0 gave to a built-in one, which can stop the extension from loading.",
      example: inCpp('AggregateFunctionSet set("lttb");', 'AggregateFunctionSet set("my_lttb");'),
    },
  },
  *run({ project, settings: { duckdb } }) {
    if (project.flavour !== "cpp") return;
    for (const [first, ...more] of groupBy(brokenIn(cppCodeOf(project, duckdb)), kindOf).values()) {
      const { id, at, change, cure, silent, mechanical, compiled } = first;
      const own = OWN_RULES.find((rule) => rule === id);
      const effect = silent ? "" : compiled ? ", so the build fails" : ", so this file does not compile";
      yield {
        rule: own ? (`abi/${own}` as const) : silent ? "abi/silent-change" : "abi/cpp-api-changed",
        at,
        message: `In DuckDB ${duckdb}, ${change}${effect}.`,
        others: more.map((each) => each.at),
        help: mechanical
          ? `Run \`duckext upgrade\`, which keeps DuckDB 1.5.6 working. Or by hand: ${cure.charAt(0).toLowerCase()}${cure.slice(1)}`
          : cure,
        impact: compiled ? undefined : "fragile",
      };
    }
  },
});
