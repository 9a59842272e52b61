import { fstatSync, writeSync } from "node:fs";
import { errorCode, errorMessage, UserError } from "../support/errors.js";
import { showProgressOn } from "../support/progress.js";
import type { Output, Streams } from "./command.js";

const DESCRIPTORS = { stdout: 1, stderr: 2 } as const;

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Touching `process.stdout` loads Node's streams, which takes as long as a whole check. Only a terminal needs them. */
function terminalAt(name: keyof Streams): (NodeJS.WriteStream & { fd: number }) | undefined {
  try {
    return fstatSync(DESCRIPTORS[name]).isCharacterDevice() && process[name].isTTY ? process[name] : undefined;
  } catch {
    // Some handles on Windows cannot be examined, and can still be written to.
    return undefined;
  }
}

function outputTo(name: keyof Streams, onFailure: (error: unknown) => void): Output {
  const terminal = terminalAt(name);
  if (terminal) return terminal.on("error", () => {});
  return {
    write(text) {
      try {
        writeAll(DESCRIPTORS[name], typeof text === "string" ? Buffer.from(text) : text);
      } catch (error) {
        onFailure(error);
      }
    },
  };
}

function refuseLostResults(error: unknown): void {
  // A reader such as `head` may close the pipe early, which is no failure.
  if (errorCode(error) === "EPIPE" || errorCode(error) === "EOF") return;
  throw new UserError(
    `The output could not be written: ${errorMessage(error)}.`,
    "Free some disk space, or send it elsewhere.",
  );
}

/** This process's streams. Progress that nobody can read is dropped, and changes no result. */
export function ownStreams(): Streams {
  const [screen, results] = [terminalAt("stderr"), terminalAt("stdout")];
  if (screen && process.env.TERM !== "dumb") showProgressOn(screen, results ? [results] : []);
  return { stdout: outputTo("stdout", refuseLostResults), stderr: outputTo("stderr", () => {}) };
}
