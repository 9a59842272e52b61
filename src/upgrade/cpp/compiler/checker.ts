import { execFile } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import type { CompileCommand } from "../../../compile/cmake.js";
import { splitArguments } from "../../../compile/make-flags.js";
import { onceEach } from "../../../support/once.js";
import { realPathOf } from "../../links.js";
import { type Complaint, readComplaints } from "./complaints.js";

/** A source to compile. */
export interface Unit {
  /** With every link followed. */
  path: string;
  /** It includes `duckdb.hpp`, so reading that first and precompiled hides no missing include. */
  hasDuckdb: boolean;
}

export interface CheckerOptions {
  commands: readonly CompileCommand[];
  /** Code that is read before each source. */
  prelude: string;
  /** A folder for precompiled headers. */
  scratch: string;
  cancel: AbortSignal;
}

const DUCKDB = '#include "duckdb.hpp"\n';
/** Precompiling takes about as long as this many checks. */
const PAYS_FOR_PRECOMPILING = 4;
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
/** What makes output, or chooses the warnings and their look. Then those that take the next word too. */
const DROPPED = /^-(?:[cw]$|O|g|M|W(?!p,)|f(?:diagnostics|color|max-errors|error-limit|pch))|\.[gp]ch$|^-include-pch$/;
const DROPPED_WITH_NEXT = /^-(?:o|c|MF|MT|MQ)$/;

const FOR_BOTH = ["-fno-elide-type", "-ftemplate-backtrace-limit=0", "-fno-diagnostics-color"];
const FOR_CLANG = ["-ferror-limit=0", "-fno-caret-diagnostics", "-fno-spell-checking"];
const FOR_GCC = ["-fno-diagnostics-show-caret"];

/** A command without its source, as the words that start the compiler and its flags. */
function partsOf({ command }: CompileCommand): { compiler: string[]; flags: string[] } {
  const words = splitArguments(command) ?? [];
  const start = words.findIndex((word) => word.startsWith("-"));
  const isKept = (word: string, at: number): boolean =>
    !DROPPED.test(word === "-Xclang" ? (words[at + 1] ?? "") : word) &&
    ![word, words[at - 1] ?? ""].some((each) => DROPPED_WITH_NEXT.test(each));
  return { compiler: words.slice(0, start), flags: words.filter((word, at) => at >= start && isKept(word, at)) };
}

/** Asks the compiler what it holds against sources, and makes no code, which takes a fraction of a build's time. */
export class Checker {
  private readonly commands: Map<string, CompileCommand>;
  private readonly preludes = new Map<string, { path: string; compiled?: Promise<unknown> }>();
  private asked = 0;

  constructor(private readonly options: CheckerOptions) {
    const usable = options.commands.filter((command) => partsOf(command).compiler.length > 0);
    this.commands = new Map(usable.map((command) => [realPathOf(command.file), command]));
  }

  compiles(path: string): boolean {
    return this.commands.has(path);
  }

  private run([program = "", ...args]: readonly string[], cwd?: string): Promise<{ ok: boolean; output: string }> {
    const { cancel } = this.options;
    const options = { cwd, signal: cancel, maxBuffer: MAX_OUTPUT_BYTES, env: { ...process.env, LC_ALL: "C" } };
    return new Promise((resolve, reject) => {
      execFile(program, args, options, (error, stdout, stderr) =>
        cancel.aborted ? reject(cancel.reason) : resolve({ ok: !error, output: stdout + stderr }),
      );
    });
  }

  private readonly reportFlags = onceEach(async (compiler: string): Promise<string[]> => {
    const words = compiler.split("\0");
    if ((await this.run([...words, "--version"])).output.includes("clang")) return [...FOR_BOTH, ...FOR_CLANG];
    const major = Number.parseInt((await this.run([...words, "-dumpversion"])).output, 10);
    // From 11 on, GCC counts columns as a terminal shows them.
    return [...FOR_BOTH, ...FOR_GCC, ...(major >= 11 ? ["-fdiagnostics-column-unit=byte"] : [])];
  });

  private async preludeFor(command: CompileCommand, hasDuckdb: boolean): Promise<string> {
    const { compiler, flags } = partsOf(command);
    const key = `${hasDuckdb} ${flags.filter((flag) => !flag.startsWith("-I"))}`;
    const prelude = this.preludes.get(key) ?? {
      path: this.scratchFile(this.options.prelude + (hasDuckdb ? DUCKDB : "")),
    };
    this.preludes.set(key, prelude);
    const { path } = prelude;
    // If this fails, the compiler reads the header as text, and says there what is wrong.
    if (hasDuckdb && this.asked >= PAYS_FOR_PRECOMPILING)
      prelude.compiled ??= this.run(
        [...compiler, ...flags, "-w", "-x", "c++-header", path, "-o", `${path}.gch`],
        command.directory,
      );
    await prelude.compiled;
    return path;
  }

  private scratchFile(text: string, name = "prelude.hpp"): string {
    const path = join(mkdtempSync(join(this.options.scratch, "check-")), name);
    writeFileSync(path, text);
    return path;
  }

  /** With `text`, that is compiled in the place of the source. */
  async checkOne({ path, hasDuckdb }: Unit, text?: string): Promise<Complaint[]> {
    const command = this.commands.get(path);
    if (!command) return [];
    const { compiler, flags } = partsOf(command);
    const report = await this.reportFlags(compiler.join("\0"));
    const source = text ? ["-iquote", dirname(command.file), this.scratchFile(text, "copy.cpp")] : [command.file];
    const args = [
      "-include",
      await this.preludeFor(command, hasDuckdb),
      ...flags,
      ...report,
      "-fsyntax-only",
      ...source,
    ];
    const { ok, output } = await this.run([...compiler, ...args], command.directory);
    const complaints = readComplaints(output, command.directory);
    if (ok || complaints.some(({ isError }) => isError)) return complaints;
    const spot = { path, line: 1, column: 1 };
    return [
      { text: `the compiler failed: ${output.trim().split("\n")[0]}`, spot, spots: [spot], notes: [], isError: true },
    ];
  }

  /** By the path of each unit. `further` looks for more in a unit that has no complaint. */
  async check(
    units: readonly Unit[],
    further?: (unit: Unit) => Promise<Complaint[]>,
  ): Promise<Map<string, Complaint[]>> {
    this.asked += units.length;
    const found = new Map<string, Complaint[]>(units.map(({ path }) => [path, []]));
    const waiting = units.values();
    const work = async (): Promise<void> => {
      for (const unit of waiting) {
        const complaints = await this.checkOne(unit);
        const isSound = further && !complaints.some(({ isError }) => isError);
        found.set(unit.path, isSound ? [...complaints, ...(await further(unit))] : complaints);
      }
    };
    const jobs = Number(process.env.CMAKE_BUILD_PARALLEL_LEVEL) || availableParallelism();
    await Promise.all(Array.from({ length: jobs }, work));
    return found;
  }
}
