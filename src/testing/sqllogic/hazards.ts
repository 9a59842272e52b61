// The forms that pass here and in DuckDB's `unittest`, but not in the registry's runner for Rust and C.
import { quote } from "../../support/text.js";
import type { Placeholder } from "./variables.js";

export interface Hazard {
  /** What that runner does, and then the portable form. */
  does: string;
  instead: string;
  /** `raises` ends its whole run. `differs` means that it runs something else, which may still pass. */
  effect: "raises" | "fails" | "differs";
}

/** The part of a record that holds a placeholder. `list` is the values of a `foreach`, and `number` a result's. */
export type Part = "sql" | "database" | "list" | "result" | "number" | "error" | "unread";

export const RESTART: Hazard = {
  does: "cannot `restart`",
  instead: "use ATTACH, DETACH and ATTACH again",
  effect: "raises",
};

export const NONE_AS_SORT: Hazard = {
  does: "takes `none` for the name of another connection",
  instead: "write `nosort`",
  effect: "differs",
};

export const QUERY_WITHOUT_ACCESS: Hazard = {
  does: "cannot run a `query` once enable_external_access is off",
  instead: "move the SET below the last query, and use only `statement` after it",
  effect: "fails",
};

export const IGNORED_ERROR: Hazard = {
  does: "does not heed ignore_error_messages",
  instead: "skip the file with `require-env`",
  effect: "fails",
};

export const redefined = (name: string): Hazard => ({
  does: `cannot define ${quote(name)} a second time`,
  instead: "use another name",
  effect: "raises",
});

export const otherValues = (there: readonly string[], here: readonly string[]): Hazard => ({
  does: `reads this list as ${there.length} values, not ${here.length}`,
  instead: `write them out: ${here.join(" ")}`,
  effect: "differs",
});

export const sharedPath = (path: string, otherFile: string): Hazard => ({
  does: `gives all files one __TEST_DIR__, and ${otherFile} uses ${quote(path)} too`,
  instead: "give each file its own names",
  effect: "differs",
});

const PORTABLE_PATHS = new Map([
  ["TEST_DIR", "__TEST_DIR__"],
  ["TEMP_DIR", "__TEST_DIR__"],
  ["WORKING_DIRECTORY", "__WORKING_DIRECTORY__"],
  ["WORKING_DIR", "__WORKING_DIRECTORY__"],
  ["DATA_DIR", "__WORKING_DIRECTORY__/data"],
]);

const NEVER_FILLED: Partial<Record<Part, { where: string; instead(portable: string): string }>> = {
  result: {
    where: "expected rows",
    instead: (portable) => `compare in the SQL, as in ${quote(`SELECT … = '${portable}'`)}, and expect \`true\``,
  },
  error: { where: "an expected error", instead: () => "expect only the part of the message that never changes" },
  list: { where: "the values of a `foreach`", instead: (portable) => `put ${quote(portable)} in the SQL` },
};

/** `isDefined` tells that a loop or `require-env` gives the name. */
export function unfilled({ written, name }: Placeholder, part: Part, isDefined: boolean): Hazard | undefined {
  const portable = isDefined ? `\${${name}}` : PORTABLE_PATHS.get(name);
  const never = NEVER_FILLED[part === "number" ? "result" : part];
  // It casts the placeholder to the column's type.
  const effect = part === "number" ? "raises" : "fails";
  if (part === "unread" || (!never && written === portable)) return undefined;
  const does = `does not fill in ${quote(written)}${never ? ` in ${never.where}` : ""}`;
  // A name such as {UUID} often serves just as well unfilled.
  if (!portable) return { does, instead: "write a fixed value", effect: never ? effect : "differs" };
  return { does, instead: never?.instead(portable) ?? `write ${quote(portable)}`, effect };
}

const POSIX_CLASS = /^\[:\^?[a-z]+:\]$/;
const ESCAPES_AND_RE2 = /\\x\{|\\.|\(\?[a-zA-Z-]+\)|\(\?<(?=\w)|\[:\^?[a-z]+:\]/gs;

function beyondPython(form: string): string | undefined {
  if (POSIX_CLASS.test(form)) return "list the characters, as in `[0-9]`";
  if (form === "(?<") return "write `(?P<`";
  if (form.startsWith("(?")) return `write ${quote(`${form.slice(0, -1)}:…)`)} around the rest`;
  if (form === "\\z") return "write `$`";
  return /^\\(?:[pPQC]|x\{)$/.test(form) ? "write the characters themselves" : undefined;
}

/** For a regex that has passed here. `matchesWhole` tries another on the same text. */
export async function regexHazard(
  pattern: string,
  negated: boolean,
  matchesWhole: (regex: string) => Promise<boolean>,
): Promise<Hazard | undefined> {
  for (const [form] of pattern.matchAll(ESCAPES_AND_RE2)) {
    const instead = beyondPython(form);
    // Python misreads a class, which then matches nothing. It refuses the other forms.
    const effect = !POSIX_CLASS.test(form) ? "raises" : negated ? "differs" : "fails";
    if (instead) return { does: `uses Python's regular expressions, which lack ${quote(form)}`, instead, effect };
  }
  if (!pattern.includes("|") || (await matchesWhole(`.*${pattern}.*`)) !== negated) return undefined;
  return { does: "reads `A|B` as `.*A|B.*`", instead: `write ${quote(`(${pattern})`)}`, effect: "fails" };
}
