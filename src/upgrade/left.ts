import type { Leftover } from "./step.js";

/** One thing that is left for a person, wherever it was found. */
export interface Left {
  /** As reached from the user's arguments. */
  file?: string;
  line?: number;
  message: string;
  /** `undefined` for a fault of no known kind. */
  cure?: string;
}

export function leftAt({ at, message, cure }: Leftover): Left {
  return { file: at.file.shown, line: at.file.position(at.start).line, message, cure };
}

const placeOf = ({ file, line, message }: Left): string => (line ? `${file}:${line}` : `${file} ${message}`);

/** Reading and compiling often find one fault, so a line that `known` has a cure for is not listed again. */
export function withNew(known: readonly Left[], found: readonly Left[]): Left[] {
  const cured = new Set(known.filter(({ cure }) => cure).map(placeOf));
  const all = [...known, ...found.filter((each) => !cured.has(placeOf(each)))];
  return [...new Map(all.map((each) => [`${placeOf(each)} ${each.message}`, each])).values()];
}
