// Times an author's loop, from a new project or a one-line edit to the tests' verdict.
//
//   node scripts/bench/loop.js [--runs N] [--make-tree DIR [-- make's arguments]]
//
// DIR is a C++ project from `duckext new` that `make` has already built, DuckDB included. Its scalar
// function's file is edited for each run, and put back.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const launcher = fileURLToPath(new URL("../../bin/duckext.js", import.meta.url));
const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "5" }, "make-tree": { type: "string" } },
  allowPositionals: true,
});
const runs = Number(values.runs);
const scratch = mkdtempSync(join(tmpdir(), "duckext-bench-"));

function run(program, args, cwd) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed in ${cwd}:\n${error ?? stdout + stderr}`);
}

const duckext = (cwd, ...args) => run(process.execPath, [launcher, ...args], cwd);

function generate(template) {
  const dir = join(mkdtempSync(join(scratch, template)), "bench");
  const answers = "--with scalar,table,aggregate,cast,macro --maintainer example --github example/bench --yes";
  duckext(scratch, "new", dir, "--template", template, ...answers.split(" "));
  return dir;
}

function measure(label, count, step) {
  const seconds = Array.from({ length: count }, (_, round) => {
    const start = performance.now();
    step(round);
    return (performance.now() - start) / 1000;
  }).sort((a, b) => a - b);
  const [least, median, most] = [0, count >> 1, count - 1].map((index) => seconds[index].toFixed(1));
  console.log(`| ${label} | ${median} s | ${least} to ${most} s | ${count} |`);
}

function measureEdits(label, dir, step) {
  const name = readdirSync(join(dir, "src")).find((file) => file.startsWith("scalar_"));
  if (!name) throw new Error(`${dir} has no src/scalar_* file to edit.`);
  const file = join(dir, "src", name);
  const original = readFileSync(file, "utf8");
  try {
    measure(label, runs, (round) => {
      // A change to the code, as a compiler cache would see through a comment.
      writeFileSync(file, `${original}int bench_edit_${Date.now()} = ${round};\n`);
      step();
    });
  } finally {
    writeFileSync(file, original);
  }
}

// With a listener, Ctrl-C fails the running program and leaves us to put the edited file back.
process.on("SIGINT", () => {});
try {
  if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number from 1 up.");
  console.error("Filling the cache of engines and headers");
  const c = generate("c");
  duckext(c, "test", "--duckdb", "all");
  const cpp = generate("cpp");
  duckext(cpp, "test");

  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.version}\n`);
  console.log("| Loop | Median | Range | Runs |\n| --- | --- | --- | --- |");
  measure("C: `new`, then `test`", runs, () => duckext(generate("c"), "test"));
  measure("C: `new`, then `test --duckdb all`", runs, () => duckext(generate("c"), "test", "--duckdb", "all"));
  measureEdits("C: an edit, then `test`", c, () => duckext(c, "test"));
  measure("C++: `new`, then `test`", 1, () => duckext(generate("cpp"), "test"));
  measureEdits("C++: an edit, then `test`", cpp, () => duckext(cpp, "test"));
  measureEdits("C++: an edit, then `build`", cpp, () => duckext(cpp, "build"));

  const tree = values["make-tree"];
  if (tree) {
    const args = positionals.length > 0 ? positionals : ["release", "test"];
    run("make", args, tree);
    measureEdits(`C++: an edit, then \`make ${args.join(" ")}\``, tree, () => run("make", args, tree));
  }
  console.log(`\nLoad average over the last five minutes: ${loadavg()[1].toFixed(1)}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
