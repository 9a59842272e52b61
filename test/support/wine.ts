import { spawnSync } from "node:child_process";
import { closeSync, cpSync, existsSync, mkdirSync, openSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { ROOT, tempDir, writeFiles } from "./files.js";
import { run, TEST_ENV } from "./run.js";
import { DOWNLOADS, TOOLS } from "./tools.js";

/** The release that `windowsCache` holds. */
export const WINDOWS_RELEASE = "v1.5.6";

const WINE_ENV = {
  // It holds a link to `/`, which tools that scan the checkout would follow.
  WINEPREFIX: join(homedir(), ".cache", "duckext-tests-wine"),
  WINEDEBUG: "-all",
  // Or else wine offers to download .NET and a browser.
  WINEDLLOVERRIDES: "mscoree=;mshtml=",
};

/** Windows Node cannot use a Unix pipe or file as a stream, so this parent gives the program Windows pipes. */
const PARENT = `
const { readFileSync, writeFileSync } = require("node:fs");
const { args, env, input, result } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const options = { encoding: "utf8", input, env: { ...process.env, ...env } };
const { status, stdout, stderr } = require("node:child_process").spawnSync(process.execPath, args, options);
writeFileSync(result, JSON.stringify({ status, stdout, stderr }));
`;

let isRunning = false;
afterAll(() => {
  // The server outlives its last program by some seconds.
  if (isRunning) run("wineserver", ["--wait"], { env: WINE_ENV });
});

/** A path of this machine, as a program under wine names it. */
export const windowsPath = (path) => `Z:${path.replaceAll("/", "\\")}`;

/** Its output goes to files: wine's own services would keep a pipe open. */
function start(args, { cwd, env } = {}) {
  const dir = tempDir();
  const paths = ["stdout", "stderr"].map((name) => join(dir, name));
  const files = paths.map((path) => openSync(path, "w"));
  mkdirSync(WINE_ENV.WINEPREFIX, { recursive: true });
  isRunning = true;
  const { status } = spawnSync("wine", args, {
    cwd,
    env: { ...TEST_ENV, ...WINE_ENV, ...env },
    stdio: ["ignore", ...files],
  });
  for (const file of files) closeSync(file);
  const [stdout, stderr] = paths.map((path) => readFileSync(path, "utf8"));
  return { status, stdout, stderr };
}

/** Runs a Windows program, and gives `{ status, stdout, stderr }`. Needs `wine`. */
export function wine(program, args, options) {
  const ready = join(WINE_ENV.WINEPREFIX, "is-windows-10");
  if (!existsSync(ready) && start(["winecfg", "-v", "win10"]).status === 0)
    writeFiles(WINE_ENV.WINEPREFIX, { "is-windows-10": "" });
  return start([program, ...args], options);
}

/** Runs Windows Node. `cwd` is a path of this machine; paths in `args` and `env` are Windows ones. Needs `windows-node`. */
export function windowsNode(args, { cwd, env, input } = {}) {
  const dir = tempDir({ "parent.cjs": PARENT });
  const result = join(dir, "result.json");
  writeFiles(dir, { "job.json": JSON.stringify({ args, env, input, result: windowsPath(result) }) });
  const parent = wine(
    DOWNLOADS["windows-node"],
    ["parent.cjs", "job.json"].map((name) => windowsPath(join(dir, name))),
    { cwd },
  );
  if (!existsSync(result)) throw new Error(`Windows Node exited with ${parent.status}\n${parent.stderr}`);
  return JSON.parse(readFileSync(result, "utf8"));
}

/** A cache that holds DuckDB for Windows, as npm has no network under wine. Needs `windows-engine`. */
export function windowsCache() {
  const cache = join(TOOLS, "cache-windows");
  const dir = join(cache, "engines", `${WINDOWS_RELEASE}-win32-x64`);
  if (existsSync(join(dir, "engine.json"))) return cache;
  cpSync(DOWNLOADS["windows-engine"], join(dir, "node_modules"), { recursive: true });
  const library = "node_modules/@duckdb/node-bindings-win32-x64/duckdb.dll";
  writeFiles(dir, { "engine.json": JSON.stringify({ library, libraryBytes: statSync(join(dir, library)).size }) });
  return cache;
}

export function windowsDuckext(args, { env, ...options } = {}) {
  const cache = { DUCKEXT_CACHE_DIR: windowsPath(windowsCache()) };
  return windowsNode([windowsPath(join(ROOT, "bin", "duckext.js")), ...args], {
    ...options,
    env: { ...cache, ...env },
  });
}
