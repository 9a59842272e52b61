import { stripVTControlCharacters } from "node:util";
import type { Table } from "../engines/protocol.js";
import { plural, printable } from "../support/text.js";

const widthOf = (cell = ""): number => [...stripVTControlCharacters(cell)].length;

/** Each row as a line, with the columns two spaces apart. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[column])), 0),
  );
  const padded = (cell: string, column: number): string => cell + " ".repeat((widths[column] ?? 0) - widthOf(cell));
  return rows.map((row) => row.map(padded).join("  ").trimEnd());
}

/** The result of a query at the plain prompt. */
export function formatRows({ names, rows }: Table): string {
  const cells = [names, ...rows].map((row) => row.map((value) => printable(value ?? "NULL")));
  const [heading = "", ...lines] = alignColumns(cells);
  const rule = "-".repeat([heading, ...lines].reduce((most, line) => Math.max(most, widthOf(line)), 0));
  return `${[heading, rule, ...lines, `(${plural(rows.length, "row")})`].join("\n")}\n`;
}
