import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { missingProgram } from "../support/build-tools.js";
import { errorCode } from "../support/errors.js";
import type { RunOptions } from "../support/process.js";
import type { ProjectBuild } from "./job.js";

export interface StepOptions {
  env?: RunOptions["env"];
  /** Which streams the user sees as they come. The default is both. */
  show?: "stderr" | "none";
}

export interface StepResult {
  ok: boolean;
  /** What the user was shown, or else stderr. It has no colours. */
  messages: string;
  /** Only when it was not shown. */
  stdout: string;
}

const MAX_MESSAGES_LENGTH = 16 * 1024 * 1024;
const NOTHING_TO_DO = /^ninja: no work to do\.\r?\n/m;
const isWindows = process.platform === "win32";

/** A build tool has children of its own, which must end with it. */
function stopTree(pid: number): void {
  try {
    if (isWindows) spawn("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" }).on("error", () => {});
    else process.kill(-pid, "SIGTERM");
  } catch {
    // It has ended by itself.
  }
}

/** Runs a build tool in the project's folder. On cancellation it waits for the tool to end, and then rejects. */
export function runStep(
  { project, output, cancel }: ProjectBuild,
  [program = "", ...args]: readonly string[],
  { env, show }: StepOptions = {},
): Promise<StepResult> {
  cancel.throwIfAborted();
  const child = spawn(program, args, {
    cwd: project.root,
    // The errors are read as well as shown, so they must be in English.
    env: { ...process.env, LANGUAGE: "en", VSLANG: "1033", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    detached: !isWindows,
    windowsHide: true,
  });
  let [messages, stdout] = ["", ""];
  const onMessage = (text: string): void => {
    if (messages.length < MAX_MESSAGES_LENGTH) messages += text;
    if (show !== "none") output(text.replace(NOTHING_TO_DO, ""));
  };
  child.stderr.setEncoding("utf8").on("data", onMessage);
  child.stdout.setEncoding("utf8").on("data", show ? (text) => (stdout += text) : onMessage);
  const stop = (): void => void (child.pid && stopTree(child.pid));
  cancel.addEventListener("abort", stop);
  return new Promise((resolve, reject) => {
    child.on("error", (error) => reject(errorCode(error) === "ENOENT" ? missingProgram(program) : error));
    child.on("close", (status) => {
      cancel.removeEventListener("abort", stop);
      if (cancel.aborted) reject(cancel.reason);
      else resolve({ ok: status === 0, messages: stripVTControlCharacters(messages), stdout });
    });
  });
}
