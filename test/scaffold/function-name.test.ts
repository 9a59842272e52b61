import { expect, test } from "vitest";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { validateFunctionName } from "../../src/index.js";
import { needs, queryDuckdb } from "../support/tools.js";

const rulesFor = (name, options) => validateFunctionName(name, options).problems.map(({ rule }) => rule);

test.for(["pond_greet", "_private", "h3x", "a".repeat(256)])("accepts %s", (name) => {
  expect(validateFunctionName(name)).toEqual({ valid: true, problems: [] });
});

test.for([
  ...["", "1st", "my-fn", "my fn", "a.b", "größe", "ok\n", 'a"b'].map((name) => [name, "pattern"]),
  ["a".repeat(257), "too-long"],
  ["select", "keyword"],
  ["ORDER", "keyword"],
  ["upper", "built-in"],
  ["Read_CSV", "built-in"],
  ["sql_auto_complete", "built-in"],
  ["getenv", "built-in"],
  ["POND_GREET", "taken"],
])("refuses %j: %s", ([name, fault]) => {
  const result = validateFunctionName(name, { ownNames: ["pond_greet"] });
  expect(result).toMatchObject({ valid: false, problems: [{ rule: `name/function-${fault}` }] });
});

test("capitals are only a warning", () => {
  expect(validateFunctionName("ST_Pond")).toMatchObject({ valid: true, problems: [{ severity: "warning" }] });
});

test("functions, types and collations clash only with their own kind", () => {
  expect(rulesFor("hugeint", { namespace: "type" })).toEqual(["name/function-built-in"]);
  expect(rulesFor("nocase", { namespace: "collation" })).toEqual(["name/function-built-in"]);
  expect([rulesFor("nocase"), rulesFor("upper", { namespace: "type" })]).toEqual([[], []]);
});

test.for(RELEASE_LINES)("refuses every function and reserved word of DuckDB $duckdb", ({ duckdb }, context) => {
  needs(context, "python", duckdb);
  const names = queryDuckdb(duckdb, [
    "SELECT DISTINCT function_name FROM duckdb_functions()",
    "SELECT keyword_name FROM duckdb_keywords() WHERE keyword_category = 'reserved'",
  ]).flatMap(({ rows }) => rows.flat());
  expect(names.length).toBeGreaterThan(500);
  expect(names.filter((name) => validateFunctionName(name).valid)).toEqual([]);
});
