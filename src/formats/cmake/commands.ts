import { oncePer } from "../../support/once.js";
import type { Place, SourceFile } from "../../tree/source-file.js";

export interface CmakeArgument {
  text: string;
  at: Place;
  /** A quoted argument stays whole, and a bracket argument is not even expanded. */
  form: "plain" | "quoted" | "bracket";
  /** It comes from a variable that may not have been set. */
  guessed?: boolean;
}

export interface CmakeCommand {
  /** In lower case. */
  name: string;
  args: CmakeArgument[];
  at: Place;
}

/** A plain argument may hold quotes, as in `-DNAME="a b"`. */
const TOKEN = /#?\[=*\[|#[^\n]*|[()"]|(?=[^\s])/g;
const PLAIN_PART = /[^\s()#"\\]+|\\[^\n]?|"[^"\n()#]*"/y;

function closingQuote(text: string, from: number): number {
  let at = from;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at;
}

function plainEnd(text: string, from: number): number {
  let end = from;
  for (PLAIN_PART.lastIndex = from; PLAIN_PART.test(text); ) end = PLAIN_PART.lastIndex;
  return end;
}

/** The commands of a CMake file, with their arguments as written. */
export const parseCommands = oncePer((file: SourceFile): CmakeCommand[] => {
  const { text } = file;
  const commands: CmakeCommand[] = [];
  let word: CmakeArgument | undefined;
  let depth = 0;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [opener] = match;
    if (opener === "(" || opener === ")") {
      if (opener === "(" && depth === 0 && word)
        commands.push({ name: word.text.toLowerCase(), args: [], at: word.at });
      if (depth > (opener === "(" ? 0 : 1))
        commands.at(-1)?.args.push({ text: opener, at: file.at(match.index, match.index + 1), form: "plain" });
      depth = Math.max(depth + (opener === "(" ? 1 : -1), 0);
      continue;
    }
    const bracket = /^#?\[(=*)\[$/.exec(opener);
    if (opener.startsWith("#") && !bracket) continue;
    const start = TOKEN.lastIndex;
    const closer = bracket ? `]${bracket[1]}]` : opener;
    const found = bracket ? text.indexOf(closer, start) : (opener ? closingQuote : plainEnd)(text, start);
    const end = found < 0 ? text.length : found;
    TOKEN.lastIndex = Math.min(end + closer.length, text.length);
    if (opener.startsWith("#")) continue;
    const form = bracket ? "bracket" : opener ? "quoted" : "plain";
    word = { text: text.slice(start, end), at: file.at(match.index, TOKEN.lastIndex), form };
    if (depth > 0) commands.at(-1)?.args.push(word);
  }
  return commands;
});
