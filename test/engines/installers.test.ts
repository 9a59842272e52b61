import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { npmInstall } from "../../src/engines/install-npm.js";
import { pipInstall } from "../../src/engines/pip.js";
import { IndexUnreachable } from "../../src/engines/unreachable.js";
import { ownerPrefix, ownerState } from "../../src/support/owner.js";
import { ROOT, tempDir } from "../support/files.js";
import { projectDir } from "../support/fixtures.js";
import { pathWith } from "../support/programs.js";
import { duckext, TEST_ENV } from "../support/run.js";
import { inTerminal, KEYS } from "../support/terminal.js";
import { needs, venvTool } from "../support/tools.js";

afterEach(() => vi.unstubAllEnvs());

async function closedPort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return `http://127.0.0.1:${port}/`;
}

const INSTALLS = {
  npm: () => npmInstall(tempDir(), "some-package", "1"),
  pip: () => pipInstall({ command: venvTool("python") }, tempDir(), ["some-package"]),
};

test.for(Object.keys(INSTALLS))("an index that %s cannot reach is one message", async (installer, context) => {
  needs(context, "python");
  const index = await closedPort();
  const settings = { npm_config_registry: index, npm_config_cache: tempDir(), npm_config_fetch_retries: "0" };
  const direct = { PIP_INDEX_URL: index, PIP_EXTRA_INDEX_URL: index, NO_PROXY: "127.0.0.1", no_proxy: "127.0.0.1" };
  for (const [name, value] of Object.entries({ ...settings, ...direct })) vi.stubEnv(name, value);
  const error = await Promise.resolve()
    .then(INSTALLS[installer])
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(IndexUnreachable);
  expect(error.message).toBe(
    `${installer} cannot reach its package index to install some-package: the connection was refused.`,
  );
});

const hasEnded = (pid) => ownerState(ownerPrefix().replace(/^\d+/, pid), Date.now()) === "ended";

/** A program that starts another, notes both their numbers in $PIDS, and waits. Neither heeds Ctrl-C. */
const LINGERS = `trap '' INT; sleep 60 & echo $$ $! > "$PIDS.new"; mv "$PIDS.new" "$PIDS"; wait`;

/** Sends duckext alone a signal while `program` runs, and waits for all to end. */
async function signalDuring(context, program, args, signal, cwd) {
  const [cache, PIDS] = [tempDir(), join(tempDir(), "pids")];
  const PATH = pathWith(context, { [program]: LINGERS }) + delimiter + process.env.PATH;
  const env = { ...TEST_ENV, PATH, PIDS, DUCKEXT_CACHE_DIR: cache };
  const child = spawn(process.execPath, [join(ROOT, "bin", "duckext.js"), ...args], { cwd, env, stdio: "ignore" });
  await expect.poll(() => existsSync(PIDS), { timeout: 50_000 }).toBe(true);
  child.kill(signal);
  const pids = [child.pid, ...readFileSync(PIDS, "utf8").trim().split(" ")];
  await expect.poll(() => pids.filter((pid) => !hasEnded(pid)), { timeout: 30_000 }).toEqual([]);
  return cache;
}

const TEST_ON_NPM = ["test", "--duckdb=1.5"];

test.for(["SIGKILL", "SIGTERM"])(
  "%s ends an installer too, and the next run clears what it left",
  async (signal, context) => {
    const cwd = projectDir("cpp");
    const cache = await signalDuring(context, "npm", TEST_ON_NPM, signal, cwd);
    expect(readdirSync(join(cache, "engines"))).toEqual([expect.stringMatching(/^\.partial-/)]);

    const { status, stderr } = duckext(TEST_ON_NPM, { cwd, env: { PATH: tempDir(), DUCKEXT_CACHE_DIR: cache } });
    expect(readdirSync(join(cache, "engines"))).toEqual([]);
    expect(stderr).toContain("npm, which has some releases, is not on the PATH");
    expect(stderr).not.toContain("does not offer");
    expect(status).toBe(2);
  },
);

test("a kill ends the build tool too, and the next build does not wait for the lock", async (context) => {
  const cwd = tempDir({ Makefile: "EXTENSION_NAME=own\nrelease:\n" });
  await signalDuring(context, "make", ["build"], "SIGKILL", cwd);
  expect(readdirSync(join(cwd, "build", "duckext", "release.lock"))).toHaveLength(1);
  const { stderr } = duckext(["build"], { cwd, env: { PATH: pathWith(context, { make: "exit 1" }) } });
  expect(stderr).toMatch(/^Running `make/);
});

test("a terminal shows a blocking install's time, and has it erased before the next message", (context) => {
  needs(context, "python");
  const go = join(tempDir(), "go");
  const npm = `until [ -e '${go}' ]; do sleep 0.1; done; echo '{"error":{"summary":"Not today"}}'; exit 1`;
  const env = {
    PATH: pathWith(context, { npm }) + delimiter + process.env.PATH,
    DUCKEXT_CACHE_DIR: tempDir(),
    NO_COLOR: "1",
  };
  const steps = [[" s)", { [go]: "" }]];
  const { status, output } = inTerminal("duckext", TEST_ON_NPM, steps, { cwd: projectDir("cpp"), env });
  expect(output).toMatch(/Installing DuckDB v1\.5\.6 \(\d+ s\)/);
  expect(output).toContain("\x1b8\x1b[Kerror: npm could not install @duckdb/node-api: Not today\r\n");
  expect(status).toBe(2);
});

test("Ctrl-C during an install cancels, and leaves nothing in the cache", (context) => {
  needs(context, "python");
  const cache = tempDir();
  const env = { PATH: pathWith(context, { npm: "sleep 60" }) + delimiter + process.env.PATH, DUCKEXT_CACHE_DIR: cache };
  const { status, screen } = inTerminal("duckext", TEST_ON_NPM, [[" s)", KEYS.ctrlC]], { cwd: projectDir("cpp"), env });
  expect([status, readdirSync(join(cache, "engines"))], screen).toEqual([130, []]);
});
