import { groupBy } from "../support/group-by.js";
import type { Style } from "../support/style.js";
import { plural, printable, quote } from "../support/text.js";
import type { Place } from "../tree/source-file.js";
import type { Diagnostic } from "../validate/diagnostics.js";
import type { Outcome } from "../validate/outcome.js";
import { codeFrame } from "./frame.js";

/** Findings of one kind, in file order. */
type Kind = [Diagnostic, ...Diagnostic[]];

interface Layout {
  /** The line of source is shown for the first finding of a kind. */
  frames: boolean;
  /** How many further places of a kind are listed. */
  places: number;
  /** They share a line, and findings that differ only in a quoted name are one kind. */
  isTight?: true;
}

/** The fullest first. An extension gets the first in which its findings fit. */
const LAYOUTS: readonly Layout[] = [
  { frames: true, places: Number.POSITIVE_INFINITY },
  { frames: true, places: 10 },
  { frames: true, places: 3 },
  { frames: false, places: 3 },
  { frames: false, places: 3, isTight: true },
];

/** With the heading and the closing lines, that makes a report of 150. */
const MAX_LINES = 144;

const COLORS = { error: "red", warning: "yellow", note: "cyan" } as const;
const RANKS = { error: 1, warning: 2, note: 3 } as const;

function placeName({ file, start }: Place): string {
  const { line, column } = file.position(start);
  return `${printable(file.shown)}:${line}:${column}`;
}

function furtherPlaces([first, ...others]: Kind, { places, isTight }: Layout): string {
  if (others.length === 0) return "";
  const listed = others.slice(0, places).map(({ at, more, gist }) => {
    const differs = gist === first.gist ? "" : ` ${quote(at.file.text.slice(at.start, at.end))}`;
    return `${placeName(at)}${differs}${more > 0 && !isTight ? ` (and ${more} more in this file)` : ""}`;
  });
  const rest = others.length - listed.length;
  if (rest > 0) listed.push(`and ${plural(rest, "more place")} (see --format json)`);
  return `  also: ${listed.join(isTight ? ", " : "\n        ")}\n`;
}

function block(kind: Kind, layout: Layout, style: Style): string {
  const [{ rule, severity, message, help, at, fix }] = kind;
  const paint = style[COLORS[severity]];
  return (
    `${placeName(at)}: ${style.bold(paint(severity))} ${style.dim(`[${rule}]`)}\n` +
    `  ${printable(message)}\n${layout.frames ? codeFrame(at, paint, style) : ""}` +
    `  ${style.green("help:")} ${printable(help)}${fix ? style.dim(" (--fix does this)") : ""}\n` +
    `${furtherPlaces(kind, layout)}${layout.isTight ? "" : "\n"}`
  );
}

function kindsOf({ diagnostics, descriptorFile }: Outcome, { isTight }: Layout): Kind[] {
  const inDescriptor = ({ at }: Diagnostic): boolean => at.file === descriptorFile;
  const kinds = groupBy(diagnostics, (each) => {
    const said = `${each.rule} ${each.severity} ${inDescriptor(each)} ${each.gist} ${each.help}`;
    const keepsNames = !isTight || inDescriptor(each) || each.rule === "abi/cpp-api-changed";
    return keepsNames ? said : `${each.rule} ${each.severity} ${each.gist.replace(/`[^`]*`|\d+/g, "")}`;
  });
  const rankOf = ([first]: Kind): number =>
    first.severity === "error" && inDescriptor(first) ? 0 : RANKS[first.severity];
  return [...kinds.values()].sort((a, b) => rankOf(a) - rankOf(b));
}

/** A block for each kind of finding: the descriptor's errors, the other errors, the warnings, and then the notes. */
export function formatBlocks(outcome: Outcome, style: Style): string {
  let text = "";
  for (const layout of LAYOUTS) {
    const blocks = kindsOf(outcome, layout).map((kind) => block(kind, layout, style));
    text = blocks.join("") + (layout.isTight ? "\n" : "");
    if (text.split("\n").length <= MAX_LINES) break;
  }
  return text;
}
