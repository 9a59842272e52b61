import wrapAnsi from "wrap-ansi";
import { inert } from "./text.js";

const USUAL_WIDTH = 80;
const WIDTHS = { min: 40, max: 100 };

/** The width to write prose at: the terminal's, within what is easy to read. */
export function widthOf(stream: { columns?: number }): number {
  return Math.min(Math.max(stream.columns || Number(process.env.COLUMNS) || USUAL_WIDTH, WIDTHS.min), WIDTHS.max);
}

/** Breaks prose at spaces. `lead` starts the first line, and the others are indented as far, or by `hang`. */
export function wrap(text: string, width: number, lead = "", hang = lead.replace(/\x1b\[\d+m/g, "").length): string {
  const indent = " ".repeat(hang);
  return inert(lead + wrapAnsi(text, width - hang).replaceAll("\n", `\n${indent}`));
}

/** Wraps each line of a report under its own indent, except those that quote code behind a `|`. */
export function wrapReport(report: string, width: number): string {
  const quotesCode = /^(?:\x1b\[\d+m)? *\d* \|/;
  return report.replace(/^( *)(.+)$/gm, (line, indent: string, text: string) =>
    quotesCode.test(line) ? line : wrap(text, width, indent),
  );
}

/** A report wrapped for a terminal. In a pipe its lines stay whole, for programs to search. */
export const fitted = (report: string, stream: { isTTY?: boolean; columns?: number }): string =>
  stream.isTTY ? wrapReport(report, widthOf(stream)) : report;
