import { spawn } from "node:child_process";
import { errorCode } from "../../support/errors.js";

/** Of a longer reply only the end is kept, which is where a log has its error. */
export const KEPT_BYTES = 8 * 2 ** 20;
const MAX_READ_BYTES = 32 * KEPT_BYTES;
const MAX_HEAD_BYTES = 2 ** 16;
const SIGNED_OUT_STATUS = 4;

/** These would colour the reply, or ask a question. */
const PLAIN = {
  CLICOLOR_FORCE: undefined,
  GH_FORCE_TTY: undefined,
  GH_DEBUG: undefined,
  GH_PROMPT_DISABLED: "1",
  GH_NO_UPDATE_NOTIFIER: "1",
};

export interface Reply {
  status: number;
  /** By their names in lower case. */
  headers: Map<string, string>;
  body: string;
  /** Whether the start of the body was dropped. */
  isCut: boolean;
}

/** Why there is no reply, with what `gh` said. */
export interface NoReply {
  cause: "missing" | "signed out" | "too large" | "failed";
  said: string;
}

function replyOf(head: Buffer, tail: Buffer, total: number): Reply | undefined {
  const [whole, status, lines = ""] = /^HTTP\/\S+ (\d+).*\r?\n((?:.+\r?\n)*)\r?\n/.exec(head.toString("latin1")) ?? [];
  if (!whole) return undefined;
  const headers = new Map(
    Array.from(lines.matchAll(/^(.+?): (.*)/gm), ([, name = "", value = ""]) => [name.toLowerCase(), value]),
  );
  const length = total - whole.length;
  const body = tail.subarray(tail.length - Math.min(length, KEPT_BYTES)).toString("utf8");
  return { status: Number(status), headers, body, isCut: length > KEPT_BYTES };
}

/** One GET of GitHub's API through `gh`, which holds the user's credentials. It rejects only when `stop` is aborted. */
export function ghGet(path: string, flags: readonly string[], stop: AbortSignal): Promise<Reply | NoReply> {
  stop.throwIfAborted();
  const child = spawn("gh", ["api", "--hostname", "github.com", "--include", ...flags, path], {
    env: { ...process.env, ...PLAIN },
    stdio: ["ignore", "pipe", "pipe"],
    signal: stop,
    windowsHide: true,
  });
  const chunks: Buffer[] = [];
  let [head, said, kept, total] = [Buffer.alloc(0), "", 0, 0];
  child.stdout.on("data", (chunk: Buffer) => {
    if (head.length < MAX_HEAD_BYTES) head = Buffer.concat([head, chunk]);
    chunks.push(chunk);
    total += chunk.length;
    kept += chunk.length;
    while (kept - (chunks[0]?.length ?? 0) >= KEPT_BYTES) kept -= chunks.shift()?.length ?? 0;
    if (total > MAX_READ_BYTES) child.kill();
  });
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    said = (said + text).slice(0, MAX_HEAD_BYTES);
  });
  return new Promise((resolve, reject) => {
    child.on("error", (error) => {
      if (stop.aborted) reject(stop.reason);
      else resolve({ cause: errorCode(error) === "ENOENT" ? "missing" : "failed", said: error.message });
    });
    child.on("close", (exit) => {
      const reply = replyOf(head, Buffer.concat(chunks), total);
      if (total > MAX_READ_BYTES) resolve({ cause: "too large", said: `it is over ${MAX_READ_BYTES / 2 ** 20} MiB` });
      // A good status with a bad exit is a body that did not arrive whole.
      else if (reply && (exit === 0 || reply.status >= 400)) resolve(reply);
      else resolve({ cause: exit === SIGNED_OUT_STATUS ? "signed out" : "failed", said: said.trim() });
    });
  });
}
