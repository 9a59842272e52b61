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

function parseWith(text: string, delimiter: string, escapeChar: string): Csv {
  const bytes = Buffer.from(text);
  const records: CsvRecord[] = [];
  let [byte, offset] = [0, 0];
  const nextStart = (): number => offset + (/^[\ufeff\r\n]*/.exec(text.slice(offset))?.[0].length ?? 0);
  try {
    parse(bytes, {
      delimiter,
      escape: escapeChar,
      bom: true,
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      skip_empty_lines: true,
      on_record(cells: string[], { bytes: end }) {
        records.push({ cells, start: nextStart() });
        offset += bytes.toString("utf8", byte, end).length;
        byte = end;
        return null;
      },
    });
    return { delimiter, records };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "unclosed" : "stray";
    return { delimiter, records, failure: { cause, start: nextStart() } };
  }
}

/** Like DuckDB, it takes the delimiter from the header, and a backslash as the escape where only that fits. */
export function readCsv(text: string): Csv {
  const delimiter = /^[^,;\t|\r\n]*([;\t|])/.exec(text)?.[1] ?? ",";
  const usual = parseWith(text, delimiter, '"');
  const escaped = usual.failure && text.includes('\\"') ? parseWith(text, delimiter, "\\") : undefined;
  return escaped && !escaped.failure ? escaped : usual;
}

/** The cells of each record that can be read, trimmed. */
export const csvRecords = (text: string): string[][] =>
  readCsv(text).records.map(({ cells }) => cells.map((cell) => cell.trim()));
