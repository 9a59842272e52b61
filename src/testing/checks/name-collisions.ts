import { readFileSync } from "node:fs";
import { SHELL_FUNCTIONS } from "../../ecosystem/sql-names.js";
import type { Outcome } from "../outcome.js";
import { listNames } from "./list-names.js";
import type { Survey } from "./survey.js";

/** The names that the extension may register: the C strings of its binary, and the words of some texts about it. */
export function suspectedNames(binary: string, texts: readonly string[]): Set<string> {
  const strings = readFileSync(binary, "latin1").match(/(?<!\w)[a-z]\w{1,40}(?=\0)/g) ?? [];
  return new Set([...strings, ...texts.flatMap((text) => text.toLowerCase().match(/\w+/g) ?? [])]);
}

/** Warns of each function that the extension adds, overloads or replaces under a name that DuckDB already has. */
export function checkNameCollisions({ added, builtIn }: Survey): Outcome {
  const colliding = added.map(({ name }) => name).filter((name) => builtIn.has(name) || SHELL_FUNCTIONS.has(name));
  if (colliding.length === 0) return { status: "passed" };
  const reason = `DuckDB already has ${listNames(colliding)}, so loading can change what existing queries do; rename yours`;
  return { status: "warned", reason };
}
