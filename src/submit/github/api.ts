import { UserError } from "../../support/errors.js";
import { plural, printable } from "../../support/text.js";
import { ghGet, type NoReply, type Reply } from "./gh.js";

const PAGE_SIZE = 100;
const MAX_PAGES = 30;
const TIME_LIMIT_MS = 120_000;
const MAX_SAID_LENGTH = 300;
/** From 2.97, `gh` refuses to print a log that has colours without this flag, which older ones do not know. */
const ALLOW_ESCAPES = "--allow-escape-sequences";

/** A request failed in a way that may pass, such as a lost connection or a fault of GitHub's. */
export class Unanswered extends UserError {}

/** GitHub has no such thing, or does not show it to this account. */
export class Withheld extends UserError {}

const signedOut = (): UserError =>
  new UserError("`gh` is not signed in to GitHub, or its token is no longer valid.", "Run `gh auth login`.");

const brief = (text: string): string => printable(text.split(/\r?\n/)[0]?.slice(0, MAX_SAID_LENGTH) ?? "");

function silence({ cause, said }: NoReply): UserError {
  if (cause === "signed out") return signedOut();
  if (cause === "missing") {
    return new UserError(
      "GitHub's command-line tool `gh` is not installed.",
      "Install it from https://cli.github.com, and run `gh auth login`.",
    );
  }
  if (cause === "too large") return new Withheld(`GitHub's answer was not read, as ${said}.`);
  return new Unanswered(`GitHub did not answer: ${brief(said)}`, "Check the network, and run the same command again.");
}

function rateLimit({ status, headers, body }: Reply): UserError | undefined {
  const isSpent = headers.get("x-ratelimit-remaining") === "0";
  if (status !== 429 && !(status === 403 && (isSpent || headers.has("retry-after") || /rate limit/i.test(body))))
    return undefined;
  const untilReset = isSpent ? Number(headers.get("x-ratelimit-reset")) - Date.now() / 1000 : 0;
  const minutes = Math.max(Math.ceil((Number(headers.get("retry-after")) || untilReset || 0) / 60), 1);
  return new UserError(
    "GitHub is limiting the rate of this account's requests.",
    `Wait ${plural(minutes, "minute")}, and run the same command again.`,
  );
}

function refusal(path: string, reply: Reply): UserError {
  if (reply.status === 401) return signedOut();
  const reason = /"message": ?"([^"]*)/.exec(reply.body)?.[1];
  const message = `GitHub answered ${reply.status} for ${printable(path.split("?")[0] ?? "")}${reason ? `: ${brief(reason)}` : "."}`;
  if (reply.status >= 500) return new Unanswered(message, "Run the same command again later.");
  return rateLimit(reply) ?? new Withheld(message, "`gh auth status` shows the account and what its token may read.");
}

/** Reads GitHub's REST API. Each failure is a `UserError` that names the cure. */
export class GitHub {
  constructor(
    readonly cancel: AbortSignal,
    private readonly timeLimitMs = TIME_LIMIT_MS,
  ) {}

  async text(path: string, flags: readonly string[] = []): Promise<Reply> {
    const timeout = AbortSignal.timeout(this.timeLimitMs);
    const reply = await ghGet(path, flags, AbortSignal.any([this.cancel, timeout])).catch((): NoReply => {
      this.cancel.throwIfAborted();
      return { cause: "failed", said: `${this.timeLimitMs / 1000} seconds have passed.` };
    });
    if ("cause" in reply) {
      if (flags.length === 0 && reply.said.includes(ALLOW_ESCAPES)) return this.text(path, [ALLOW_ESCAPES]);
      throw silence(reply);
    }
    if (reply.status >= 300) throw refusal(path, reply);
    return reply;
  }

  async json<Shape>(path: string): Promise<Shape> {
    const { body } = await this.text(path);
    try {
      return JSON.parse(body) as Shape;
    } catch {
      throw silence({ cause: "failed", said: "the reply is not JSON." });
    }
  }

  /** `undefined` for what GitHub does not have, or does not show to this account. */
  async optional<Shape>(path: string): Promise<Shape | undefined> {
    return this.json<Shape>(path).catch((error: unknown) => {
      if (error instanceof Withheld) return undefined;
      throw error;
    });
  }

  /** The items under `key` on every page. */
  async list<Item>(path: string, key: string, query: Record<string, string> = {}): Promise<Item[]> {
    const items: Item[] = [];
    for (let page = 1; page <= MAX_PAGES; page++) {
      const search = new URLSearchParams({ ...query, per_page: `${PAGE_SIZE}`, page: `${page}` });
      const reply = await this.json<{ total_count: number } & Record<string, unknown>>(`${path}?${search}`);
      const found = reply[key];
      if (!Array.isArray(found)) throw silence({ cause: "failed", said: `the reply has no ${key}.` });
      items.push(...(found as Item[]));
      if (found.length === 0 || items.length >= reply.total_count) return items;
    }
    throw new UserError(`GitHub lists more than ${items.length} ${key}.`, "Follow the run on GitHub's website.");
  }
}
