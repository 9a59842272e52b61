import type { Break } from "./break.js";

export const BREAKS_2_0 = {
  "not-fallible": {
    change: "a scalar function that throws without being marked fallible gives an internal error",
    cure: "Call `SetFallible()` on the function before you register it. DuckDB 1.5 has that too.",
    error: /not marked as fallible/i,
  },
  "name-taken": {
    change: "more functions are built in",
    cure: "DuckDB has a built-in function with the name of one of yours. Rename yours.",
    error: /GetAlterInfo not implemented for this type/,
  },
} satisfies Record<string, Break>;
