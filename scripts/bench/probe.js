// Times `duckext probe` on a new project with every sample function, once built. It fails on any finding.
//
//   node scripts/bench/probe.js [--runs N] [--only c,cpp,rust] [--duckdb 2.0,1.5,1.4]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const launcher = fileURLToPath(new URL("../../bin/duckext.js", import.meta.url));
const { values } = parseArgs({
  options: {
    runs: { type: "string", default: "3" },
    only: { type: "string", default: "c,cpp,rust" },
    duckdb: { type: "string", default: "2.0,1.5,1.4" },
  },
});

function duckext(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [launcher, ...args], { encoding: "utf8" });
  if (status !== 0) throw new Error(`duckext ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

function timeProbe(dir, release) {
  const start = performance.now();
  const { findings, unreached } = JSON.parse(duckext("probe", dir, "--duckdb", release, "--format", "json"));
  if (findings.length + unreached.length > 0) throw new Error(JSON.stringify({ findings, unreached }, undefined, 2));
  return (performance.now() - start) / 1000;
}

const scratch = mkdtempSync(join(tmpdir(), "duckext-bench-"));
try {
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}`);
  for (const template of values.only.split(",")) {
    const dir = join(scratch, template, "bench");
    const kinds = `scalar,table,aggregate,cast,macro${template === "cpp" ? ",collation" : ""}`;
    const answers = "--maintainer example --github example/bench --yes --no-git".split(" ");
    duckext("new", dir, "--template", template, "--with", kinds, ...answers);
    // The C++ template is written for DuckDB 2.0.
    for (const release of values.duckdb.split(",").filter((each) => template !== "cpp" || !each.startsWith("1."))) {
      duckext("build", dir, "--duckdb", release);
      const times = Array.from({ length: Number(values.runs) }, () => timeProbe(dir, release)).sort((a, b) => a - b);
      console.log(`${template.padEnd(5)} DuckDB ${release}: median ${times[times.length >> 1].toFixed(1)} s`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
