import { once } from "../../../support/once.js";
import { functionBreaks } from "./functions.js";
import { queryBreaks } from "./queries.js";
import { vectorBreaks } from "./vectors.js";

/** The first that matches an error names it, so the widest come last. */
export const breaksOf2_0 = once(() => ({ ...functionBreaks(), ...vectorBreaks(), ...queryBreaks() }));
