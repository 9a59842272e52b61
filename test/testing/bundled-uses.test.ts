import { expect, test } from "vitest";
import { bundledUses } from "../../src/testing/sqllogic/bundled-uses.js";

test.for([
  ["SELECT JSON_Valid ('1')", "json: json_valid()"],
  ["SELECT '1'::JSON", "json: ::json"],
  ["SELECT CAST(a AS JSON), a->>'b' FROM t", "json: ->>, json: cast(a as json)"],
  ["FROM 'my ducks.jsonl'", "json: from 'my ducks.jsonl'"],
  ["COPY (SELECT 1) TO 'a' (ARRAY true, FORMAT json)", "json: this COPY"],
  ["COPY t TO 'a.parquet'", "parquet: this COPY"],
  ["FROM read_parquet('a')", "parquet: read_parquet()"],
  ["SET TimeZone = 'Asia/Tokyo'", "icu: set timezone"],
  ["SELECT ' :: json ', 'json_valid(1)' AS json -- to_json(1)", ""],
  ["COPY t TO 'a.parquet' (FORMAT pond)", ""],
  ["FROM read_pond('a.json', format := 'json')", ""],
  ["CREATE TABLE json_rows(a INT)", ""],
  ["SELECT TIMESTAMPTZ '2020-01-01'", ""],
])("%s needs %j", ([sql, needs]) => {
  const uses = bundledUses(sql).map(({ extension, text }) => `${extension}: ${text}`);
  expect(uses.join(", ")).toBe(needs);
});
