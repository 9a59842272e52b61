import { inspectExtension } from "../../binary/inspect.js";
import { compareReleases } from "../../ecosystem/releases.js";
import type { Check } from "../check.js";
import type { Lab } from "../lab/lab.js";
import { columnCall, INPUT } from "../sample.js";
import { emptyState } from "./empty-state.js";
import { answerOf, inputsOf, overInput } from "./experiments.js";
import { groups } from "./groups.js";

const C_API_MENDED_IN = "v2.0.0";

/** Before that release DuckDB passes a C API aggregate too few states here, and no extension can help it. */
const isDuckdbsFault = ({ options: { engine, extension = "" } }: Lab): boolean =>
  compareReleases(engine.release, C_API_MENDED_IN) < 0 && inspectExtension(extension).footer.abiType !== "CPP";

export const oneState: Check = {
  kind: "one-state",
  of: ["aggregate"],
  maskedBy: [groups, emptyState],
  mistake:
    "With `ORDER BY` in the call, or `OVER ()`, `update` gets its states as a constant vector: one state for all " +
    "rows. The code reads a state for each row. Read the states through `UnifiedVectorFormat`.",
  *run(sample, { lab, cutShort }) {
    if (isDuckdbsFault(lab)) return cutShort("before 2.0, DuckDB itself can crash there with any C API aggregate");
    const call = columnCall(sample);
    const forms = [
      { how: "with ORDER BY in the call", asked: `${call.slice(0, -1)} ORDER BY i)` },
      { how: "with OVER ()", asked: `(${call} OVER ())` },
    ];
    for (const { how, asked } of forms) {
      for (const rows of inputsOf(sample)) {
        yield overInput(sample, rows, {
          size: 2 * rows.length + 20,
          query: `SELECT DISTINCT 0 AS id, ${answerOf(asked)} FROM ${INPUT}`,
          reference: `SELECT 0 AS id, ${answerOf(call)} FROM ${INPUT}`,
          ...{ how, usually: "as a plain aggregate" },
        });
      }
    }
  },
};
