import { homedir } from "node:os";
import { resolve } from "node:path";
import { gitAnswer } from "../../support/git.js";

/** Settings that tell how to reach a host, and nothing of who is asking. */
const ROUTE = /^http\.(?:.+\.)?(?:proxy\w*|sslverify|sslca\w+|sslbackend|schannel\w+|version)$|^safe\.directory$/;
const REDIRECTION = /^url\.(.+)\.insteadof$/;

/** `undefined` for a redirection that would sign in: one to SSH, or to a URL with a user in it. */
function anonymousTarget(target: string, dir: string): string | undefined {
  if (/^file:\/\/|^(?:https?|git):\/\/[^@/]*(?:\/|$)/.test(target)) return target;
  if (/^[^/]{2,}:/.test(target)) return undefined;
  return /^\.\.?\//.test(target) ? `${resolve(dir)}/${target}` : target;
}

const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;

function configLines(key: string, value: string): string {
  const [first, last] = [key.indexOf("."), key.lastIndexOf(".")];
  const subsection = first === last ? "" : ` ${quoted(key.slice(first + 1, last))}`;
  return `[${key.slice(0, first)}${subsection}]\n\t${key.slice(last + 1)} = ${quoted(value)}\n`;
}

/**
 * A git config file with the user's proxies, certificates and mirrors, as they hold in `dir`. Credential helpers,
 * headers and cookies are left out: with them, a private repository would pass for a public one.
 */
export function anonymousSettings(dir: string): string {
  const records = gitAnswer(dir, ["config", "--list", "-z"])?.split("\0") ?? [];
  return records
    .flatMap((record) => {
      const [, key = "", value = "true"] = /^([^\n]*)(?:\n(.*))?$/s.exec(record) ?? [];
      if (ROUTE.test(key)) return configLines(key, value.replace(/^~(?=\/)/, homedir));
      const target = REDIRECTION.exec(key)?.[1];
      const kept = target && anonymousTarget(target, dir);
      return kept ? configLines(`url.${kept}.insteadof`, value) : [];
    })
    .join("");
}
