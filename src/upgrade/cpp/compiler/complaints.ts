import { resolve } from "node:path";
import type { SourceFile } from "../../../tree/source-file.js";

export interface Spot {
  /** Absolute. */
  path: string;
  line: number;
  /** In bytes, from 1. */
  column: number;
}

const encodingOf = ({ decoded }: SourceFile) => (decoded.encoding === "utf-8" ? "utf8" : "latin1");

export function offsetOf(file: SourceFile, { line, column }: Spot): number {
  return (
    file.lineStart(line) +
    Buffer.from(file.line(line), encodingOf(file)).toString(encodingOf(file), 0, column - 1).length
  );
}

export function spotAt(path: string, file: SourceFile, offset: number): Spot {
  const { line } = file.position(offset);
  return { path, line, column: Buffer.byteLength(file.text.slice(file.lineStart(line), offset), encodingOf(file)) + 1 };
}

/** Types in it are written out, in plain quotes, and without the namespaces of DuckDB and the standard library. */
export interface Remark {
  text: string;
  spot: Spot;
}

/** An error of GCC or clang, or a warning that the prelude of the check asked for. */
export interface Complaint extends Remark {
  isError: boolean;
  notes: Remark[];
  /** Its own spot, then those of the templates and macros that led there, innermost first. */
  spots: Spot[];
}

/** The prelude's warnings hold this. */
export const WATCHED = "duckext watches";

const LINE = /^(.+?):(\d+):(\d+): +(?:(fatal error|error|warning|note): )?(.*)$/;
const LEADS_THERE = /requested here$|required here$|in expansion of macro|expanded from macro/;
const MAX_LINE_LENGTH = 8_000;

const plain = (text: string): string =>
  text
    .replace(/[‘’]/g, "'")
    .replace(/\b(?:duckdb|std|__cxx11|__1)::|(?<=['<]|const |, )(?:class|struct) (?=\w)/g, "")
    .replace(/'[^']*' [{(]aka ('[^']*')[})]/g, "$1")
    .replace(/basic_string<char(?:, char_traits<char>(?:, allocator<char> ?)?)?>/g, "string");

export function readComplaints(output: string, directory: string): Complaint[] {
  const complaints: Complaint[] = [];
  let open: Complaint | undefined;
  // GCC says how it came to a template once, before all the errors in it.
  let way: Spot[] = [];
  for (const line of output.split(/\r?\n/)) {
    const [, path, row, column, kind, said = ""] = LINE.exec(line.slice(0, MAX_LINE_LENGTH)) ?? [];
    if (path === undefined) {
      if (/: (?:In (?!substitution)|At global scope)/.test(line)) way = [];
      continue;
    }
    const remark = {
      text: plain(said),
      spot: { path: resolve(directory, path), line: Number(row), column: Number(column) },
    };
    const isAboutCandidate = /substitution failed:$/.test(open?.notes.at(-1)?.text ?? "");
    if (!kind) {
      if (!isAboutCandidate) way.push(remark.spot);
    } else if (kind === "note" || isAboutCandidate) {
      open?.notes.push(remark);
      if (LEADS_THERE.test(said)) open?.spots.push(remark.spot);
    } else {
      const isError = kind !== "warning";
      open = { ...remark, isError, notes: [], spots: [remark.spot, ...(isError ? way : [])] };
      if (isError || said.includes(WATCHED)) complaints.push(open);
    }
  }
  return complaints;
}

/** All that the compiler said, without the places. */
export const wordsOf = ({ text, notes }: Complaint): string => [text, ...notes.map((note) => note.text)].join("\n");
