// Times `duckext preflight` on the generated C project, with all starters: the first run, then one after each edit.
//
//   npm run bench:preflight [-- --runs N]
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const launcher = fileURLToPath(new URL("../../bin/duckext.js", import.meta.url));
const runs = Number(parseArgs({ options: { runs: { type: "string", default: "5" } } }).values.runs);
const dir = mkdtempSync(join(tmpdir(), "duckext-bench-"));

const run = (program, ...args) => execFileSync(program, args, { cwd: dir, encoding: "utf8", stdio: "pipe" });

/** Gives the seconds that the whole matrix took. */
function commitAndRehearse() {
  run("git", "add", "--all");
  run("git", "-c", "user.name=Bench", "-c", "user.email=bench@example.com", "commit", "--no-verify", "--message=Edit");
  const start = performance.now();
  const { summary } = JSON.parse(run(process.execPath, launcher, "preflight", "--format=json"));
  if (summary["not checked"] > 0) throw new Error("A platform was not checked, so the time would flatter.");
  return (performance.now() - start) / 1000;
}

try {
  const answers = "--name bench --with scalar,table,aggregate,cast,macro --maintainer example --github example/bench";
  run(process.execPath, launcher, "new", ".", "--template", "c", "--yes", ...answers.split(" "));
  const first = commitAndRehearse();
  const seconds = Array.from({ length: runs }, (_, round) => {
    appendFileSync(join(dir, "src", "scalar_greet.c"), `int bench_edit_${Date.now()} = ${round};\n`);
    return commitAndRehearse();
  }).sort((a, b) => a - b);
  const [least, median, most] = [0, runs >> 1, runs - 1].map((index) => seconds[index].toFixed(1));
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, load average ${loadavg()[0].toFixed(1)}`);
  console.log(`First run, with any installs: ${first.toFixed(1)} s`);
  console.log(`After an edit: ${median} s (${least} to ${most} s in ${runs} runs)`);
} finally {
  rmSync(dir, { recursive: true, force: true });
}
