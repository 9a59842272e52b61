// What may reach beyond the temporary folder. A wrong "yes" only costs checks, so these lean towards it.
import { tokensOf } from "../../engines/sql.js";
import type { AddedFunction } from "../functions.js";

const PROGRAMS =
  "(?:ba|z)?sh|cmd|powershell|pwsh|sudo|env|echo|printf|cat|ls|dir|rm|mv|cp|mkdir|touch|chmod|kill|sleep|seq|grep|sed|awk|" +
  "tee|head|tail|find|tar|g?unzip|g?zip|curl|wget|ssh|scp|nc|ping|git|docker|make|python3?|node|perl|ruby";

const STARTS = [
  /[a-z][\w+.-]+:\/\/|(?:file|mailto|md|jdbc|unix|tcp):\S/,
  /(?:localhost|\d{1,3}(?:\.\d{1,3}){3}|\[[\da-f:]+\]|[a-z][\w.-]*):\d{2,5}(?![\w:])|localhost\b/,
  /(?:host|server|dsn|driver)\s*=\w/,
  /\/(?![/*\s])|\/\/\w|~\w*(?:[/\\]|$)|[a-z]:[/\\]|\\\\\w|\$\{?[a-z_]\w*\}?[/\\]|%\w+%[/\\]/,
  /(?:[^\s'"]{0,200}[/\\])?\.\.(?:[/\\]|$)/,
].map(({ source }) => source);

const IS_PLACE = new RegExp(`^\\s*(?:${STARTS.join("|")})`, "i");
const HOLDS_PLACE = new RegExp(`://|(?:^|['"[=,{]\\s?)(?:${STARTS.join("|")})`, "i");
const COMMANDS = [
  new RegExp(`(?:${PROGRAMS})(?:\\.exe)? +\\S`),
  /(?:ls|pwd|whoami|hostname|uname)$/,
  /[\w./-]+ +--?[a-z]|[\w./-]*\.(?:sh|exe|bat|ps1)(?: |$)/,
  // A pipe at either end, as in `gzip -d a.gz |`.
  /\| *\w[^|]*$|[^|\s][^|\n]*\| *$|\S.* \| *$/,
].map(({ source }) => source);
const IS_COMMAND = new RegExp(`^\\s*(?:${COMMANDS.join("|")})`);
const TELLING_NAME = /(?:^|_)(?:url|uri|host|endpoint|https?|download|cmd|command|shell|exec|spawn|subprocess)(?:_|$)/i;

/** The whole text is a URL, a command, or a path outside the folder. */
export const isOutside = (text: string): boolean => IS_PLACE.test(text) || IS_COMMAND.test(text);

/** The text is one, or holds one, as a list of paths or a JSON document may. */
export const holdsOutside = (text: string): boolean => isOutside(text) || HOLDS_PLACE.test(text);

/** Its name, or that of a parameter, says that it takes a URL or a command. */
export const isNamedForOutside = ({ name, overloads }: AddedFunction): boolean =>
  [name, ...overloads.flatMap(({ parameters }) => parameters)].some((word) => TELLING_NAME.test(word));

/** The texts of the string literals in some SQL. Escapes stay as they are written. */
export const literalsIn = (sql: string): string[] =>
  [...tokensOf(sql)].flatMap(([token]) => {
    const text = /^[eE]?'([\s\S]*)'$/.exec(token)?.[1]?.replaceAll("''", "'");
    return text ?? /^(\$\w*\$)([\s\S]*)\1$/.exec(token)?.[2] ?? [];
  });
