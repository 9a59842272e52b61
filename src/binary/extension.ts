import { basename } from "node:path";
import { gunzipBinary, isGzip, readBinaryFile } from "./file.js";
import { type Footer, readFooter, withoutFooter } from "./footer.js";
import { type Library, readLibrary } from "./library.js";
import { extensionNameOf } from "./loader.js";

/** A file that is meant to be a built extension, whatever it turns out to be. */
export interface ExtensionBinary {
  fileName: string;
  /** What DuckDB calls the extension, which it takes from the file's name. */
  name: string;
  /** Of the unpacked file. */
  size: number;
  compressed: boolean;
  footer: Footer | undefined;
  /** Another footer lies under the last one. */
  stampedTwice: boolean;
  library: Library;
}

export function parseExtension(path: string, file: Buffer): ExtensionBinary {
  const compressed = isGzip(file);
  const bytes = compressed ? gunzipBinary(file, path) : file;
  const footer = readFooter(bytes);
  const body = footer ? withoutFooter(bytes) : bytes;
  const fileName = basename(path);
  return {
    fileName,
    name: extensionNameOf(fileName),
    size: bytes.length,
    compressed,
    footer,
    stampedTwice: footer !== undefined && readFooter(body) !== undefined,
    library: readLibrary(body),
  };
}

export const readExtension = (path: string): ExtensionBinary => parseExtension(path, readBinaryFile(path));
