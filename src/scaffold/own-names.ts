import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { FUNCTION_CSV } from "../ecosystem/registry.js";
import { csvRecords } from "../formats/csv.js";
import { readSource } from "./read-source.js";

const SOURCE_FILE = /\.(?:rs|c|cc|cpp|h|hpp)$/;

/** The usual ways to give a function its name. Any other string, such as a column's name, is no clash. */
const NAMINGS = [
  /\b(?:\w*(?:FN|FUNC|FUNCTION)_)?NAME\b[^="\n(]{0,20}=?\s*"(\w+)"/g,
  /(?:_set_name|_set_alias|\bregister\w*(?:::<\w+>)?)\((?:[\w&]+,\s*)?"(\w+)"/g,
  /(?:Function(?:Set)?|Builder|SqlMacro)(?:::\w+| \w+)?\(\s*"(\w+)"/g,
  /\bCREATE (?:OR REPLACE )?MACRO (?:IF NOT EXISTS )?(\w+)/g,
];

const captures = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, name = ""]) => name);

/** Links to folders are not followed, as one may lead back up. */
function sourceFiles(dir: string): string[] {
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(dir, { withFileTypes: true }).flatMap((entry) => {
    const path = join(dir, entry.name);
    return entry.isDirectory() ? sourceFiles(path) : SOURCE_FILE.test(entry.name) ? [path] : [];
  });
}

/** The functions that a project documents, or names in its sources. */
export function ownNames(dir: string): string[] {
  const [columns = [], ...rows] = csvRecords(readSource(join(dir, FUNCTION_CSV)));
  const documented = rows.flatMap((row) => row[columns.indexOf("function")] ?? []);
  const sources = sourceFiles(join(dir, "src")).map(readSource);
  return [...documented, ...sources.flatMap((source) => NAMINGS.flatMap((naming) => captures(source, naming)))];
}
