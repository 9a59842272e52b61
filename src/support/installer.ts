import { Cancelled } from "./errors.js";
import { host } from "./host.js";
import { whileBlocked } from "./interrupt.js";
import { type RunOptions, type RunResult, run } from "./process.js";

const NOT_INSTALLED = "duckext: no such program";

/** We are blocked, and may be killed, so this stands between us and the installer, and ends it with its children. */
const SUPERVISOR = `
  const [parent, program, ...args] = process.argv.slice(1);
  let child;
  const signalAll = (signal) => { try { process.kill(-child.pid, signal); } catch {} };
  let stoppedBy;
  const leave = () => {
    signalAll("SIGKILL");
    process.removeAllListeners(stoppedBy).kill(process.pid, stoppedBy);
  };
  const stop = (signal) => {
    stoppedBy ??= signal;
    signalAll("SIGINT");
    setTimeout(leave, 500);
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
  setInterval(() => process.ppid === Number(parent) || stop("SIGTERM"), 100);
  child = require("node:child_process").spawn(program, args, { stdio: "inherit", detached: true });
  child.on("exit", (status) => (stoppedBy ? leave() : process.exit(status ?? 1)));
  child.on("error", (error) => {
    require("node:fs").writeSync(2, error.code === "ENOENT" ? ${JSON.stringify(NOT_INSTALLED)} : error.message);
    process.exit(127);
  });`;

/** As `run`, for a program that takes long and must not outlive this process. It throws `Cancelled` on Ctrl-C. */
export function runInstaller(program: string, args: readonly string[], options?: RunOptions): RunResult {
  // Windows itself ends a child of Node with its parent.
  if (!host.hasProcessGroups) return run(program, args, options);
  const supervised = ["-e", SUPERVISOR, "--", String(process.pid), program, ...args];
  const result = whileBlocked(() => run(process.execPath, supervised, options));
  if (result.signal === "SIGINT") throw new Cancelled();
  return Object.assign(result, { missing: result.stderr === NOT_INSTALLED });
}
