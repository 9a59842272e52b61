import { readFileSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { errorCode, errorMessage, UserError } from "../support/errors.js";
import { printable } from "../support/text.js";
import { startsWith } from "./containers/format.js";

export const MAX_BINARY_BYTES = 1024 ** 3;

const tooLarge = (what: string): UserError =>
  new UserError(
    `${what} larger than 1 GiB, the limit for a binary.`,
    "Build it without debug information, or strip it.",
  );

/** The whole of a file, which must be a plain one within the size limit. */
export function readBinaryFile(path: string): Buffer {
  const shown = printable(path);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UserError(`There is no file ${shown}.`, "Check the path, or run `duckext build` first.");
  if (!stats.isFile()) throw new UserError(`${shown} is not a file.`, "Give the path of the binary itself.");
  if (stats.size > MAX_BINARY_BYTES) throw tooLarge(`${shown} is`);
  return readFileSync(path);
}

export const isGzip = (bytes: Buffer): boolean => startsWith(bytes, "1f8b08");

/** Unpacks `bytes`, which were read from `path`. */
export function gunzipBinary(bytes: Buffer, path: string): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BINARY_BYTES, chunkSize: 1 << 20 });
  } catch (error) {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(`${printable(path)} unpacks to a file`);
    throw new UserError(
      `${printable(path)} is a gzip file that is cut off or damaged (${errorMessage(error)}).`,
      "Download or compress it again.",
    );
  }
}
