import { existsSync, readFileSync } from "node:fs";
import { machO } from "../../binary/containers/mach-o.js";
import { run } from "../../support/process.js";
import { isOfCppLibrary } from "./symbols.js";

/** One run of a linker. */
export interface LinkAttempt {
  /** Each symbol that nothing defined, mangled, with a line that tells of it. */
  undefinedSymbols: Map<string, string>;
  /** It failed for some other reason too. */
  hasOtherErrors: boolean;
  messages: string;
}

export interface Linker {
  attempt(command: readonly string[]): LinkAttempt;
  /** Writes the file though symbols are undefined. */
  force(command: readonly string[]): void;
}

const link = ([program = "", ...args]: readonly string[]) => run(program, args, { env: { LC_ALL: "C" } });

export const outputOf = (command: readonly string[]): string => command[command.lastIndexOf("-o") + 1] ?? "";

/** As GNU ld and gold say it, and as lld and mold do. */
const UNDEFINED = /(?:undefined reference to [`']|undefined (?:hidden )?symbol: )([^\s']+)/;
const OTHER_ERROR = /multiple definition of|duplicate symbol|cannot find|unable to find/;

/** For ELF and MinGW, whose linkers name what is undefined and write nothing. */
export const gnuLinker: Linker = {
  attempt(command) {
    const { ok, stdout, stderr } = link([...command, "-Wl,--no-demangle"]);
    const undefinedSymbols = new Map<string, string>();
    for (const line of ok ? [] : stderr.split(/\r?\n/)) {
      const symbol = UNDEFINED.exec(line)?.[1];
      if (symbol && !undefinedSymbols.has(symbol)) undefinedSymbols.set(symbol, line);
    }
    const hasOtherErrors = !ok && (undefinedSymbols.size === 0 || OTHER_ERROR.test(stderr));
    return { undefinedSymbols, hasOtherErrors, messages: stdout + stderr };
  },
  force: (command) => void link([...command, "-Wl,--noinhibit-exec"]),
};

/** For macOS, where a file may leave symbols to the process that loads it, and lists them. */
export const machOLinker: Linker = {
  attempt(command) {
    const { ok, stdout, stderr } = link([...command, "-Wl,-undefined,dynamic_lookup"]);
    const output = outputOf(command);
    // A project that asks for this itself leaves the same symbols open in the registry.
    const isChecked = ok && existsSync(output) && !command.some((word) => word.includes("dynamic_lookup"));
    const unbound = isChecked ? (machO.read(readFileSync(output)).unbound ?? []) : [];
    const lines = unbound
      .filter((symbol) => !isOfCppLibrary(symbol))
      .map((symbol) => [symbol, `${output}: undefined reference to \`${symbol}'`] as const);
    return { undefinedSymbols: new Map(lines), hasOtherErrors: !ok, messages: stdout + stderr };
  },
  force() {},
};
