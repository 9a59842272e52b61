import { readFileSync, statSync } from "node:fs";
import { TestFailure } from "../../engines/failure.js";
import { decodeText, ENCODING_NAMES } from "../../support/decode.js";
import { errorMessage } from "../../support/errors.js";
import { parseScript } from "./parse.js";
import type { Script } from "./records.js";

const MAX_FILE_MIB = 16;

function readBytes(path: string): Buffer {
  try {
    const stats = statSync(path);
    // Reading a pipe would wait for ever.
    if (!stats.isFile()) throw new Error("it is not a regular file");
    if (stats.size <= MAX_FILE_MIB * 2 ** 20) return readFileSync(path);
  } catch (error) {
    throw new TestFailure({ message: `the file cannot be read: ${errorMessage(error)}` });
  }
  throw new TestFailure({ message: `the file is larger than ${MAX_FILE_MIB} MiB; split it` });
}

export function readScript(path: string): Script {
  const { text, encoding, invalidAt } = decodeText(readBytes(path));
  if (encoding === "utf-8" || encoding.startsWith("utf-16")) return parseScript(text);
  const line = invalidAt === undefined ? undefined : text.slice(0, invalidAt).split("\n").length;
  throw new TestFailure({ message: `the file is ${ENCODING_NAMES[encoding]}; save it as UTF-8`, line });
}
