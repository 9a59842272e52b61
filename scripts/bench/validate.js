// Times `duckext validate` against an empty Node run. Usage: npm run bench [-- <registry checkout> [rounds]]
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { enlarged } from "./large-project.js";

const root = resolve(import.meta.dirname, "..", "..");
const registry = resolve(
  process.argv[2] ?? process.env.DUCKEXT_TEST_REGISTRY ?? join(root, "..", "shared", "registry"),
);
const rounds = Number(process.argv[3] ?? 21);
if (!existsSync(join(registry, "extensions"))) {
  console.error("Give a checkout of duckdb/community-extensions: npm run bench -- <folder>");
  process.exit(2);
}

const work = mkdtempSync(join(tmpdir(), "duckext-bench-"));
process.on("exit", () => rmSync(work, { recursive: true, force: true }));
const names = readdirSync(join(registry, "extensions"));

function run([program, ...args], env = {}) {
  const started = process.hrtime.bigint();
  const result = spawnSync(program, args, {
    env: { ...process.env, DUCKEXT_CACHE_DIR: join(work, "cache"), ...env },
    maxBuffer: 1 << 28,
  });
  if (result.status !== 0 && result.status !== 1)
    throw new Error(`${args.join(" ")} failed: ${result.stderr ?? result.error}`);
  return { ms: Number(process.hrtime.bigint() - started) / 1e6, stderr: result.stderr.toString() };
}

function generate(name, template) {
  const flags = ["--yes", "--template", template, "--maintainer", "myhandle", "--github", "myorg/my-ext"];
  run([process.execPath, join(root, "bin", "create-duckdb-ext.js"), join(work, name), ...flags]);
  return join(work, name);
}

function withBuildOutput(dir) {
  for (let number = 0; number < 100_000; number++) {
    const folder = join(dir, number % 2 ? "target" : "duckdb", `${Math.floor(number / 200)}`);
    if (number % 200 < 2) mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${number}.rs`), "");
  }
  return dir;
}

function tenRegistries() {
  for (let copy = 0; copy < 10; copy++) {
    for (const name of names) {
      const dir = join(work, "large", "extensions", `${name}_${copy}`);
      cpSync(join(registry, "extensions", name), dir, { recursive: true });
      const text = readFileSync(join(dir, "description.yml"), "utf8");
      writeFileSync(join(dir, "description.yml"), text.replace(/^( +name: *["']?\w+)/m, `$1_${copy}`));
    }
  }
  return join(work, "large");
}

const validate = (...args) => [process.execPath, join(root, "bin", "duckext.js"), "validate", ...args];
const rust = generate("my_rust", "rust");
const large = tenRegistries();
writeFileSync(join(work, "empty.cjs"), "");
spawnSync("git", ["add", "--all"], { cwd: rust });
const python = join(
  root,
  ".tools",
  "venv",
  ...(process.platform === "win32" ? ["Scripts", "python.exe"] : ["bin", "python"]),
);
const LOAD_ALL =
  "import glob, sys, yaml\nfor path in glob.glob(sys.argv[1] + '/extensions/*/description.yml'): yaml.safe_load(open(path, encoding='utf-8'))";

const cases = [
  ["Empty Node", [process.execPath, join(work, "empty.cjs")]],
  ["One descriptor", validate(join(rust, "description.yml"))],
  ["Generated Rust project", validate(rust)],
  ["Generated C project", validate(generate("my_c", "c"))],
  ["Generated C++ project", validate(generate("my_cpp", "cpp"))],
  ["C++ project with 300 more files", validate(enlarged(generate("my_large", "cpp"), 100))],
  ["C++ project with 3,000 more files", validate(enlarged(generate("my_huge", "cpp"), 1_000))],
  ["Rust project, 50,000 files each in target/ and duckdb/", validate(withBuildOutput(generate("my_full", "rust")))],
  ["Rust project, --staged", validate(rust, "--staged")],
  // A file in the cache folder's place can hold no cache.
  ["Rust project, no code cache", validate(rust), { DUCKEXT_CACHE_DIR: join(rust, "Makefile") }],
  [`The registry's ${names.length} descriptors`, validate(registry)],
  ...(existsSync(python) ? [["The same, loaded by PyYAML", [python, "-c", LOAD_ALL, registry]]] : []),
  ["Ten times the registry", validate(large)],
];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Each round runs every case once, so that a busy moment weighs on all alike. The first only warms the caches. */
function measure(sharedEnv) {
  const times = cases.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    cases.forEach(([, command, env], at) => {
      const { ms } = run(command, { ...sharedEnv, ...env });
      if (round > 0) times[at].push(ms);
    });
  }
  const ratioOf = (each) => median(each.map((ms, round) => ms / times[0][round]));
  return times.map((each) => `${ratioOf(each).toFixed(2)}x, ${median(each).toFixed(0)} ms`);
}

// Extra certificates slow every start of Node, and so lower every ratio.
const columns = { "As configured": measure({}) };
if (process.env.NODE_EXTRA_CA_CERTS)
  columns["Without NODE_EXTRA_CA_CERTS"] = measure({ NODE_EXTRA_CA_CERTS: undefined });

const row = (cells) => console.log(`| ${cells.join(" | ")} |`);
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}, medians of ${rounds} rounds\n`);
row(["Work", ...Object.keys(columns)]);
row(["---", ...Object.keys(columns).fill("---")]);
for (const [at, [label]] of cases.entries()) row([label, ...Object.values(columns).map((column) => column[at])]);

const probe = join(work, "probe.cjs");
writeFileSync(probe, 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));');
const peak = Number(run([process.execPath, "--require", probe, ...validate(large).slice(1)]).stderr);
console.log(`\nPeak memory at ten times the registry: ${(peak / 1024).toFixed(0)} MB`);
if (!existsSync(python)) console.log("PyYAML was not timed: run npm run setup-tools.");
