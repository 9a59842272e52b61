import { BUILT_IN_COLLATIONS, BUILT_IN_FUNCTIONS, BUILT_IN_TYPES, SQL_KEYWORDS } from "../ecosystem/sql-names.js";
import { quote } from "../support/text.js";
import { type CheckResult, checked, type Severity } from "./problem.js";

const MAX_LENGTH = 256;
const PATTERN = /^[A-Za-z_][A-Za-z0-9_]*$/;
const BUILT_INS = { function: BUILT_IN_FUNCTIONS, type: BUILT_IN_TYPES, collation: BUILT_IN_COLLATIONS };

export interface FunctionNameOptions {
  /** What the name is for. DuckDB keeps the three apart. Defaults to `function`. */
  namespace?: keyof typeof BUILT_INS;
  /** The names that the extension already has. */
  ownNames?: readonly string[];
  /** The extension's name, to suggest as a prefix. */
  extension?: string;
}

function found(fault: string, message: string, help: string, severity: Severity = "error"): CheckResult {
  return checked({ rule: `name/function-${fault}`, severity, message, help });
}

/** Checks that SQL can use the name unquoted in every DuckDB release that the registry builds for. */
export function validateFunctionName(name: string, options: FunctionNameOptions = {}): CheckResult {
  const { namespace = "function", ownNames = [], extension = "myext" } = options;
  const lower = name.toLowerCase();
  const prefixIt = `Give it a prefix, as in ${quote(`${extension}_${lower}`)}.`;
  if (!PATTERN.test(name)) {
    const message = name ? `${quote(name)} is not a name that SQL takes unquoted.` : `The ${namespace} name is empty.`;
    return found("pattern", message, "Use only a-z, 0-9 and _, and do not start with a digit.");
  }
  if (name.length > MAX_LENGTH) {
    return found("too-long", `The name has ${name.length} characters.`, `Shorten it to ${MAX_LENGTH} or fewer.`);
  }
  if (SQL_KEYWORDS.has(lower)) {
    return found("keyword", `${quote(name)} is a SQL keyword, so users would have to quote it.`, prefixIt);
  }
  if (BUILT_INS[namespace].has(lower)) {
    const message = `DuckDB has a built-in ${namespace} ${quote(lower)}, which yours would clash with or hide.`;
    return found("built-in", message, prefixIt);
  }
  if (ownNames.some((own) => own.toLowerCase() === lower)) {
    return found("taken", `The extension already has ${quote(name)}.`, "Choose another name.");
  }
  if (name === lower) return checked();
  const message = `SQL ignores the letter case of ${quote(name)}, and DuckDB's convention is lower case.`;
  return found("letter-case", message, "Write it in snake_case.", "warning");
}
