import { repositoryOf } from "../../fields/repository.js";
import { quote } from "../../support/text.js";
import { type Failure, no, unknown } from "./facts.js";

/** A URL that is safe to hand to git, though a stranger wrote it. Only this file makes one. */
export type Address = string & { readonly vetted: true };

const WEB_URL = /^(?:https?|git):\/\//i;
/** A named host on its usual port, with no user and no escapes. */
const PLAIN_URL = /^(?:https?|git):\/\/((?:[a-z\d][a-z\d-]*\.)+[a-z][a-z\d-]*)(?:\/[\w.~+-]+)+\/?$/i;
const PRIVATE_HOST = /\.(?:localhost|localdomain|local|internal|lan|home|arpa)$/i;

export function githubAddress(repository: string): Address | undefined {
  const isPlain = repositoryOf(repository) === repository && !repository.includes("..");
  return isPlain ? (`https://github.com/${repository}.git` as Address) : undefined;
}

/** As git does it: each leading `../` takes one part off the parent's URL. The host is never taken off. */
function resolveRelative(url: string, parent: Address): string | undefined {
  const [, steps = "", rest = ""] = /^((?:\.\.?\/)*)(.*)$/s.exec(url) ?? [];
  const parts = parent.replace(/\/$/, "").split("/");
  const kept = parts.length - (steps.match(/\.\.\//g)?.length ?? 0);
  return kept < ["https:", "", "host"].length ? undefined : [...parts.slice(0, kept), rest].join("/");
}

/** Where the registry's checkout would clone a submodule from, or why we do not ask there. */
export function submoduleAddress(url: string, parent: Address): Address | Failure {
  const absolute = /^\.\.?\//.test(url)
    ? resolveRelative(url, parent)
    : url.replace(/^git@github\.com:\/?/i, "https://github.com/");
  if (absolute === undefined || !WEB_URL.test(absolute)) return no(`${quote(url)} cannot be cloned anonymously`);
  const host = PLAIN_URL.exec(absolute)?.[1];
  if (!host || PRIVATE_HOST.test(host) || absolute.includes(".."))
    return unknown(`${quote(url)} is not a plain address of a public host, and was not contacted`);
  return absolute as Address;
}

export const hostOf = (address: Address): string => address.split("/")[2]?.toLowerCase() ?? "";
