import { spawn } from "node:child_process";
import { basename } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { missingProgram } from "../support/build-tools.js";
import { errorCode } from "../support/errors.js";
import { host } from "../support/host.js";
import type { RunOptions } from "../support/process.js";
import { endWithUs, stopTree } from "../support/process-group.js";
import { type Detail, withProgress } from "../support/progress.js";
import type { ProjectBuild } from "./job.js";

export interface StepOptions {
  env?: RunOptions["env"];
  /** Which streams the user sees as they come. The default is both. */
  show?: "stderr" | "none";
  /** What a terminal shows beside the time taken, such as `Compiling`. */
  title?: string;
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

const lastLine = (text: string): string => stripVTControlCharacters(text).trim().split(/\r?\n/).at(-1) ?? "";

function runToEnd(
  { project, output, cancel }: ProjectBuild,
  [program = "", ...args]: readonly string[],
  { env, show }: StepOptions,
  detail: Detail,
): Promise<StepResult> {
  cancel.throwIfAborted();
  const child = spawn(program, args, {
    cwd: project.root,
    // The errors are read as well as shown, so they must be in English.
    env: { ...process.env, LANGUAGE: "en", VSLANG: "1033", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    detached: host.hasProcessGroups,
    windowsHide: true,
  });
  let [messages, stdout] = ["", ""];
  const onMessage = (text: string): void => {
    if (messages.length < MAX_MESSAGES_LENGTH) messages += text;
    if (show === "none") detail(lastLine(text));
    else output(text.replace(NOTHING_TO_DO, ""));
  };
  child.stderr.setEncoding("utf8").on("data", onMessage);
  child.stdout.setEncoding("utf8").on("data", show ? (text) => (stdout += text) : onMessage);
  endWithUs(child);
  const stop = (): void => stopTree(child);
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

/** Runs a build tool in the project's folder. On cancellation it waits for the tool to end, and then rejects. */
export function runStep(
  build: ProjectBuild,
  command: readonly string[],
  options: StepOptions = {},
): Promise<StepResult> {
  const title = options.title ?? `Running ${basename(command[0] ?? "")}`;
  return withProgress(title, (detail) => runToEnd(build, command, options, detail));
}
