import type { Place, SourceFile } from "../source-file.js";

export interface CmakeArgument {
  text: string;
  at: Place;
}

export interface CmakeCommand {
  /** In lower case. */
  name: string;
  args: CmakeArgument[];
  at: Place;
}

const TOKEN = /#?\[=*\[|#[^\n]*|[()"]|[^\s()#"]+/g;

function closingQuote(text: string, from: number): number {
  let at = from;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at;
}

/** The commands of a CMake file, with their arguments as written. */
export function parseCommands(file: SourceFile): CmakeCommand[] {
  const { text } = file;
  const commands: CmakeCommand[] = [];
  let word: CmakeArgument | undefined;
  let depth = 0;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    let [token] = match;
    const bodyStart = TOKEN.lastIndex;
    const bracket = /^#?\[(=*)\[$/.exec(token);
    if (token === "(" || token === ")") {
      if (token === "(" && depth === 0 && word) commands.push({ name: word.text.toLowerCase(), args: [], at: word.at });
      depth = Math.max(depth + (token === "(" ? 1 : -1), 0);
      continue;
    }
    if (bracket || token === '"') {
      const closer = bracket ? `]${bracket[1]}]` : '"';
      const found = bracket ? text.indexOf(closer, bodyStart) : closingQuote(text, bodyStart);
      const bodyEnd = found < 0 ? text.length : found;
      TOKEN.lastIndex = Math.min(bodyEnd + closer.length, text.length);
      token = text.slice(bodyStart, bodyEnd);
    }
    if (match[0].startsWith("#")) continue;
    word = { text: token, at: file.at(match.index, TOKEN.lastIndex) };
    if (depth > 0) commands.at(-1)?.args.push(word);
  }
  return commands;
}
