// Times an author's loop: from a one-line edit to the tests' verdict, in turn with an earlier duckext.
//
//   node scripts/bench/loop.js [--runs N] [--only c,cpp,rust,new] [--baseline COMMIT] [--make-tree DIR [-- arguments]]
//
// DIR is a C++ project from `duckext new` that `make` has already built, DuckDB included. Its scalar
// function's file is edited for each run, and put back.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const root = fileURLToPath(new URL("../..", import.meta.url));
const { values, positionals } = parseArgs({
  options: {
    runs: { type: "string", default: "5" },
    only: { type: "string", default: "c,cpp,rust,new" },
    baseline: { type: "string", default: "25cc067" },
    "make-tree": { type: "string" },
  },
  allowPositionals: true,
});
const runs = Number(values.runs);
const scratch = mkdtempSync(join(tmpdir(), "duckext-bench-"));
// Extra certificates slow every start of Node, and a shared target folder would have the two tools undo each other.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, CARGO_TARGET_DIR: undefined, NO_COLOR: "1" };

function run(program, args, cwd, options = { env }) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, maxBuffer: 1 << 28, ...options });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed in ${cwd}:\n${error ?? stdout + stderr}`);
}

const launcherIn = (checkout) => join(checkout, "bin", "duckext.js");
const duckext = (checkout, cwd, args, options) => run(process.execPath, [launcherIn(checkout), ...args], cwd, options);

function buildBaseline() {
  const dir = mkdtempSync(join(scratch, "baseline"));
  run("git", ["archive", "--output", join(scratch, "baseline.tar"), values.baseline], root);
  run("tar", ["-xf", join(scratch, "baseline.tar")], dir);
  symlinkSync(join(root, "node_modules"), join(dir, "node_modules"), "junction");
  run(process.execPath, [join("scripts", "build.js")], dir);
  return dir;
}

function generate(checkout, template) {
  const dir = join(mkdtempSync(join(scratch, template)), "bench");
  const answers = "--with scalar,table,aggregate,cast,macro --maintainer example --github example/bench --yes";
  duckext(checkout, scratch, ["new", dir, "--template", template, ...answers.split(" ")]);
  return dir;
}

function scalarFileIn(dir) {
  const names = readdirSync(join(dir, "src"), { recursive: true });
  const name = names.find((file) => /(?:scalar_\w+|greet)\.(?:c|cpp|rs)$/.test(file));
  if (!name) throw new Error(`${dir} has no scalar function's file to edit.`);
  return join(dir, "src", name);
}

/** A change to the code, as a compiler cache would see through a comment. */
function edit(file) {
  const name = `bench_edit_${process.hrtime.bigint()}`;
  const line = file.endsWith(".rs") ? `#[unsafe(no_mangle)] pub extern "C" fn ${name}() {}` : `int ${name} = 1;`;
  writeFileSync(file, `${line}\n`, { flag: "a" });
}

/** A step that edits and tests. Its first, untimed run fills the caches, and so may need the certificates. */
function editThenTest(checkout, dir) {
  duckext(checkout, dir, ["test"], { env: { ...process.env, CARGO_TARGET_DIR: undefined } });
  return () => {
    edit(scalarFileIn(dir));
    duckext(checkout, dir, ["test"]);
  };
}

const watchers = [];

async function saveUnderWatch(dir) {
  const options = { cwd: dir, env, stdio: ["ignore", "pipe", "ignore"] };
  const child = spawn(process.execPath, [launcherIn(root), "test", "--watch", "--format=json"], options);
  watchers.push(child);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const verdict = async () => {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value === '  "ok": true,') return;
      if (line.value === '  "ok": false,') break;
    }
    throw new Error("duckext test --watch failed.");
  };
  await verdict();
  return () => {
    edit(scalarFileIn(dir));
    return verdict();
  };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The steps take turns, so that a change in the machine's load falls on both. */
async function measure(label, count, step, baseline) {
  const [before, now] = [[], []];
  for (let round = 0; round < count; round++) {
    for (const [seconds, timed] of [...(baseline ? [[before, baseline]] : []), [now, step]]) {
      const start = performance.now();
      await timed();
      seconds.push((performance.now() - start) / 1000);
    }
  }
  const ratio = median(before.map((seconds, round) => now[round] / seconds));
  const compared = baseline ? `${median(before).toFixed(2)} s | ${ratio.toFixed(2)}` : "- | -";
  console.log(`| ${label} | ${median(now).toFixed(2)} s | ${compared} | ${count} |`);
}

async function measureMake(tree) {
  const args = positionals.length > 0 ? positionals : ["release", "test"];
  const file = scalarFileIn(tree);
  const original = readFileSync(file);
  run("make", args, tree);
  try {
    await measure(`C++: an edit, then \`make ${args.join(" ")}\``, runs, () => {
      edit(file);
      run("make", args, tree);
    });
  } finally {
    writeFileSync(file, original);
  }
}

/** Both tools get a project that the earlier one has generated, so that they do the same work. */
function compare(label, template, makeStep) {
  return async (old) => {
    const baseline = editThenTest(old, generate(old, template));
    await measure(label, runs, await makeStep(generate(old, template)), baseline);
  };
}

const LOOPS = {
  c: compare("C: an edit, then `test`", "c", (dir) => editThenTest(root, dir)),
  cpp: compare("C++: an edit, then `test`", "cpp", (dir) => editThenTest(root, dir)),
  rust: compare("Rust: a save under `--watch`, against `test`", "rust", saveUnderWatch),
  async new() {
    duckext(root, generate(root, "c"), ["test", "--duckdb", "all"], { env: process.env });
    await measure("C: `new`, then `test`", runs, () => duckext(root, generate(root, "c"), ["test"]));
    await measure("C++: `new`, then `test`", 1, () => duckext(root, generate(root, "cpp"), ["test"]));
  },
};

// With a listener, Ctrl-C fails the running program and leaves us to put the edited file back.
process.on("SIGINT", () => {});
try {
  const wanted = values.only.split(",");
  if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number from 1 up.");
  if (!wanted.every((name) => Object.hasOwn(LOOPS, name))) throw new Error(`--only takes ${Object.keys(LOOPS)}.`);
  const old = buildBaseline();
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.version}\n`);
  console.log(`| Loop | Median | At ${values.baseline} | Ratio | Runs |\n| --- | --- | --- | --- | --- |`);
  for (const name of wanted) await LOOPS[name](old);
  if (values["make-tree"]) await measureMake(values["make-tree"]);
  console.log(`\nLoad average over the last five minutes: ${loadavg()[1].toFixed(1)}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await Promise.all(watchers.map((child) => child.kill() && once(child, "exit")));
  rmSync(scratch, { recursive: true, force: true });
}
