import { FUNCTION_BREAKS } from "./functions.js";
import { QUERY_BREAKS } from "./queries.js";
import { VECTOR_BREAKS } from "./vectors.js";

/** The first that matches an error names it, so the widest come last. */
export const BREAKS_2_0 = { ...FUNCTION_BREAKS, ...VECTOR_BREAKS, ...QUERY_BREAKS };
