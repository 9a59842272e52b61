import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { WasmReader } from "../binary/containers/wasm-reader.js";
import { errorMessage, UserError } from "../support/errors.js";
import type { Log } from "./engine.js";
import { ensureWasmEngine } from "./ensure-wasm.js";

/** Node has this, but only the DOM's type declarations say so. */
declare const WebAssembly: {
  Module: { new (bytes: Uint8Array): object; customSections(module: object, name: string): ArrayBuffer[] } & Record<
    "imports" | "exports",
    (module: object) => { name: string }[]
  >;
};

/** The one whose DuckDB-Wasm runs under Node and reports SQL errors. */
export const WASM_PLATFORM = "wasm_eh";

const BUNDLES: Readonly<Record<string, string>> = { wasm_mvp: "mvp", wasm_eh: "eh", wasm_threads: "coi" };
const MADE_BY_THE_LOADER = /^(?:__memory_base|__table_base|getTempRet0|invoke_\w+)$/;
/** Which of these a module asks for depends on its compiler's C++ library, and the registry's matches DuckDB-Wasm. */
const OF_THE_CPP_LIBRARY = /^_Z(?:T[ISTV])?N?K?St3__2/;

const IMPORT_INFO = 4;
const WEAK = 1;

/** The imports that may stay unsupplied, from the `dylink.0` section. */
function weakImports(module: object): string[] {
  const [section = new ArrayBuffer(0)] = WebAssembly.Module.customSections(module, "dylink.0");
  const parts = new WasmReader(Buffer.from(section));
  while (!parts.isAtEnd && parts.number() !== IMPORT_INFO) parts.sized();
  const imports = new WasmReader(parts.sized());
  const weak: string[] = [];
  for (let left = imports.number(); left > 0 && !imports.isAtEnd; left--) {
    const [, name, flags] = [imports.sized(), imports.sized(), imports.number()];
    if (flags & WEAK) weak.push(name.toString());
  }
  return weak;
}

/** Emscripten's glue hands its JavaScript functions over in one object literal. */
function suppliedByJavaScript(glue: string): string[] {
  const inside = glue.indexOf(",__assert_fail:");
  const literal = glue.slice(glue.lastIndexOf("{", inside), glue.indexOf("}", inside));
  return literal.match(/[\w$]+(?=:)/g) ?? [];
}

function compile(path: string): object {
  try {
    return new WebAssembly.Module(readFileSync(path));
  } catch (error) {
    throw new UserError(`This Node.js cannot read ${path}: ${errorMessage(error)}`, "Try a newer Node.js.");
  }
}

/** What a wasm extension imports that neither it nor DuckDB-Wasm defines. It would load, and die at the first call. */
export function missingWasmImports(path: string, platform: string, release?: string, log?: Log): string[] {
  const dist = dirname(ensureWasmEngine(release, log).library);
  const bundle = BUNDLES[platform];
  const [extension, engine] = [compile(path), compile(join(dist, `duckdb-${bundle}.wasm`))];
  const namesIn = (module: object, kind: "imports" | "exports") =>
    WebAssembly.Module[kind](module).map(({ name }) => name);
  const supplied = new Set([
    ...namesIn(extension, "exports"),
    ...weakImports(extension),
    ...namesIn(engine, "exports"),
    ...namesIn(engine, "imports"),
    ...suppliedByJavaScript(readFileSync(join(dist, `duckdb-browser-${bundle}.worker.js`), "utf8")),
  ]);
  return [...new Set(namesIn(extension, "imports"))].filter(
    (name) => !supplied.has(name) && !MADE_BY_THE_LOADER.test(name) && !OF_THE_CPP_LIBRARY.test(name),
  );
}
