import { existsSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { missingHeader } from "./foreign.js";
import type { CompilerError } from "./job.js";

/** `code` and `header` are a compiler's. `step` is any other tool's, such as cargo's or vcpkg's own. */
export type ErrorKind = "code" | "header" | "link" | "configure" | "step";

export interface Diagnostic extends CompilerError {
  kind: ErrorKind;
  /** The error as it was printed, with its source lines and notes. */
  text: string;
}

/** Gives a printed path as it is to be shown, and tells whether the file is one of the project's own. */
export type Locate = (printed: string) => { file: string; isOwn: boolean };

interface Place {
  file: string;
  line: number;
  column?: number;
}

type Groups = Record<string, string | undefined>;

const FILE = String.raw`(?<file>(?:[A-Za-z]:)?[^\s:][^:]*)`;
const GCC_PLACE = String.raw`${FILE}:(?<line>\d+)(?::(?<column>\d+))?`;
const MSVC_PLACE = String.raw`${FILE}\((?<line>\d+)(?:,(?<column>\d+))?\) ?`;

/** The first line of an error, as each tool writes it. */
const ERRORS: readonly [ErrorKind, RegExp][] = [
  // GCC and Clang
  ["code", new RegExp(`^${GCC_PLACE}: (?:fatal )?error: (?<message>.*)`)],
  // cl has a number after "error", and clang-cl a colon.
  ["code", new RegExp(String.raw`^\s*${MSVC_PLACE}: (?:fatal )?error:? (?<message>.*)`)],
  ["configure", new RegExp(String.raw`^CMake Error(?: (?:at|in) ${FILE}(?::(?<line>\d+))?[^:]*)?: ?(?<message>.*)`)],
  // GNU ld
  ["link", /: (?<message>(?:undefined reference to|multiple definition of|cannot find -l).*)/],
  // link.exe
  ["link", /: (?:fatal )?error (?<message>LNK\d+: .*)/],
  // Apple's ld, which has put quotes around the symbol in some versions and not in others
  ["link", /^ {2}(?<undefined>\S.*), referenced from:$/],
  ["link", /^(?<message>duplicate symbol .*) in:$/],
  ["link", /^ld: (?<message>(?:library|framework) .*not found.*|building for .*|unknown options?: .*)/],
  // lld, and zig's linkers
  ["link", /^(?:\S+: )?error: (?<message>(?:undefined|duplicate) symbol.*|unable to find .*(?:library|framework).*)/],
  // cl's own options
  ["step", /^cl : Command line error (?<message>.*)/],
  // Ninja and make, when a file that the build names is not there
  ["step", /^g?make(?:\[\d+\])?: \*\*\* (?<message>No rule to make target .*)/],
  // rustc, cargo, vcpkg and the compilers' drivers
  ["step", /^\s{0,2}(?:\S+ ?: )?(?:fatal )?error(?:\[\w+\])?: (?<message>.*)/],
];

/** These only say that an earlier error stopped the build. */
const ECHO =
  /^(?:ld returned|linker command failed|could not compile|aborting due to|too many errors emitted|'.*' failed \(returned|LNK1120|C1003|vcpkg install failed)/;
/** A line that belongs to no earlier error. */
const BOUNDARY =
  /^(?:\[[ \d/%]+\]|FAILED: |g?make(?:\[\d+\])?: |ninja: |warning|CMake Warning|\d+ errors? generated|\S.*: (?:warning(?: C\d+)?:|In |At ))/;
const INCLUDED = /^(?:In file included| {5,}) from /;
const ANY_PLACE = [
  new RegExp(String.raw`^\s*(?:--> |(?:In file included |inlined )?from )?${GCC_PLACE}(?:[:,]|$)`),
  new RegExp(String.raw`^\s*${MSVC_PLACE}: note:`),
];
/** MSBuild ends each line with the project that it was building. */
const MSBUILD_PROJECT = / \[[^[\]]*\.vcxproj\]$/;
const MAX_LINE_LENGTH = 2000;
const MAX_LINES = 200;
const MAX_ERRORS = 1000;

interface Block {
  kind: ErrorKind;
  groups: Groups;
  /** The `#include`s that led to the error's file. */
  includes: string[];
  /** GCC tells before an error which templates led to it. Clang and MSVC do so after it. */
  before: string[];
  after: string[];
}

function startOfError(line: string): Pick<Block, "kind" | "groups"> | undefined {
  for (const [kind, pattern] of ERRORS) {
    const groups = pattern.exec(line)?.groups;
    if (groups) return { kind, groups };
  }
  return undefined;
}

function blocksOf(messages: string): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  let before: string[] = [];
  let includes: string[] = [];
  for (const whole of messages.split(/\r?\n/)) {
    const line = whole.slice(0, MAX_LINE_LENGTH).replace(MSBUILD_PROJECT, "");
    const start = startOfError(line);
    if (start) {
      open = { ...start, includes, before, after: [line] };
      [before, includes] = [[], []];
      if (blocks.push(open) === MAX_ERRORS) break;
    } else if (INCLUDED.test(line)) {
      // It may lead to a note of the open error, or to the next error.
      includes.push(line);
    } else if (BOUNDARY.test(line)) {
      open = undefined;
      if (!/: (?:In|At) /.test(line)) includes = [];
      before = /In (?:instantiation|substitution)/.test(line) ? [...before, line] : [];
    } else if (!open) before.push(line);
    else {
      includes = [];
      if (open.after.length < MAX_LINES) open.after.push(line);
    }
  }
  return blocks;
}

/** CMake writes its message as indented paragraphs, below the place. */
function paragraphsOf(lines: readonly string[]): string {
  const end = lines.findIndex((line) => /^\S/.test(line));
  const text = lines.slice(0, end < 0 ? undefined : end).join(" ");
  return text.replace(/\s+/g, " ").trim();
}

function placeIn({ file, line, column }: Groups = {}): Place[] {
  return file && line ? [{ file, line: Number(line), column: column ? Number(column) : undefined }] : [];
}

/** The error's own place, then those that led there, the nearest first. */
function placesOf({ kind, groups, includes, before, after }: Block): Place[] {
  const trail = kind === "configure" ? [] : before.slice(-MAX_LINES);
  // GCC lists the innermost #include first, and Clang the outermost.
  const nesting = includes.some((line) => line.startsWith(" ")) ? includes : includes.toReversed();
  const named = [...trail, ...after.slice(1), ...nesting].flatMap((line) => {
    const plain = line.replace(/ \(\w+\)$/, "");
    return placeIn(ANY_PLACE.map((pattern) => pattern.exec(plain)?.groups).find(Boolean));
  });
  return [...placeIn(groups), ...named];
}

function kindOf({ kind, after }: Block, message: string): ErrorKind {
  if (kind === "code") return missingHeader(message) ? "header" : "code";
  if (kind !== "step") return kind;
  if (message.startsWith("linking with")) return "link";
  return /^\s*--> .*\.rs:/.test(after[1] ?? "") ? "code" : "step";
}

const plainQuotes = (text: string): string => text.replace(/[‘’]/g, "'");

/**
 * The errors in what a build printed, each once. One that is raised inside a header of DuckDB's or the system's is
 * placed at the line of the project that led there. It reads only the text.
 */
export function readErrors(messages: string, locate: Locate): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  for (const block of blocksOf(messages)) {
    const { groups, after } = block;
    const symbol = groups.undefined && `undefined symbol: ${groups.undefined.replace(/^"(.*)"$/, "$1")}`;
    const message = plainQuotes(symbol || groups.message || paragraphsOf(after.slice(1)));
    if (ECHO.test(message)) continue;
    const places = placesOf(block).map((place) => ({ ...place, ...locate(place.file) }));
    const { file, line, column } = places.find(({ isOwn }) => isOwn) ?? places[0] ?? {};
    const key = JSON.stringify([file, line, column, message]);
    const text = plainQuotes(after.join("\n"));
    if (!found.has(key)) found.set(key, { file, line, column, message, kind: kindOf(block, message), text });
  }
  return [...found.values()];
}

/** As `readErrors`, for a build on this machine. A path is printed from `root`, or from one of `otherBases`. */
export function readDiagnostics(messages: string, root: string, otherBases: readonly string[] = []): Diagnostic[] {
  return readErrors(messages, (printed) => {
    const found = [root, ...otherBases].map((base) => resolve(base, printed)).find((each) => existsSync(each));
    const path = found ?? resolve(root, printed);
    const inside = relative(root, path);
    const [top] = inside.split(sep);
    if (top === ".." || isAbsolute(inside)) return { file: path, isOwn: false };
    return { file: inside.replaceAll(sep, "/"), isOwn: found !== undefined && top !== "build" && top !== "duckdb" };
  });
}
