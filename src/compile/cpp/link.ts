import { closeSync, existsSync, openSync, readFileSync, readSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { machO } from "../../binary/containers/mach-o.js";
import type { Log } from "../../engines/engine.js";
import { quote } from "../../support/text.js";
import type { System } from "../cross/targets.js";
import { isForeignLibrary, missingLibrary } from "../foreign.js";
import { LINK_FAULT, notLinked } from "./link-messages.js";
import { gnuLinker, type LinkAttempt, machOLinker, outputOf } from "./linkers.js";
import { demangled, duckdbSymbolTest, existsOnlyOnLinux, vendoredPartOf } from "./symbols.js";
import { ensureVendoredPart } from "./vendored.js";

export interface LinkSettings {
  system: System;
  duckdbHeaders: string;
  /** The prebuilt DuckDB that will load the extension. Another platform has none. */
  library: string | undefined;
}

export interface LinkOutcome {
  ok: boolean;
  messages: string;
}

/** `prebuilt/duckdb-targets.cmake` gives this to each target that links to DuckDB. */
const LINKS_DUCKDB = "-DDUCKEXT_LINKS_DUCKDB";
const SHARED_FLAGS = ["-shared", "-dynamiclib", "-bundle"];
const ARCHIVE_SAMPLE_BYTES = 16 * 1024 * 1024;
const MAX_NAMED_SYMBOLS = 20;

const failed = (messages: string): LinkOutcome => ({ ok: false, messages });

/** A build inside the build, such as cargo's, does not know our compiler and makes code for this machine. */
function isLinuxArchive(path: string): boolean {
  if (!path.endsWith(".a") || !existsSync(path)) return false;
  const [file, start] = [openSync(path, "r"), Buffer.alloc(ARCHIVE_SAMPLE_BYTES)];
  readSync(file, start);
  closeSync(file);
  return start.includes("`\n\x7fELF", 0, "latin1");
}

/** The stand-in compilers lack the platform's own libraries, and refuse some flags that the registry's take. */
function crossFailure({ messages }: LinkAttempt, system: System): LinkOutcome {
  const lines = demangled(messages).split(/\r?\n/);
  const faults = lines.filter((line) => {
    const library = missingLibrary(line);
    return library ? isForeignLibrary(library, system) : /multiple definition of|duplicate symbol/.test(line);
  });
  if (faults.length > 0) return failed(`${faults.join("\n")}\n`);
  const first = lines.find((line) => /error|cannot/.test(line) && !LINK_FAULT.test(line)) ?? "it failed";
  return failed(notLinked(`the linker said ${quote(first.replace(/^.*?(?:error|\bld): /, ""))}`));
}

function attemptAndJudge(command: readonly string[], settings: LinkSettings, log: Log): LinkOutcome {
  const { system, duckdbHeaders, library } = settings;
  const linker = system === "osx" ? machOLinker : gnuLinker;
  const attempt = linker.attempt(command);
  if (attempt.hasOtherErrors) return library ? failed(demangled(attempt.messages)) : crossFailure(attempt, system);
  if (attempt.undefinedSymbols.size === 0) return { ok: true, messages: attempt.messages };

  const linksDuckdb = command.includes(LINKS_DUCKDB);
  // Only on macOS has the linker not looked in the library itself.
  const exported = new Set(linksDuckdb && library && system === "osx" ? machO.read(readFileSync(library)).exports : []);
  const open = [...attempt.undefinedSymbols.keys()].filter((symbol) => !exported.has(symbol));
  const isDuckdbs = duckdbSymbolTest(duckdbHeaders);
  const faults = open.filter(
    (symbol) => !linksDuckdb || !isDuckdbs(symbol) || (system !== "linux" && existsOnlyOnLinux(symbol)),
  );
  if (faults.length > 0) {
    const inputs = [...command, ...(attempt.messages.match(/[^\s:]+\.a(?=\()/g) ?? [])];
    const foreign = !library && [...new Set(inputs)].find(isLinuxArchive);
    if (foreign) return failed(notLinked(`${quote(basename(foreign))} was built for this machine`));
    const lines = faults.slice(0, MAX_NAMED_SYMBOLS).map((symbol) => `${attempt.undefinedSymbols.get(symbol)}\n`);
    return failed(demangled(lines.join("")));
  }

  const willBeLoaded = library !== undefined && command.some((word) => SHARED_FLAGS.includes(word));
  if (!willBeLoaded || open.length === 0) {
    linker.force(command);
    return { ok: existsSync(outputOf(command)), messages: "" };
  }
  const parts = new Set(open.flatMap((symbol) => vendoredPartOf(symbol) ?? []));
  const archives = [...parts]
    .map((part) => ensureVendoredPart(part, duckdbHeaders, command[0] ?? "c++", log))
    .filter((archive) => !command.includes(archive));
  if (archives.length > 0) return attemptAndJudge([...command, ...archives], settings, log);
  return failed(notLinked(`the prebuilt DuckDB does not export ${quote(demangled(open[0] ?? "").trim())}`));
}

/**
 * Runs a link command of the project's without DuckDB's static library, which the registry has. A symbol of DuckDB's
 * may stay undefined in a file that will not be loaded. Any other undefined symbol fails the link.
 */
export function linkWithoutDuckdb(command: readonly string[], settings: LinkSettings, log: Log): LinkOutcome {
  const outcome = attemptAndJudge(command, settings, log);
  // Or else make would take the file for up to date.
  if (!outcome.ok && command.includes("-o")) rmSync(outputOf(command), { force: true });
  return outcome;
}
