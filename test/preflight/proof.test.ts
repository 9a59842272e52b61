import { expect, test } from "vitest";
import { hostPlatform } from "../../src/binary/platform.js";
import { formatPreflight } from "../../src/cli/commands/preflight/print.js";
import { isOwnFault, unprovedRows } from "../../src/preflight/proof.js";
import { rowOf } from "../../src/report/platform-rows.js";
import { styleFor } from "../../src/support/style.js";

const HERE = hostPlatform();
const row = (platform, ...verdicts) =>
  rowOf(
    platform,
    verdicts.map((verdict) => ({ duckdb: ["v2.0.0"], notes: [], ...verdict })),
  );
const [TESTED, LINKED, COMPILED] = ["tested", "linked", "compiled"].map((status) => ({ status }));
const lacking = (status) => ({ status, reason: "It is not here." });

test.for([
  [[TESTED], lacking("not checked"), {}, []],
  [[TESTED], lacking("not checked"), { platforms: ["wasm_eh"] }, ["wasm_eh"]],
  [[TESTED], lacking("not checked"), { strict: true }, ["wasm_eh"]],
  [[TESTED], COMPILED, { strict: true }, []],
  [[lacking("not checked")], LINKED, {}, [HERE]],
  [[TESTED, lacking("linked")], LINKED, {}, [HERE]],
  [[LINKED], LINKED, {}, []],
  [[{ ...TESTED, notes: ["not built: httpfs"] }], LINKED, { strict: true }, [HERE]],
  [[lacking("tested")], LINKED, {}, []],
  [[lacking("tested")], LINKED, { strict: true }, [HERE]],
])("with %j here and %j elsewhere, %j leaves %j unproved", ([here, other, demand, unproved]) => {
  const rows = [row(HERE, ...here), row("wasm_eh", other)];
  expect(unprovedRows(rows, demand).map(({ platform }) => platform)).toEqual(unproved);
});

test("a run that checked no row proves nothing, though this machine is excluded", () => {
  expect(unprovedRows([row("wasm_eh", lacking("not checked"))], {})).toHaveLength(1);
});

const failing = (error, log = "build.log") => ({ status: "failed", error: { message: "no", ...error }, log });

test.for([
  [failing({ line: 1 }), COMPILED, true],
  [failing({ line: 1 }), failing({ line: 1 }), false],
  [failing({ line: 1 }), lacking("not checked"), false],
  [failing({}), COMPILED, false],
  [failing({}), LINKED, true],
  [failing({ line: 1 }, ""), TESTED, false],
])("an exclusion is advised only when another platform got past the same step: %#", ([here, other, isAdvised]) => {
  const rows = [row(HERE, here), row("wasm_eh", other)];
  expect(isOwnFault(rows[0], rows)).toBe(isAdvised);
});

test("the last line says all that was not checked, and the report points to the registry's own run", () => {
  const rows = [row("a", TESTED), row("b", LINKED), row("c", COMPILED), row("d", lacking("not checked"))];
  const report = formatPreflight(
    { commit: "a".repeat(40), notes: [], validation: [], rows, leftOut: ["e"] },
    styleFor({}),
    60,
  );
  expect(report.trimEnd().split("\n").at(-1)).toBe(
    "Not checked: the build for d, e; linking and tests on c; tests on b.",
  );
  expect(report).toContain("duckext submit --rehearse");
});

test("a warning stays on its row, whichever release's build it came from", () => {
  const { notes } = row("a", { ...TESTED, notes: ["2 files passed", "warning: old"] }, LINKED);
  expect(notes).toEqual(["warning: old"]);
});
