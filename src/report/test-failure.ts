import type { Failure } from "../engines/failure.js";
import { type Frame, placeOfFrame } from "../engines/frames.js";
import type { Style } from "../support/style.js";
import { printable } from "../support/text.js";
import { wrap } from "../support/wrap.js";

const MAX_QUOTED_LINES = 40;
const MAX_LINE_LENGTH = 400;

const clip = (line: string, length = MAX_LINE_LENGTH): string =>
  printable(line.length > length ? `${line.slice(0, length)}…` : line);

function linesOf(text: string | undefined): string[] {
  const lines = text ? text.split(/\r?\n/) : [];
  const shown = lines.slice(0, MAX_QUOTED_LINES).map((line) => clip(line));
  return lines.length > MAX_QUOTED_LINES ? [...shown, "…"] : shown;
}

/** Our own words, unlike what is quoted, are broken into lines. */
export const prose = (text: string, width: number): string[] =>
  text.split("\n").flatMap((line) => wrap(clip(line, 4 * MAX_LINE_LENGTH), width).split("\n"));

/** A stack, with the text of its innermost line. */
export const formatFrames = (frames: readonly Frame[] = []): string[] =>
  frames.flatMap((frame, at) =>
    at > 0
      ? [clip(`from ${placeOfFrame(frame)}`)]
      : [clip(`at ${placeOfFrame(frame)}`), ...(frame.code ? [clip(`    ${frame.code}`)] : [])],
  );

export function describeFailure(failure: Failure, style: Style, width = 10 * MAX_LINE_LENGTH): string[] {
  const { message, iteration, source, detail, diff, frames, help } = failure;
  const paintDiff = (line: string): string => {
    const text = clip(line).replace(/(?<=.) $/, "␠");
    return line.startsWith("-") ? style.green(text) : line.startsWith("+") ? style.red(text) : text;
  };
  return [
    ...prose(iteration ? `${message} (with ${iteration})` : message, width),
    ...linesOf(source).map((line) => `${style.dim("|")} ${line}`),
    ...linesOf(detail),
    ...formatFrames(frames),
    ...(diff?.length ? [`${style.green("- expected")}  ${style.red("+ actual")}`, ...diff.map(paintDiff)] : []),
    ...(help ? prose(`help: ${help}`, width) : []),
  ];
}

export function placeOf({ line, includedFile }: Failure, name: string): string {
  if (!line) return name;
  return includedFile ? `${includedFile}:${line}, included by ${name},` : `${name}:${line}`;
}
