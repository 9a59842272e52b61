import { join } from "node:path";
import { afterAll, vi } from "vitest";
import { appendFooter } from "../../src/binary/footer.js";
import { hostPlatform } from "../../src/binary/platform.js";
import { PORTABLE_C_API, RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { ensureEngine } from "../../src/engines/ensure.js";
import { Sessions } from "../../src/engines/sessions.js";
import { once } from "../../src/support/once.js";
import { dialectOf } from "../../src/testing/dialect.js";
import { RegistryRun } from "../../src/testing/sqllogic/registry-run.js";
import { runTestFile } from "../../src/testing/sqllogic/run-file.js";
import { ROOT, tempDir } from "./files.js";
import { compileLibrary } from "./libraries.js";
import { TEST_ENV } from "./run.js";
import { needs } from "./tools.js";

vi.stubEnv("DUCKEXT_CACHE_DIR", TEST_ENV.DUCKEXT_CACHE_DIR);

/** The path of an extension named `probe`, made of one C file. */
export function probeFrom(source) {
  const stamp = { abiType: "C_STRUCT", duckdbVersion: PORTABLE_C_API, extensionVersion: "1", platform: hostPlatform() };
  const file = "probe.duckdb_extension";
  return join(tempDir({ [file]: appendFooter(compileLibrary(source), stamp) }), file);
}

// What it prints must not be taken for a reply.
const emptyProbe = once(() =>
  probeFrom(`#include <stdio.h>
    _Bool probe_init_c_api(void *info, void *access) { fputs("{", stdout); fflush(stdout); return 1; }`),
);

const started = new Map();
afterAll(() => Promise.all([...started.values()].map((sessions) => sessions.kill())));

/** What `runTestFile` and the checks take. The tests of one file share a process for each release. */
export function setupIn(context, root, { release = RELEASE_LINES[1].duckdb, timeoutSeconds = 120 } = {}) {
  needs(context, "cc", "python");
  if (!started.has(release)) started.set(release, new Sessions(ensureEngine(release), { cwd: ROOT }, 120));
  const [sessions, extension] = [started.get(release), { name: "probe", path: emptyProbe() }];
  return { sessions, extension, root, projectDir: root, env: process.env, timeoutSeconds, cancel: context.signal };
}

export function runIn(context, dir, { file = "a.test", flavour = "c", registry = new RegistryRun(), ...options } = {}) {
  const rules = { dialect: dialectOf(flavour), registry, updates: options.updates };
  return runTestFile(file, setupIn(context, dir, options), rules);
}

export const runText = (context, text, options) => runIn(context, tempDir({ "a.test": text }), options);

export const query = (sql, expected, header = "query I") => `${header}\n${sql}\n----\n${expected}\n\n`;
