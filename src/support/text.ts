const INVISIBLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/g;
const MAX_QUOTED_LENGTH = 100;

/** One line of a user's text, with whatever would steer a terminal written as an escape. */
export function printable(text: string): string {
  return text.replace(INVISIBLE, (char) =>
    char === "\n" ? "\\n" : char === "\r" ? "\\r" : `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A user's text as it stands inside a message. */
export function quote(text: string): string {
  const shown =
    text.length > MAX_QUOTED_LENGTH ? `${[...text.slice(0, MAX_QUOTED_LENGTH)].slice(0, -1).join("")}…` : text;
  return `\`${printable(shown)}\``;
}

export const firstSentence = (text: string): string => text.split(/(?<=\.) (?=[A-Z`])/)[0] ?? "";

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A CI log takes a line that starts with `::`, or holds `##[`, for a command. A user's text must give none. */
export const inert = (report: string): string =>
  report.replace(/^([^\S\n]*):(?=:)/gm, "$1\\u003a").replaceAll("##[", "#\\u0023[");

/** A YAML block value ends in line breaks that nobody meant. The look-behind keeps a long run of them linear. */
export const withoutLastBreaks = (text: string): string => text.replace(/(?<!\n)\n+$/, "");
