import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { errorCode } from "./errors.js";
import { host } from "./host.js";

export interface RunOptions {
  cwd?: string;
  /** Laid over the current environment; `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
  input?: string | Uint8Array;
  timeoutMs?: number;
  /** Sends the program's output to our stderr as it comes, instead of capturing it: all, or its stderr alone. */
  showOutput?: boolean | "stderr";
}

export interface RunResult {
  ok: boolean;
  status: number | null;
  signal: string | null;
  /** The program is not installed. */
  missing: boolean;
  timedOut: boolean;
  bytes: Buffer;
  stdout: string;
  stderr: string;
}

const MAX_OUTPUT_BYTES = 512 * 1024 * 1024;

/** Runs a program to its end, never through a shell. It does not throw. */
export function run(program: string, args: readonly string[], options: RunOptions = {}): RunResult {
  const stdout = options.showOutput === true ? 2 : "pipe";
  const stderr = options.showOutput ? 2 : "pipe";
  // Loading this module takes several milliseconds, which most runs of `validate` need not spend.
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const result = spawnSync(program, args, {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
    input: options.input,
    timeout: options.timeoutMs,
    maxBuffer: MAX_OUTPUT_BYTES,
    stdio: [options.input === undefined ? "ignore" : "pipe", stdout, stderr],
    windowsHide: true,
  });
  const bytes = result.stdout ?? Buffer.alloc(0);
  return {
    ok: result.status === 0,
    status: result.status,
    signal: result.signal,
    missing: errorCode(result.error) === "ENOENT",
    timedOut: errorCode(result.error) === "ETIMEDOUT",
    bytes,
    get stdout() {
      return bytes.toString("utf8");
    },
    stderr: result.stderr?.toString("utf8") ?? result.error?.message ?? "",
  };
}

/** Each place where the PATH has this program. */
export function findPrograms(name: string): string[] {
  const folders = new Set((process.env.PATH ?? "").split(delimiter).filter(Boolean));
  return [...folders].map((folder) => join(folder, host.program(name))).filter((path) => existsSync(path));
}

export const findProgram = (name: string): string | undefined => findPrograms(name)[0];
