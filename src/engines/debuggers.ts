import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { host } from "../support/host.js";
import { findProgram } from "../support/process.js";

/** How a debugger comes to watch a DuckDB process. */
export interface Watcher {
  /** The command that starts a process. */
  wrap?(command: readonly string[]): string[];
  /** Resolves once the started process is watched. */
  attach?(pid: number): Promise<void>;
}

/** Keeps the stack of a process that crashes. */
export interface Debugger extends Watcher {
  name: string;
  /** The stack in gdb's form, once the processes have ended. It is empty if none crashed. */
  trace(): Promise<string[]>;
}

const FATAL_SIGNALS = "SIGSEGV SIGBUS SIGABRT SIGFPE SIGILL";
/** A stack that has overflowed is endless. */
const DEPTH = 100;
const LLDB_EXIT_WAIT_MS = 5000;

/** gdb starts the process itself, as many Linux systems let a debugger watch only its own children. */
function gdb(program: string, logFile: string): Debugger {
  const setUp = [
    `set logging file ${logFile}`,
    "set logging redirect on",
    // gdb 12 renamed this. It goes on after a command that it does not know.
    "set logging enabled on",
    "set logging on",
    "set debuginfod enabled off",
    "set auto-load off",
    // Reading DuckDB's symbols takes seconds, and is needless until there is a crash.
    "set auto-solib-add off",
    "set disable-randomization off",
    "set width 0",
    "set filename-display absolute",
    "set print frame-arguments presence",
  ];
  const commands = [
    "handle all nostop noprint pass",
    `handle ${FATAL_SIGNALS} stop print`,
    "run",
    "sharedlibrary",
    `backtrace ${DEPTH}`,
  ];
  return {
    name: "gdb",
    wrap: (command) => [
      // gdb starts the process through $SHELL, and quotes the arguments for a POSIX one.
      ...["env", "SHELL=/bin/sh", program],
      "-nx",
      "-batch",
      ...setUp.flatMap((each) => ["-iex", each]),
      ...commands.flatMap((each) => ["-ex", each]),
      "--args",
      ...command,
    ],
    trace: async () => (existsSync(logFile) ? readFileSync(logFile, "utf8").split(/\r?\n/) : []),
  };
}

/** lldb attaches, as it cannot hand our pipes to a process that it starts. */
function lldb(program: string): Debugger {
  const field = (name: string): string => `\${${name}}`;
  const format = `#${field("frame.index")} {${field("function.name-without-args")}}{ at ${field("line.file.fullpath")}:${field("line.number")}}\\n`;
  const args = ["--no-lldbinit", "--batch", "--no-use-colors"];
  for (const setting of [
    `frame-format "${format}"`,
    "target.preload-symbols false",
    "symbols.enable-external-lookup false",
  ])
    args.push("-O", `settings set ${setting}`);
  const commands = ["-o", "process handle SIGPIPE --stop false --pass true", "-o", "continue"];
  // Which of the two lists runs after a crash depends on lldb's version, and on the thread that crashed.
  const onCrash = ["-o", "-k"].flatMap((flag) =>
    [`thread backtrace --count ${DEPTH}`, "process kill", "quit"].flatMap((command) => [flag, command]),
  );
  const outputs: Promise<string>[] = [];
  const stops: (() => void)[] = [];
  return {
    name: "lldb",
    attach: (pid) =>
      new Promise((attached) => {
        const child = spawn(program, [...args, "--attach-pid", String(pid), ...commands, ...onCrash], {
          stdio: ["ignore", "pipe", "ignore"],
        });
        let output = "";
        child.stdout.setEncoding("utf8").on("data", (text: string) => {
          output += text;
          if (output.includes("(lldb) process handle")) attached();
        });
        stops.push(() => child.kill("SIGKILL"));
        const ended = new Promise<void>((resolve) => child.on("close", () => resolve()).on("error", () => resolve()));
        outputs.push(ended.then(attached).then(() => output));
      }),
    async trace() {
      const timer = setTimeout(() => stops.map((stop) => stop()), LLDB_EXIT_WAIT_MS);
      const texts = await Promise.all(outputs).finally(() => clearTimeout(timer));
      const stacks = texts.map((text) => text.split("(lldb) thread backtrace")[1] ?? "");
      return stacks.flatMap((stack) => stack.replace(/^\s*\* #/gm, "#").split(/\r?\n/));
    },
  };
}

/** The debugger that this machine has. It may write to `logFile`. */
export function findDebugger(logFile: string): Debugger | undefined {
  const [gdbPath, lldbPath] = [findProgram("gdb"), findProgram("lldb")];
  // On macOS, gdb works only once the user has signed it.
  if (gdbPath && !(lldbPath && host.system === "osx")) return gdb(gdbPath, logFile);
  return lldbPath ? lldb(lldbPath) : undefined;
}
