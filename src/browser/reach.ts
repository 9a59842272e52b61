import { DESCRIPTOR_NAME } from "../project/descriptor.js";
import type { Check, Example } from "../validate/check.js";
import { CHECKS } from "../validate/rules/index.js";

export const PASTED_NAMES = [DESCRIPTOR_NAME, "Cargo.toml", "Makefile"] as const;
export type PastedName = (typeof PASTED_NAMES)[number];

export const isPastedName = (path: string): path is PastedName => PASTED_NAMES.some((name) => name === path);

/** What a rule must see before it can judge. The playground has the first two. */
export type Reach = "descriptor" | "build-files" | "repository" | "history" | "remote" | "entry" | "binary";

/** Rules whose examples are lines of the pasted files, but whose verdict also depends on the sources. */
const READ_MORE = ["abi/unstable-on-v2"];

/** These judge by Cargo's features, which the Makefile may choose. */
export const NEED_THE_MAKEFILE = [
  "cargo/loadable-extension",
  "cargo/bundled",
  "portability/openssl-crate",
  "portability/mingw-crate",
];

/** If a rule's example is lines of the pasted files, so is what the rule reads. */
function isShownByPastedLines({ described, bad, file = DESCRIPTOR_NAME, given = {} }: Example): boolean {
  return !described && bad !== null && [file, ...Object.keys(given)].every(isPastedName);
}

function reachOf(id: string, example: Example, needs: Check["needs"]): Reach {
  const outside = (["binary", "remote", "history", "entry"] as const).find((part) => needs.includes(part));
  if (outside) return outside;
  if (id.startsWith("yaml/")) return "descriptor";
  if (READ_MORE.includes(id) || !isShownByPastedLines(example)) return "repository";
  return needs.includes("project") ? "build-files" : "descriptor";
}

export const REACHES: ReadonlyMap<string, Reach> = new Map(
  CHECKS.flatMap(({ rules, needs }) =>
    Object.entries(rules).map(([id, { example }]) => [id, reachOf(id, example, needs)] as const),
  ),
);

export const runsOnPasted = (id: string): boolean => ["descriptor", "build-files"].includes(REACHES.get(id) ?? "");
