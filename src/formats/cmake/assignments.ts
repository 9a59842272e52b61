import { UNKNOWN } from "../unknown.js";
import type { CmakeCommand } from "./commands.js";
import type { Scope } from "./scope.js";

/** Any other command may assign to a variable that it is given by name. */
const ONLY_READS = /^(?:if|elseif|while|message|function|macro|end\w+)$/;

function set(scope: Scope, name: string, rest: readonly string[], maybe: boolean): void {
  const cache = rest.indexOf("CACHE");
  if (rest.at(-1) === "PARENT_SCOPE") {
    scope.detach(name);
    scope.parent?.set(name, rest.slice(0, -1).join(";"), maybe);
  } else if (cache < 0) {
    scope.set(name, rest.join(";"), maybe);
  } else if (scope.get(name) === undefined || rest.includes("FORCE") || rest.includes("INTERNAL")) {
    // The command line may have filled the cache already.
    scope.set(name, rest.slice(0, cache).join(";"), true);
  }
}

/** Does to the variables what a command does, or makes unknown those that it may change. */
export function assign(scope: Scope, { name, args }: CmakeCommand, maybe: boolean): void {
  const [first = "", ...rest] = args.map(({ text }) => text);
  if (name === "set") set(scope, first, rest, maybe);
  else if (name === "project") scope.set("PROJECT_NAME", first, maybe);
  else if (name === "unset" || name === "foreach") scope.set(first, UNKNOWN);
  else if (
    name === "get_filename_component" &&
    rest[0]?.startsWith("/") &&
    /^(?:ABSOLUTE|REALPATH)$/.test(rest[1] ?? "")
  )
    scope.set(first, rest[0], maybe);
  else if (!ONLY_READS.test(name)) {
    for (const { text } of args) if (scope.get(text) !== undefined) scope.set(text, UNKNOWN);
  }
}
