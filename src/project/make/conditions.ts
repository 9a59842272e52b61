import { isKnown } from "../unknown.js";
import { referenceEnd, type Variables } from "./variables.js";

type Truth = "yes" | "no" | "maybe";

const DIRECTIVE = /^(?:(else)(?:\s+|$))?(?:(ifeq|ifneq|ifdef|ifndef|endif)\b\s*(.*))?$/;

/** The offset of the first of `characters` that is outside every `$(...)`, or -1. */
export function indexOutsideReferences(text: string, characters: string): number {
  for (let at = 0; at < text.length; at = text[at] === "$" ? referenceEnd(text, at) : at + 1) {
    if (characters.includes(text.charAt(at))) return at;
  }
  return -1;
}

function operands(text: string): string[] | undefined {
  if (!text.startsWith("("))
    return /^(?:"(.*?)"|'(.*?)')\s+(?:"(.*)"|'(.*)')$/
      .exec(text)
      ?.slice(1)
      .filter((side) => side !== undefined);
  const comma = indexOutsideReferences(text, ",");
  return comma < 0 ? undefined : [text.slice(1, comma).trimEnd(), text.slice(comma + 1, -1).trimStart()];
}

/** Follows `ifeq` and its kin through a file. */
export class Conditions {
  private readonly open: { branch: Truth; earlier: Truth; inForce: Truth }[] = [];

  constructor(
    private readonly variables: Variables,
    private readonly outside: Truth,
  ) {}

  /** Whether the current line takes effect. */
  get inForce(): Truth {
    return this.open.at(-1)?.inForce ?? this.outside;
  }

  /** Tells whether the line was a conditional directive. */
  accept(line: string): boolean {
    const [, otherwise, keyword, argument = ""] = DIRECTIVE.exec(line.trim()) ?? [];
    if (!otherwise && !keyword) return false;
    const closed = otherwise || keyword === "endif" ? this.open.pop() : undefined;
    if (keyword === "endif") return true;
    const before = [closed?.earlier, closed?.branch];
    const earlier = before.includes("yes") ? "yes" : before.includes("maybe") ? "maybe" : "no";
    const branch = keyword ? this.decide(keyword, argument) : "yes";
    const all = [this.inForce, branch, earlier === "yes" ? "no" : earlier === "no" ? "yes" : "maybe"];
    this.open.push({ branch, earlier, inForce: all.includes("no") ? "no" : all.includes("maybe") ? "maybe" : "yes" });
    return true;
  }

  private decide(keyword: string, argument: string): Truth {
    const sides = keyword.endsWith("def") ? [`$(${argument})`, ""] : operands(argument);
    const [left, right] = sides?.map((side) => this.variables.expand(side)) ?? [];
    if (left === undefined || right === undefined || !isKnown(left + right)) return "maybe";
    return (left === right) === (keyword === "ifeq" || keyword === "ifndef") ? "yes" : "no";
  }
}
