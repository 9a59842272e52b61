import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UserError } from "../../support/errors.js";
import { git } from "../../support/git.js";
import type { RunResult } from "../../support/process.js";
import { quote } from "../../support/text.js";
import { allOrNothing, remove } from "../../support/transaction.js";
import { type Address, hostOf } from "./address.js";
import { type Failure, failed, no, unknown } from "./facts.js";
import { anonymousSettings } from "./settings.js";

const DEFAULT_SECONDS = 30;
const MAX_SECONDS = 3600;

/** No address is a path, so `file` is reached only through a mirror in the user's own settings. */
const PROTOCOLS = ["https", "http", "git", "file"];

/** A host answers the same for a private repository as for none. */
const NO_REPOSITORY =
  /could not read (?:Username|Password)|Authentication failed for|repository (?:'.*' )?not found|does not appear to be a git repository|repository not exported/i;
const NO_COMMIT = /not our ref|couldn't find remote ref/;
const RATE_LIMIT = /\b(?:error:|HTTP) 429\b|rate limit|too many requests/i;
const HOST_DOWN = /Could not resolve|Failed to connect|Couldn't connect|unable to (?:look up|connect)/i;

function timeLimit(): number {
  const given = process.env.DUCKEXT_ONLINE_TIMEOUT;
  if (!given) return DEFAULT_SECONDS;
  if (/^\d+$/.test(given) && Number(given) >= 1 && Number(given) <= MAX_SECONDS) return Number(given);
  throw new UserError(
    `DUCKEXT_ONLINE_TIMEOUT is ${quote(given)}, which is not a time limit.`,
    `Give whole seconds, from 1 to ${MAX_SECONDS}.`,
  );
}

function environment(home: string): Record<string, string | undefined> {
  const allowed = process.env.GIT_ALLOW_PROTOCOL?.split(":") ?? PROTOCOLS;
  // A hook is given variables that point at the user's repository, and others carry settings or credentials.
  const inherited = Object.keys(process.env).filter((name) => /^GIT_(?!EXEC_PATH|SSL_CA|SSL_NO_|PROXY_SSL)/.test(name));
  return {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    // This also hides ~/.netrc.
    HOME: home,
    XDG_CONFIG_HOME: undefined,
    NETRC: undefined,
    SSH_ASKPASS: undefined,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_TERMINAL_PROMPT: "0",
    GIT_ALLOW_PROTOCOL: PROTOCOLS.filter((protocol) => allowed.includes(protocol)).join(":"),
  };
}

/** An empty repository whose `origin` is the remote. */
export interface Scratch {
  dir: string;
  ask(...args: string[]): RunResult | Failure;
}

/** Talks to remotes as the registry's runner would: with no credentials. Each request has a time limit. */
export class AnonymousGit {
  private readonly seconds = timeLimit();
  private readonly settings: string;
  /** So that a run over many extensions does not wait for, or press, the same host again. */
  private readonly givenUp = new Map<string, Failure>();

  constructor(settingsDir: string) {
    this.settings = anonymousSettings(settingsDir);
  }

  private failureOf({ missing, timedOut, stderr }: RunResult, host: string): Failure {
    const giveUp = (reason: string): Failure => {
      this.givenUp.set(host, unknown(reason));
      return unknown(reason);
    };
    if (missing) return unknown("git is not installed");
    if (timedOut) return giveUp(`${host} did not answer within ${this.seconds} s`);
    if (RATE_LIMIT.test(stderr)) return giveUp(`${host} is limiting the rate of requests`);
    if (HOST_DOWN.test(stderr)) return giveUp(`${host} cannot be reached`);
    if (NO_COMMIT.test(stderr)) return no("the remote does not have that commit");
    if (NO_REPOSITORY.test(stderr)) return no("the repository is private or does not exist");
    const said = /^(?:fatal|error): (?:unable to access '.*?': )?(.*)/m.exec(stderr)?.[1] ?? stderr.trim();
    return unknown(`git says ${quote(said)}`);
  }

  /** The scratch repository is gone when this returns, even after Ctrl-C. */
  async visit<Result>(address: Address, work: (scratch: Scratch) => Result | Failure): Promise<Result | Failure> {
    const host = hostOf(address);
    return (
      this.givenUp.get(host) ??
      allOrNothing(() => {
        const dir = mkdtempSync(join(tmpdir(), "duckext-online-"));
        // Killing git leaves its HTTP helper behind, which the speed limit ends in turn.
        const fixed = ["protocol.version=2", "gc.auto=0", "maintenance.auto=false", "http.lowSpeedLimit=1"];
        const flags = [...fixed, `http.lowSpeedTime=${this.seconds + 1}`].flatMap((setting) => ["-c", setting]);
        const ask = (...args: string[]): RunResult | Failure => {
          const result = git(dir, [...flags, ...args], { env: environment(dir), timeoutMs: this.seconds * 1000 });
          return result.ok ? result : this.failureOf(result, host);
        };
        try {
          writeFileSync(join(dir, ".gitconfig"), `${this.settings}[remote "origin"]\n\turl = ${address}\n`);
          const made = ask("init", "--quiet", "--template=");
          return failed(made) ? made : work({ dir, ask });
        } finally {
          remove(dir);
        }
      })
    );
  }
}
