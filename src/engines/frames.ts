import { readFileSync, realpathSync } from "node:fs";
import { isAbsolute, relative, resolve } from "node:path";
import { host } from "../support/host.js";

/** A place in the project's own code. */
export interface Frame {
  function?: string;
  /** From the project's folder, with `/`. */
  file: string;
  line: number;
  /** The text of that line. */
  code?: string;
}

const MAX_FRAMES = 8;
/** gdb's form of a frame. lldb and the sanitizers are told to use it too. */
const FRAME = /^\s*#\d+ +(?:0x[\da-f]+ in )?(.*?)(?: \((?:\.\.\.)?\))? at (.+):(\d+)\s*$/;
/** GCC gives these to the pieces that it makes of a function. */
const CLONE_SUFFIX = /(?:\.(?:cold|part|isra|constprop)(?:\.\d+)?)+$/;
const NOT_THE_PROJECTS = /^(?:\.\.|build|cmake_build|target|duckdb|duckdb_capi|vcpkg|vcpkg_installed)\//;

export const isFrameLine = (line: string): boolean => /^\s*#\d+ /.test(line);

/** `undefined` unless the file is one of the project's sources. */
export function ownFrame(root: string, path: string, line: number, name?: string): Frame | undefined {
  try {
    const real = realpathSync(resolve(root, path));
    const file = host.slashed(relative(realpathSync(root), real));
    if (line < 1 || isAbsolute(file) || NOT_THE_PROJECTS.test(file)) return undefined;
    const code = readFileSync(real, "utf8").split("\n")[line - 1]?.trim();
    return { ...(name && { function: name }), file, line, ...(code && { code }) };
  } catch {
    // A library's sources are seldom on this machine.
    return undefined;
  }
}

/** The project's own frames in a stack trace, innermost first. A place that recursion repeats is given once. */
export function ownFrames(root: string | undefined, trace: readonly string[]): Frame[] {
  const frames = new Map<string, Frame>();
  for (const text of trace) {
    const [, name, path = "", line] = FRAME.exec(text) ?? [];
    const key = `${path}:${line}`;
    const frame =
      root &&
      isAbsolute(path) &&
      !frames.has(key) &&
      ownFrame(root, path, Number(line), name?.replace(CLONE_SUFFIX, ""));
    if (frame) frames.set(key, frame);
  }
  return [...frames.values()].slice(0, MAX_FRAMES);
}

export const placeOfFrame = ({ file, line, function: name }: Frame): string =>
  `${file}:${line}${name ? ` in ${name}` : ""}`;
