import type { Files } from "../../tree/files.js";
import { isKnown, UNKNOWN } from "../unknown.js";
import type { CmakeCommand } from "./commands.js";
import { glob, matches } from "./patterns.js";
import type { Scope } from "./scope.js";

export interface AssignContext {
  files: Files;
  /** Nothing outside sets this option or cache variable. */
  keepsDefault?(name: string): boolean;
}

/** Any other command may assign to a variable that it is given by name. */
const ONLY_READS = /^(?:if|elseif|while|message|function|macro|(?:end|target_|add_)\w+)$/;

/** The list after `list(<action> <name> <given>)`. */
function changedList(scope: Scope, name: string, action: string, given: readonly string[]): string {
  if (action === "APPEND") return [scope.get(name) ?? UNKNOWN, ...given].filter(Boolean).join(";");
  const items = scope.use(name).split(";").filter(Boolean);
  if (!given.every(isKnown)) return UNKNOWN;
  const removed = new Set(given);
  if (action === "REMOVE_ITEM") return items.filter((item) => !removed.has(item)).join(";");
  if (action === "REMOVE_DUPLICATES") return [...new Set(items)].join(";");
  if (action !== "FILTER") return UNKNOWN;
  const [mode, , pattern = ""] = given;
  return items
    .flatMap((item) => {
      const found = matches(item, pattern);
      return found === "maybe" ? UNKNOWN : (found === "yes") === (mode === "INCLUDE") ? item : [];
    })
    .join(";");
}

/** Does to the variables what a command does, or makes unknown those that it may change. */
export function assign(scope: Scope, { name, args }: CmakeCommand, mayNotRun: boolean, context: AssignContext): void {
  if (ONLY_READS.test(name)) return;
  // One guess in a long list is left out, so that the other items stay certain.
  const isList = args.filter(({ guessed }) => !guessed).length > 3;
  const maybe = mayNotRun || (!isList && args.some(({ guessed }) => guessed));
  const [first = "", ...rest] = args.map(({ text, guessed }) => (guessed && isList ? UNKNOWN : text));
  const [second = "", ...others] = rest;
  const dir = scope.get("CMAKE_CURRENT_SOURCE_DIR") ?? UNKNOWN;
  const cache = (value: string, forced = false): void => {
    if (forced || scope.get(first) === undefined) scope.set(first, value, maybe || !context.keepsDefault?.(first));
  };

  if (name === "set" && rest.at(-1) === "PARENT_SCOPE") {
    scope.detach(first);
    scope.parent?.set(first, rest.slice(0, -1).join(";"), maybe);
  } else if (name === "set" && rest.includes("CACHE")) {
    cache(rest.slice(0, rest.indexOf("CACHE")).join(";"), rest.includes("FORCE") || rest.includes("INTERNAL"));
  } else if (name === "set") scope.set(first, rest.join(";"), maybe);
  else if (name === "option") cache(others[0] ?? "OFF");
  else if (name === "project") {
    scope.set("PROJECT_NAME", first, maybe);
    scope.set("PROJECT_SOURCE_DIR", dir, maybe);
  } else if (name === "unset" || name === "foreach") scope.set(first, UNKNOWN);
  else if (name === "list" && /^(?:APPEND|FILTER|REMOVE_)/.test(first))
    scope.set(second, changedList(scope, second, first, others), maybe || scope.isOnlyLikely(second));
  else if (name === "file" && first.startsWith("GLOB") && !others.includes("RELATIVE")) {
    const patterns = others.filter((word) => word !== "CONFIGURE_DEPENDS");
    const found = patterns.flatMap((pattern) => glob(context.files.tree, dir, pattern, first === "GLOB_RECURSE"));
    scope.set(second, found.join(";"), maybe);
  } else if (
    name === "get_filename_component" &&
    second.startsWith("/") &&
    /^(?:ABSOLUTE|REALPATH)$/.test(others[0] ?? "")
  )
    scope.set(first, second, maybe);
  else {
    for (const { text } of args) if (scope.get(text) !== undefined) scope.set(text, UNKNOWN);
  }
}
