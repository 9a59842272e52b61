import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { host } from "./host.js";
import { once } from "./once.js";

/** It reads `+pid` and `-pid`. Its input ends when we do, however that happens, and it stops the groups still there. */
const WATCHDOG = String.raw`
  const groups = new Set();
  for (const line of require("node:fs").readFileSync(0, "utf8").split("\n").filter(Boolean)) {
    groups[line[0] === "+" ? "add" : "delete"](Number(line.slice(1)));
  }
  for (const group of groups) try { process.kill(-group, "SIGTERM"); } catch {}`;

const watchdog = once((): Socket => {
  const child = spawn(process.execPath, ["-e", WATCHDOG], {
    cwd: "/",
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  child.on("error", () => {}).unref();
  return (child.stdin as Socket).on("error", () => {}).unref();
});

/** Stops a program that was started with `detached: host.hasProcessGroups`, and all that it has started. */
export function stopTree({ pid }: ChildProcess): void {
  if (!pid) return;
  try {
    if (host.hasProcessGroups) process.kill(-pid, "SIGTERM");
    else spawn("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" }).on("error", () => {});
  } catch {
    // It has ended by itself.
  }
}

/** Has such a program stopped if this process is killed first. */
export function endWithUs(child: ChildProcess): void {
  if (!host.hasProcessGroups || !child.pid) return;
  watchdog().write(`+${child.pid}\n`);
  child.on("exit", () => watchdog().write(`-${child.pid}\n`));
}
