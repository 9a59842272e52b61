import { UserError } from "../support/errors.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import { mentions } from "./calls/sites.js";
import type { AddedFunction } from "./functions.js";

export interface Selection {
  /** Empty for all. */
  only: readonly string[];
  skip: readonly string[];
  /** From the config, which may name a function that this platform or release lacks. */
  alwaysSkip: readonly string[];
}

export interface Selected {
  chosen: AddedFunction[];
  skipped: { function: string; reason: string }[];
  /** No statement that names one of these may run. */
  forbidden: string[];
}

const PROBED_KINDS = ["scalar", "aggregate", "table"];

/** A misspelt name is refused, as the function that it was to leave out would be called. */
export function selectFunctions(functions: readonly AddedFunction[], selection: Selection): Selected {
  const names = functions.map(({ name }) => name);
  const lower = (given: readonly string[]): string[] => given.map((name) => name.toLowerCase());
  const [only, skip, alwaysSkip] = [lower(selection.only), lower(selection.skip), lower(selection.alwaysSkip)];
  for (const name of [...only, ...skip, ...alwaysSkip].filter((each) => !names.includes(each))) {
    const meant = closest(name, names);
    if (!meant && ![...only, ...skip].includes(name)) continue;
    throw new UserError(
      `The extension adds no function ${quote(name)}.`,
      meant ? `Did you mean ${quote(meant)}?` : "Run `duckext probe` without that name to see those that it adds.",
    );
  }
  const named = [...skip, ...alwaysSkip];
  const originals = functions.flatMap(({ name, aliasOf }) => (named.includes(name) ? [aliasOf ?? name] : []));
  const aliases = functions.filter(({ name, aliasOf }) => originals.includes(aliasOf ?? name));
  const forbidden = [...named, ...aliases.map(({ name }) => name)];
  // The list grows as it is read, which follows a macro that calls another.
  for (const called of forbidden) {
    const callers = functions.filter(({ name, body }) => !forbidden.includes(name) && mentions(body, called));
    forbidden.push(...callers.map(({ name }) => name));
  }

  const selected: Selected = { chosen: [], skipped: [], forbidden };
  for (const added of functions) {
    const { name, kind } = added;
    if (only.length > 0 && !only.includes(name)) continue;
    if (forbidden.includes(name)) selected.skipped.push({ function: name, reason: "you asked to skip it" });
    else if (PROBED_KINDS.includes(kind)) selected.chosen.push(added);
    else selected.skipped.push({ function: name, reason: `a ${kind.replace("_", " ")} is not probed` });
  }
  return selected;
}
