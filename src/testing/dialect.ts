import type { Flavour } from "../project/project.js";

/** Where DuckDB's two test runners disagree. */
export interface Dialect {
  /** Whether a regex must match the whole text, or any part of it. */
  wholeRegex: boolean;
  /** Which result counts when a `query` holds several statements that give one. */
  countedResult: "first" | "last";
  /** Whether it is the runner in Python, which knows a smaller language. */
  python: boolean;
}

/** The registry tests C++ with DuckDB's `unittest` program, and the others with a runner in Python. */
export function dialectOf(flavour: Flavour): Dialect {
  const isCpp = flavour === "cpp";
  return { wholeRegex: isCpp, countedResult: isCpp ? "first" : "last", python: !isCpp };
}
