import { plural } from "../support/text.js";
import { crashOutput } from "./crash-output.js";
import type { Failure } from "./failure.js";
import { type Frame, isFrameLine, ownFrames, placeOfFrame } from "./frames.js";

/** Memory that the project's code asked for at one place, and that nothing pointed to when the process ended. */
export interface Leak {
  bytes: number;
  blocks: number;
  frames: Frame[];
}

const ADDRESS_ERROR = /ERROR: AddressSanitizer: (.+?)(?: on | \(pc |: |$)/;
const UNDEFINED_BEHAVIOUR = /:\d+:\d+: runtime error: (.+)/;
/** The lines of a report that say something of the memory, and the headings of its later stacks. */
const TELLING = /^(?:READ|WRITE) of size|is located \d+ bytes|<== Memory access/;
const LATER_STACK = /^(freed|previously allocated|allocated) by thread/;
const LEAK = /^Direct leak of (\d+) byte\(s\) in (\d+) object/;
const NO_LEAK_CHECK = "LeakSanitizer has encountered a fatal error";

/** The first stack at or after a line. */
function stackFrom(lines: readonly string[], start: number): string[] {
  const first = lines.findIndex((line, at) => at >= start && isFrameLine(line));
  const end = lines.findIndex((line, at) => at > first && !isFrameLine(line));
  return first < 0 ? [] : lines.slice(first, end < 0 ? undefined : end);
}

/** Addresses and thread numbers differ from run to run, and tell the reader nothing. */
const withoutAddresses = (line: string): string =>
  line
    .replace(/^\s*\[\d+, \d+\) | at 0x\w+ thread.*| \[0x\w+,0x\w+\)/g, "")
    .replace(/^0x\w+ is located/, "The address is");

/** What a sanitizer said before it ended the process. */
export function sanitizerFailure(output: string, root: string | undefined): Failure | undefined {
  const lines = output.split(/\r?\n/);
  const start = lines.findIndex((line) => ADDRESS_ERROR.test(line) || UNDEFINED_BEHAVIOUR.test(line));
  const heading = lines[start];
  if (heading === undefined) return undefined;
  const report = lines.slice(start);
  const address = ADDRESS_ERROR.exec(heading)?.[1];
  const frames = ownFrames(root, stackFrom(report, 0));
  // A plain crash is reported under the name of its signal.
  if (address && /^[A-Z]+$/.test(address)) {
    const before = lines.slice(0, start).filter((line) => !/^=+$|^AddressSanitizer:DEADLYSIGNAL/.test(line));
    return { message: `DuckDB crashed (SIG${address})`, detail: crashOutput(before.join("\n")), frames };
  }
  const sanitizer = address ?? UNDEFINED_BEHAVIOUR.exec(heading)?.[1] ?? "";
  const detail = report.flatMap((line, at) => {
    const verb = LATER_STACK.exec(line)?.[1];
    const [frame] = verb ? ownFrames(root, stackFrom(report, at)) : [];
    if (frame) return [`It was ${verb?.replace("previously ", "")} at ${placeOfFrame(frame)}`];
    return TELLING.test(line) ? [withoutAddresses(line)] : [];
  });
  const message = address
    ? `AddressSanitizer found a memory error: ${address}`
    : `UBSan found undefined behaviour: ${sanitizer}`;
  return { message, sanitizer, detail: detail.join("\n"), frames };
}

/** The leaks that pass through the project's code. `undefined` when the check could not run. */
export function ownLeaks(output: string, root: string | undefined): Leak[] | undefined {
  if (output.includes(NO_LEAK_CHECK)) return undefined;
  return mergeLeaks(
    output.split(/\r?\n\r?\n/).flatMap((block) => {
      const [heading = "", ...stack] = block.trim().split(/\r?\n/);
      const [, bytes, blocks] = LEAK.exec(heading) ?? [];
      const frames = bytes ? ownFrames(root, stack) : [];
      return frames.length > 0 ? [{ bytes: Number(bytes), blocks: Number(blocks), frames }] : [];
    }),
  );
}

/** One leak for each line that allocates, the largest first. */
export function mergeLeaks(leaks: readonly Leak[]): Leak[] {
  const byPlace = new Map<string, Leak>();
  for (const leak of leaks) {
    const key = `${leak.frames[0]?.file}:${leak.frames[0]?.line}`;
    const { bytes = 0, blocks = 0, frames = leak.frames } = byPlace.get(key) ?? {};
    byPlace.set(key, { bytes: bytes + leak.bytes, blocks: blocks + leak.blocks, frames });
  }
  return [...byPlace.values()].sort((a, b) => b.bytes - a.bytes);
}

export function describeLeak({ bytes, blocks, frames: [frame] }: Leak): string {
  const place = frame ? ` at ${placeOfFrame(frame)}` : "";
  return `Memory that is allocated${place} is never freed: ${plural(bytes, "byte")} in ${plural(blocks, "block")}`;
}
