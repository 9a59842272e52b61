// Times `duckext upgrade --dry-run` on one file of N and of 10 N functions or macros. Usage: node scripts/bench/upgrade.js [N]
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const root = resolve(import.meta.dirname, "..", "..");
const count = Number(process.argv[2] ?? 200);
const work = mkdtempSync(join(tmpdir(), "duckext-bench-"));
process.on("exit", () => rmSync(work, { recursive: true, force: true }));
cpSync(join(root, "fixtures", "projects", "cpp"), work, { recursive: true });

const SHAPES = {
  scalars: (n) => `static void Run${n}(DataChunk &args, ExpressionState &state, Vector &result) {
  auto data = FlatVector::GetData<int32_t>(result);
  if (args.size() == ${n}) throw InvalidInputException("no");
  data[0] = ${n};
}
void Add${n}(ExtensionLoader &loader) {
  ScalarFunction function("f${n}", {}, LogicalType::INTEGER, Run${n});
  function.stability = FunctionStability::VOLATILE;
  loader.RegisterFunction(function);
}`,
  "table functions": (n) => `unique_ptr<FunctionData> Bind${n}(ClientContext &context, TableFunctionBindInput &input,
    vector<LogicalType> &types, vector<string> &names) {
  names.push_back(input.inputs[0].ToString());
  return nullptr;
}
void Scan${n}(ClientContext &context, TableFunctionInput &input, DataChunk &output) { output.SetCardinality(${n}); }`,
  macros: (n) =>
    `#define PUT_${n}(result, output) \\\n  FlatVector::GetData<int32_t>(result)[0] = ${n}; output.SetCardinality(1)`,
};

/** Processor time, as other work on the machine changes that less than it does the clock's. */
function seconds(shape, size) {
  const code = Array.from({ length: size }, (_, n) => shape(n)).join("\n");
  writeFileSync(join(work, "src", "many.cpp"), `#include "duckdb.hpp"\nnamespace duckdb {\n${code}\n}\n`);
  const report = "data:text/javascript,process.on('exit',()=>console.error(process.cpuUsage().user))";
  const args = ["--import", report, join(root, "bin", "duckext.js"), "upgrade", work, "--dry-run"];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(stderr);
  return Number(stderr.trim().split("\n").at(-1)) / 1e6;
}

for (const [name, shape] of Object.entries(SHAPES)) {
  const [small, large] = [seconds(shape, count), seconds(shape, 10 * count)];
  console.log(
    `${name}: ${count} take ${small.toFixed(1)} s, ${10 * count} take ${large.toFixed(1)} s: ${(large / small).toFixed(1)} times`,
  );
}
