import { readFileSync, readlinkSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { crc32 } from "node:zlib";
import { errorCode } from "./errors.js";
import { once } from "./once.js";

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

/** A process's number means something only on one machine, and there only in one container. */
const thisPlace = once(() => crc32(hostname() + orEmpty(() => readlinkSync("/proc/self/ns/pid"))).toString(36));

/** Starts the name of a file or folder that this process needs only while it runs. */
export const ownerPrefix = (): string => `${process.pid}-${thisPlace()}-`;

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
  // A killed process keeps its number until its parent asks after it.
  return !/\) Z /.test(orEmpty(() => readFileSync(`/proc/${pid}/stat`, "latin1")));
}

/** What has become of the process that made such a name, and last touched it at that time. */
export function ownerState(name: string, touchedAt: number): "running" | "ended" | "unknown" {
  const [, pid, place] = /^(\d+)-(\w+)-/.exec(name) ?? [];
  if (place !== thisPlace()) return "unknown";
  const startedUpAt = Date.now() - uptime() * 1000;
  return touchedAt > startedUpAt && isRunning(Number(pid)) ? "running" : "ended";
}
