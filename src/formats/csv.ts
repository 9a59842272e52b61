import { CsvError, parse } from "csv-parse/sync";

export function csvRow(cells: readonly string[], delimiter = ","): string {
  const needsQuotes = (cell: string): boolean => /["\r\n]/.test(cell) || cell.includes(delimiter);
  return cells.map((cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter);
}

export interface CsvRecord {
  cells: string[];
  /** The offset in the text at which it starts. */
  start: number;
}

export interface Csv {
  delimiter: string;
  /** Those before the failure, the header first. */
  records: CsvRecord[];
  /** The record that cannot be read: one of its quotes is never closed, or closes in the middle of a cell. */
  failure?: { cause: "unclosed" | "stray"; start: number };
}

/** DuckDB takes spaces around a quoted cell, and quotes inside a bare one. */
const LENIENT = { bom: true, trim: true, relax_quotes: true, relax_column_count: true };

function parseWith(text: string, delimiter: string, escapeChar: string): Csv {
  const bytes = Buffer.from(text);
  const records: CsvRecord[] = [];
  let [byte, start] = [0, 0];
  const keep = (cells: string[], { bytes: end }: { bytes: number }): null => {
    const raw = bytes.toString("utf8", byte, end);
    // The parser gives back a quoted cell that it could not make sense of, with its quotes.
    const isStray = (cell: string): boolean => cell[0] === '"' && !raw.includes(cell.replaceAll('"', `${escapeChar}"`));
    if (cells.some(isStray)) throw new CsvError("CSV_INVALID_CLOSING_QUOTE", "A quote closes early");
    if (/[^\r\n]/.test(raw)) records.push({ cells, start });
    [byte, start] = [end, start + raw.length];
    return null;
  };
  try {
    parse(bytes, {
      ...LENIENT,
      delimiter,
      escape: escapeChar,
      record_delimiter: ["\r\n", "\n", "\r"],
      on_record: keep,
    });
    // The parser drops a last line of spaces, which is a row to DuckDB.
    if (/[ \t]/.test(text.slice(start))) records.push({ cells: [""], start });
    return { delimiter, records };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return {
      delimiter,
      records,
      failure: { cause: error.code === "CSV_QUOTE_NOT_CLOSED" ? "unclosed" : "stray", start },
    };
  }
}

/** Like DuckDB, it takes the delimiter from the header, and a backslash as the escape where only that fits. */
export function readCsv(text: string): Csv {
  const delimiter = /^[^,;\t|\r\n]*([;\t|])/.exec(text)?.[1] ?? ",";
  const usual = parseWith(text, delimiter, '"');
  const escaped = usual.failure && text.includes('\\"') ? parseWith(text, delimiter, "\\") : undefined;
  return escaped && !escaped.failure ? escaped : usual;
}

/** The cells of each record that can be read. */
export const csvRecords = (text: string): string[][] => readCsv(text).records.map(({ cells }) => cells);
