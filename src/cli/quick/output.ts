import { fstatSync, writeSync } from "node:fs";
import { errorCode } from "../../support/errors.js";
import type { Output } from "../command.js";

function writeAll(descriptor: number, bytes: Buffer): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // A reader such as `head` may close the pipe early, which is no failure.
      if (errorCode(error) === "EPIPE" || errorCode(error) === "EOF") return;
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Touching `process.stdout` loads Node's streams, which takes as long as a whole check. Only a terminal needs them. */
export function directOutput(name: "stdout" | "stderr"): Output {
  const descriptor = name === "stdout" ? 1 : 2;
  const stream = (): NodeJS.WriteStream | undefined =>
    fstatSync(descriptor).isCharacterDevice() ? process[name] : undefined;
  return {
    get isTTY() {
      return stream()?.isTTY;
    },
    write: (text) => stream()?.write(text) ?? writeAll(descriptor, Buffer.from(text)),
  };
}
