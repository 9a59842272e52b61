import { join } from "node:path";
import { expect, test } from "vitest";
import { readCsv } from "../../src/formats/csv.js";
import { findingsOf, projectDir } from "../support/fixtures.js";
import { needs, queryDuckdb } from "../support/tools.js";

const CSV = "docs/function_descriptions.csv";
const HEADER = "function,description,comment,example\n";
const SOUND = 'é,Grüßt,,"é(1, 2)"\n';

const ROWS = [
  ["a comma in a bare cell", "add,Adds,,add(1, 2)", "has 5 cells"],
  ["too few cells", "add,Adds", "has 2 cells"],
  ["a trailing comma", "add,Adds,,add(),", "has 5 cells"],
  ["a line of spaces", "   ", "has 1 cell"],
  ["an unclosed quote", 'add,"Adds,,add()', "A quote in this row"],
  ["an unescaped quote", 'add,"Adds "two" numbers",,add()', "closes in the middle"],
  ["a quote in a bare cell", 'add,Adds,,add("x")'],
  ["spaces around quotes", 'add, "Adds, quickly" ,,add()'],
  ["a cell that starts with a quote", 'add,"""Two"" is the sum",,add()'],
  ["quotes escaped by a backslash", 'add,"Adds \\"two\\", quickly",,add()'],
  ["a cell of several lines", 'add,"Adds\nquickly",,add()'],
  ["an empty line", ""],
];

test.for(ROWS)("a project's CSV with %s is refused just when DuckDB misreads it", async ([, row, fault], context) => {
  needs(context, "python", "v2.0.0");
  const dir = projectDir("c", { [CSV]: `${HEADER}${SOUND}${row}\n${SOUND}` });
  const expected = { rule: "registry/function-csv-row", severity: "error", line: 3 };
  expect(await findingsOf(dir)).toMatchObject(fault ? [{ ...expected, message: expect.stringContaining(fault) }] : []);
  const [{ error }] = queryDuckdb("v2.0.0", [`SELECT function, example FROM read_csv('${join(dir, CSV)}')`]);
  expect(error !== undefined).toBe(fault !== undefined);
});

test("a spreadsheet's mark, semicolons and line ends give the same cells", () => {
  const cells = (text) => readCsv(text).records.map((record) => record.cells);
  expect(cells('\ufefffunction;description\r\nadd;"Adds; quickly"\r\n')).toEqual([
    ["function", "description"],
    ["add", "Adds; quickly"],
  ]);
});

test.for([
  ["", []],
  [`sep=,\n${HEADER}${SOUND}`, ["warning"]],
  [`name,description\n`, ["error"]],
])("a CSV of %j gives %j", async ([text, severities]) => {
  expect((await findingsOf(projectDir("c", { [CSV]: text }))).map(({ severity }) => severity)).toEqual(severities);
});
