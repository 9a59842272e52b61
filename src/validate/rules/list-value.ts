import { builtPlatforms, PLATFORM_GROUPS } from "../../ecosystem/platforms.js";
import { meantItems } from "../../fields/list.js";
import type { CheckResult } from "../../fields/problem.js";
import { describeNode, textOf, type YamlNode } from "../../formats/yaml/nodes.js";
import type { Descriptor } from "../../project/descriptor.js";
import { quote } from "../../support/text.js";
import { type Fault, faultsOf } from "../check.js";
import { listToString, rewriteScalar } from "../yaml-edits.js";

const MAX_ITEMS = 200;

/** What the author meant by a list, however it is written. */
function itemsOf(value: YamlNode | undefined): string[] {
  return (value?.kind === "list" ? value.items : [value]).flatMap((item) => meantItems(textOf(item) ?? ""));
}

export const meantList = (descriptor: Descriptor, key: string): string[] =>
  itemsOf(descriptor.entry("extension", key)?.value);

export const meantPlatforms = (descriptor: Descriptor, key: string): string[] =>
  meantList(descriptor, key).flatMap((item) => PLATFORM_GROUPS.get(item) ?? item);

/** The platforms that the author means to have built. A slip in the lists is a finding of its own. */
export function intendedPlatforms(descriptor: Descriptor, release: string): string[] {
  return builtPlatforms(
    release,
    meantPlatforms(descriptor, "excluded_platforms"),
    meantPlatforms(descriptor, "opt_in_platforms"),
  );
}

/** The faults of a key that takes items between semicolons. `typeRule` is raised when it is not a string. */
export function* listFaults<Id extends string>(
  descriptor: Descriptor,
  key: string,
  typeRule: Id,
  check: (list: string) => CheckResult,
): Generator<Fault<Id>> {
  const entry = descriptor.entry("extension", key);
  if (!entry) return;
  const { value } = entry;
  if (itemsOf(value).length > MAX_ITEMS) {
    const message = `\`${key}\` has more than ${MAX_ITEMS} items, and was not checked.`;
    yield { rule: typeRule, at: descriptor.at(entry.key), message, help: "Name each item once, in one string." };
    return;
  }
  if (value.kind === "scalar") {
    if (value.type === "null" || value.printed === "False") return;
    const faults = faultsOf(check(value.text), descriptor.at(value), (text) => rewriteScalar(descriptor, value, text));
    // The value becomes one line of a file of job outputs, and GitHub refuses the stray line after it.
    const breaksOutputs = value.text.trimEnd().includes("\n");
    for (const fault of faults) {
      if (!breaksOutputs || !String(fault.rule).endsWith("/separator")) yield fault;
      else
        yield {
          ...fault,
          impact: "blocker",
          message: "The value has a line break in it, so the registry's CI job fails.",
        };
    }
    return;
  }
  if ((value.kind === "list" ? value.items.length : value.entries.size) === 0) return;
  const joined = itemsOf(value).join(";");
  const isPlainList = value.kind === "list" && value.items.every((item) => textOf(item) !== undefined);
  yield {
    rule: typeRule,
    at: descriptor.at(entry.key),
    message: `\`${key}\` is ${describeNode(value)}, which the registry prints in Python's notation, so none of it counts.`,
    help: `Write one string with \`;\` between the items${joined ? `: ${quote(`"${joined}"`)}` : ""}.`,
    fix: isPlainList ? listToString(descriptor, entry, value, joined) : undefined,
  };
  if (isPlainList) yield* faultsOf(check(joined), descriptor.at(value));
}
