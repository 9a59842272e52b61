import type { Style } from "../support/style.js";
import { printable } from "../support/text.js";
import type { Place } from "../tree/source-file.js";

const MAX_SHOWN = 110;
const LEAD = 40;

const ZERO_WIDTH = /[\u0300-\u036f]|[\u200b-\u200d]|[\ufe00-\ufe0f]/g;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;

const shown = (text: string): string => printable(text).replaceAll("\t", "    ");

/** In terminal cells. An emoji takes two, as it does two UTF-16 units. */
const widthOf = (text: string): number => text.replace(ZERO_WIDTH, "").replace(WIDE, "  ").length;

/** The line of a place with carets under it, or nothing for a place that is a whole file. */
export function codeFrame({ file, start, end }: Place, paint: (text: string) => string, style: Style): string {
  if (end === 0) return "";
  const { line } = file.position(start);
  const text = file.line(line);
  const from = Math.min(start - file.lineStart(line), text.length);
  const first = text.length > MAX_SHOWN && from > LEAD ? from - LEAD : 0;
  const last = Math.min(first + MAX_SHOWN, text.length);
  const before = (first > 0 ? "…" : "") + shown(text.slice(first, from));
  const marked = shown(text.slice(from, Math.min(from + end - start, last)));
  const whole = before + shown(text.slice(from, last)) + (last < text.length ? "…" : "");
  const carets = " ".repeat(widthOf(before)) + paint("^".repeat(Math.max(widthOf(marked.trimEnd()), 1)));
  const number = String(line).padStart(4);
  return `${style.dim(`${number} |`)} ${whole}\n${style.dim(`${" ".repeat(number.length)} |`)} ${carets}\n`;
}
