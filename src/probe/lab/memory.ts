import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { host } from "../../support/host.js";

const outputOf = async (program: string, args: string[]): Promise<string> =>
  (await promisify(execFile)(program, args, { windowsHide: true })).stdout;

async function residentKilobytes(pid: number): Promise<string | undefined> {
  if (host.system === "linux") return /^VmRSS:\s*(\d+)/m.exec(await readFile(`/proc/${pid}/status`, "utf8"))?.[1];
  if (host.system !== "windows") return outputOf("ps", ["-o", "rss=", "-p", String(pid)]);
  const row = await outputOf("tasklist", ["/FI", `PID eq ${pid}`, "/FO", "CSV", "/NH"]);
  return /"([^"]*)"\s*$/.exec(row)?.[1]?.replace(/\D/g, "");
}

/** The memory that a process holds. DuckDB's own limit does not count what an extension allocates. */
export async function residentBytes(pid: number | undefined): Promise<number | undefined> {
  const kilobytes = pid === undefined ? undefined : await residentKilobytes(pid).catch(() => undefined);
  return Number(kilobytes) * 1024 || undefined;
}
