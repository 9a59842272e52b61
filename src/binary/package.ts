import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { PLATFORMS } from "../ecosystem/platforms.js";
import { writeAtomically } from "../support/atomic-write.js";
import { UserError } from "../support/errors.js";
import { printable } from "../support/text.js";
import { parseExtension } from "./extension.js";
import { isExtensionFileName } from "./faults.js";
import { isGzip, readBinaryFile } from "./file.js";
import { appendFooter, readFooter, type Stamp } from "./footer.js";
import { likeliestPlatform } from "./platform.js";
import { findProblems } from "./problems.js";

/** Without a platform, the one that the library was compiled for is stamped. */
export type OpenStamp = Omit<Stamp, "platform"> & { platform?: string | undefined };

/** The version of an extension that states none. */
export const UNVERSIONED = "dev";

export interface PackageOptions {
  library: string;
  output: string;
  stamp: OpenStamp;
}

function platformOf(path: string, bytes: Buffer): string {
  const binary = parseExtension(path, bytes);
  if (binary.library.kind !== "shared") {
    const [problem] = findProblems(binary);
    throw new UserError(
      `Cannot package ${printable(path)}. ${problem?.message}`,
      "Give the .so, .dylib, .dll or .wasm file that the compiler wrote.",
    );
  }
  const platform = likeliestPlatform(binary.library);
  if (platform) return platform;
  throw new UserError(
    `${printable(path)} does not tell which platform it is for.`,
    `Give --platform, one of ${PLATFORMS.join(", ")}.`,
  );
}

function replace(output: string, packaged: Buffer): void {
  if (existsSync(output)) {
    const shown = printable(output);
    if (!statSync(output).isFile()) throw new UserError(`${shown} is not a file.`, "Give the output's own name.");
    const present = readBinaryFile(output);
    if (present.equals(packaged)) return;
    if (!isExtensionFileName(output) && !readFooter(present)) {
      throw new UserError(`${shown} exists and is not an extension.`, "Give an output that ends in .duckdb_extension.");
    }
  }
  mkdirSync(dirname(output), { recursive: true });
  // Writing in place would crash a DuckDB that has the old file mapped.
  writeAtomically(output, packaged);
}

/** The bytes of a library as the compiler wrote it. */
export function readBareLibrary(library: string): Buffer {
  const bytes = readBinaryFile(library);
  if (isGzip(bytes)) throw new UserError(`${printable(library)} is compressed.`, "Unpack it, and package the library.");
  if (readFooter(bytes)) {
    throw new UserError(
      `${printable(library)} already has a footer.`,
      "Package the library that the compiler wrote. `duckext inspect` shows this one's footer.",
    );
  }
  return bytes;
}

/** Writes a copy of a shared library with the footer appended. */
export function packageLibrary({ library, output, stamp }: PackageOptions): void {
  const bytes = readBareLibrary(library);
  replace(output, appendFooter(bytes, { ...stamp, platform: stamp.platform ?? platformOf(library, bytes) }));
}
