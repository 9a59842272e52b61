import { PLACEHOLDER_DESCRIPTION } from "../../../ecosystem/placeholders.js";
import { FUNCTION_CSV, FUNCTION_CSV_COLUMNS } from "../../../ecosystem/registry.js";
import { type Csv, readCsv } from "../../../formats/csv.js";
import { findFunctionCsv } from "../../../project/function-csv.js";
import { plural } from "../../../support/text.js";
import { childOf } from "../../../tree/paths.js";
import type { Place, SourceFile } from "../../../tree/source-file.js";
import { defineCheck, described, type Fault } from "../../check.js";
import { encodingCause, unreadCause } from "../unreadable.js";

const HEADER = FUNCTION_CSV_COLUMNS.join(",");
const QUOTE_THE_CELL =
  'Put a cell that holds a comma or a quote between double quotes, and write `""` for each quote in it.';

const CELL = /(?:"[^"]*(?:""[^"]*)*"|[^",\r\n]*)/.source;

/** Most files are plainly sound, and the parser would take a tenth of a run over the registry to say so. */
function isPlainlySound(text: string): boolean {
  const columns = /^[a-z_,]{1,200}(?=[\r\n]|$)/.exec(text)?.[0].split(",") ?? [];
  if (!FUNCTION_CSV_COLUMNS.every((column) => columns.includes(column))) return false;
  return text.replace(new RegExp(`${CELL}(?:,${CELL}){${columns.length - 1}}(?:[\\r\\n]+|$)`, "gy"), "") === "";
}

const columnsOf = ({ records }: Csv): string[] => records[0]?.cells.map((cell) => cell.toLowerCase()) ?? [];

const rowAt = (file: SourceFile, start: number): Place =>
  file.at(start, start + file.line(file.position(start).line).length);

function* rowFaults(file: SourceFile, { records, failure }: Csv): Generator<Fault<"registry/function-csv-row">> {
  const rule = "registry/function-csv-row";
  const width = records[0]?.cells.length ?? 0;
  const lastWhole = records.findLastIndex(({ cells }) => cells.length === width);
  for (const [index, { cells, start }] of records.entries()) {
    // DuckDB takes a trailing comma when every later row has one too.
    if (cells.length === width || (index > lastWhole && cells.length === width + 1 && cells.at(-1) === "")) continue;
    yield {
      rule,
      at: rowAt(file, start),
      message: `This row has ${plural(cells.length, "cell")} and the header ${width}, so the registry's website misreads the file.`,
      help: cells.length > width ? QUOTE_THE_CELL : "Add a comma for each cell that is left empty.",
    };
  }
  if (!failure) return;
  const fault = failure.cause === "unclosed" ? "is never closed" : "closes in the middle of a cell";
  const message = `A quote in this row ${fault}, so the registry's website misreads the file.`;
  yield { rule, at: rowAt(file, failure.start), message, help: QUOTE_THE_CELL };
}

function* placeholderFaults(file: SourceFile): Generator<Fault<"registry/function-csv-placeholder">> {
  const next = (from: number): number => file.text.indexOf(PLACEHOLDER_DESCRIPTION, from);
  for (let start = next(0); start >= 0; start = next(start + 1)) {
    yield {
      rule: "registry/function-csv-placeholder",
      at: file.at(start, start + PLACEHOLDER_DESCRIPTION.length),
      message: "This description is a placeholder, and the registry's website would show it as it is.",
      help: "Replace it with a sentence that says what the function does.",
    };
  }
}

export const functionCsv = defineCheck({
  needs: [],
  rules: {
    "registry/function-csv-columns": {
      impact: "invalid",
      summary:
        "The registry's website cannot read `docs/function_descriptions.csv`. The file must be UTF-8, and have the columns `function,description,comment,example`.",
      example: described("the header `name,description`", "the header `function,description,comment,example`"),
    },
    "registry/function-csv-row": {
      impact: "invalid",
      summary: "A row of `docs/function_descriptions.csv` has more or fewer cells than the header, or a broken quote.",
      example: {
        project: "c",
        file: FUNCTION_CSV,
        bad: `${HEADER}\nadd,Adds,,add(1, 2)`,
        good: `${HEADER}\nadd,Adds,,"add(1, 2)"`,
      },
    },
    "registry/function-csv-placeholder": {
      impact: "fragile",
      summary:
        "A function still has the placeholder description that `duckext add` wrote, and the website would show it.",
      example: {
        project: "c",
        file: FUNCTION_CSV,
        bad: `${HEADER}\nadd,${PLACEHOLDER_DESCRIPTION},,`,
        good: `${HEADER}\nadd,Adds two numbers.,,`,
      },
    },
  },
  *run({ entry, project, descriptor }) {
    const file = entry
      ? entry.files.getOrLink(childOf(entry.dir, FUNCTION_CSV))
      : project && findFunctionCsv(project.repository, descriptor?.file);
    if (!file) return;
    const rule = "registry/function-csv-columns";
    const [unread, encoding] = [unreadCause(file), encodingCause(file, "the website")];
    if (unread) return yield { rule, ...unread, impact: "fragile" };
    if (encoding) return yield { rule, ...encoding };
    yield* placeholderFaults(file);
    // The website passes over an empty file.
    if (file.text === "" || isPlainlySound(file.text)) return;
    const csv = readCsv(file.text);
    const missing = FUNCTION_CSV_COLUMNS.filter((column) => !columnsOf(csv).includes(column));
    if (missing.length === 0) return yield* rowFaults(file, csv);
    const help = `Start the file with \`${HEADER}\`.`;
    yield file.text.includes(`\n${HEADER}`)
      ? {
          rule,
          at: file.at(),
          message: "Rows stand above the header, and DuckDB does not always skip them.",
          help,
          impact: "fragile",
        }
      : {
          rule,
          at: file.at(),
          message: `The header lacks ${missing.join(", ")}, so the website cannot read the functions' descriptions.`,
          help,
        };
  },
});

export const functionCsvName = defineCheck({
  needs: ["entry"],
  rules: {
    "registry/function-csv-name": {
      impact: "invalid",
      summary:
        "The descriptions of the functions are in a file that the registry's website does not read. It reads only `docs/function_descriptions.csv`.",
      example: described(
        "extensions/my_ext/docs/function_description.csv",
        "extensions/my_ext/docs/function_descriptions.csv",
      ),
    },
  },
  *run({ entry: { files, dir, paths } }) {
    if (paths.includes(FUNCTION_CSV)) return;
    for (const file of files.getAll(paths.filter((path) => /\.csv$/i.test(path)).map((path) => childOf(dir, path)))) {
      if (!/function/i.test(file.path.slice(dir.length)) && columnsOf(readCsv(file.text))[0] !== "function") continue;
      yield {
        rule: "registry/function-csv-name",
        at: file.at(),
        message: "The website does not look for the functions' descriptions under this name, so they are lost.",
        help: `Move it to \`${FUNCTION_CSV}\`, beside the descriptor.`,
      };
    }
  },
});
