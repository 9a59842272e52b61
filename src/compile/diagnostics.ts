import { existsSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import type { CompilerError } from "./job.js";

export interface Diagnostic extends CompilerError {
  /** The error as it was printed, with its source lines and notes. */
  text: string;
}

interface Place {
  file: string;
  line: number;
  column?: number;
}

const FILE = String.raw`(?<file>(?:[A-Za-z]:)?[^\s:][^:]*)`;

/** The first line of an error, as each tool writes it. */
const ERRORS = [
  // GCC and Clang
  new RegExp(String.raw`^${FILE}:(?<line>\d+):(?:(?<column>\d+):)? (?:fatal )?error: (?<message>.*)`),
  // MSVC
  new RegExp(String.raw`^\s*${FILE}\((?<line>\d+)(?:,(?<column>\d+))?\) ?: (?:fatal )?error (?<message>.*)`),
  new RegExp(String.raw`^CMake Error(?: (?:at|in) ${FILE}(?::(?<line>\d+))?[^:]*)?: ?(?<message>.*)`),
  // GNU ld
  /: (?<message>(?:undefined reference to|multiple definition of|cannot find) .*)/,
  // Apple's ld
  /^ {2}(?<message>".*", referenced from):/,
  // rustc, cargo, lld, and the compilers' drivers
  /^(?:\S+ ?: )?(?:fatal )?error(?:\[\w+\]| LNK\d+)?: (?<message>.*)/,
];

/** These only say that an earlier error stopped the build. */
const ECHO =
  /^(?:ld returned|linker command failed|could not compile|aborting due to|too many errors emitted|'.*' failed \(returned)/;
/** A line that belongs to no earlier error. */
const BOUNDARY =
  /^(?:\[[ \d/%]+\]|FAILED: |g?make(?:\[\d+\])?: |ninja: |warning|CMake Warning|In file included|\S.*: (?:warning:|In |At ))/;
const ANY_PLACE = new RegExp(
  String.raw`^\s*(?:--> |(?:In file included )?from )?${FILE}:(?<line>\d+)(?::(?<column>\d+))?(?:[:,]|$)`,
);
const MAX_LINE_LENGTH = 2000;
const MAX_LINES = 200;
const MAX_ERRORS = 1000;

function placeIn(groups: Record<string, string | undefined> | undefined): Place[] {
  const { file, line, column } = groups ?? {};
  return file && line ? [{ file, line: Number(line), column: column ? Number(column) : undefined }] : [];
}

/** A path is printed from the folder that its tool ran in, which is one of `bases`. */
function fromRoot(file: string, root: string, bases: readonly string[]): string {
  const path = bases.map((base) => resolve(base, file)).find((each) => existsSync(each)) ?? resolve(root, file);
  const inside = relative(root, path);
  return inside.split(sep)[0] === ".." || isAbsolute(inside) ? path : inside.replaceAll(sep, "/");
}

interface Block {
  groups: Record<string, string | undefined>;
  /** GCC tells before an error how the compiler got there. */
  before: string[];
  after: string[];
}

function blocksOf(messages: string): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  let before: string[] = [];
  for (const whole of messages.split(/\r?\n/)) {
    const line = whole.slice(0, MAX_LINE_LENGTH);
    const groups = ERRORS.map((pattern) => pattern.exec(line)?.groups).find(Boolean);
    if (groups) {
      open = { groups, before, after: [line] };
      before = [];
      if (!ECHO.test(groups.message ?? "") && blocks.push(open) === MAX_ERRORS) break;
    } else if (BOUNDARY.test(line)) {
      open = undefined;
      before = /In (?:file|instantiation|substitution)/.test(line) ? [...before, line] : [];
    } else if (!open) before.push(line);
    else if (open.after.length < MAX_LINES) open.after.push(line);
  }
  return blocks;
}

/** CMake writes its message as indented paragraphs, below the place. */
function paragraphsOf(lines: readonly string[]): string {
  const end = lines.findIndex((line) => /^\S/.test(line));
  const text = lines.slice(0, end < 0 ? undefined : end).join(" ");
  return text.replace(/\s+/g, " ").trim();
}

/**
 * The errors in what a build printed, each once. One that is raised inside a header of DuckDB's or the system's is
 * placed at the line of the project that led there.
 */
export function readDiagnostics(messages: string, root: string, otherBases: readonly string[] = []): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  for (const { groups, before, after } of blocksOf(messages)) {
    const own = placeIn(groups);
    const isCMake = after[0]?.startsWith("CMake");
    const nearby = [...(isCMake ? [] : before.slice(-MAX_LINES).reverse()), ...after.slice(1)];
    const places = [
      ...own,
      ...nearby.flatMap((line) => placeIn(ANY_PLACE.exec(line.replace(/ \(\w+\)$/, ""))?.groups)),
    ].map((place) => ({ ...place, file: fromRoot(place.file, root, [root, ...otherBases]) }));
    const place = places.find(({ file }) => !isAbsolute(file) && existsSync(resolve(root, file))) ?? places[0];
    const message = (groups.message || paragraphsOf(after.slice(1))).replace(/[‘’]/g, "'");
    const key = JSON.stringify([place, message]);
    if (!found.has(key)) found.set(key, { ...place, message, text: after.join("\n").replace(/[‘’]/g, "'") });
  }
  return [...found.values()];
}
