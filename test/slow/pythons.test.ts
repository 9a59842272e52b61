import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { searchPython } from "../../src/engines/python.js";
import { MACHINE } from "../../src/support/host.js";
import { once } from "../../src/support/once.js";
import { C_TOOLS, generate } from "../support/faulty-project.js";
import { tempDir } from "../support/files.js";
import { hostTool, pathWithoutPython } from "../support/hosts.js";
import { duckext } from "../support/run.js";
import { needs } from "../support/tools.js";

afterEach(() => vi.unstubAllEnvs());

const project = once(() => generate("c", "scalar"));
const cache = once(tempDir);
const binOf = (version) => hostTool(`python-${version}`, "bin");

/** A machine with these folders of Pythons, on which DuckDB 2.0 has not been installed. */
function machineWith(context, ...folders) {
  needs(context, ...C_TOOLS, "other-hosts");
  const engines = join(cache(), "engines");
  for (const name of existsSync(engines) ? readdirSync(engines) : []) {
    if (name.includes("v2.0.0")) rmSync(join(engines, name), { recursive: true });
  }
  const PATH = [...folders, pathWithoutPython()].join(delimiter);
  const env = { PATH, DUCKEXT_CACHE_DIR: cache(), DUCKEXT_PYTHON: undefined, COLUMNS: "100" };
  return (args, more) => {
    const { status, stdout, stderr } = duckext(args, { cwd: project(), env: { ...env, ...more } });
    return { status, stdout, said: (stderr + stdout).replace(/\s+/g, " ") };
  };
}

const passing = (...texts) => ({ status: 0, said: expect.stringMatching(new RegExp(texts.join(".*"))) });

test("with Python 3.9 first, the first test finds 3.13 behind it, and its abi3 module", (context) => {
  const run = machineWith(context, binOf("3.9"), binOf("3.13"));
  expect(run(["doctor"])).toMatchObject(passing("ok Python 3.13"));
  expect(run(["test"])).toMatchObject(passing("package for Python 3.13", "Passed on DuckDB v2.0.0. $"));
  expect(readdirSync(join(cache(), "engines", `v2.0.0-${MACHINE}`))).toContain("_duckdb.abi3.so");
});

test.for([
  ["only Python 3.9", () => [binOf("3.9")], "Python 3.9.6 .* is too old"],
  ["no Python", () => [], "No Python was found"],
])("with %s, the first test runs on npm's newest release, and 2.0 by name is refused", ([, folders, lack], context) => {
  const run = machineWith(context, ...folders());
  const cause = `DuckDB v2.0.0 needs Python 3.11 or later.*${lack}`;
  expect(run(["test"])).toMatchObject(passing(cause, "Passed on DuckDB v1.5.6. DuckDB v2.0.0 was not tested"));

  const again = run(["test", "--format=json"]);
  expect(again.said).not.toContain("Installing");
  const passedOver = { release: "v2.0.0", message: expect.stringMatching(cause) };
  expect(JSON.parse(again.stdout)).toMatchObject({ ok: true, releases: [{ release: "v1.5.6", passedOver }] });

  expect(run(["test", "--duckdb=2.0"])).toMatchObject({ status: 2, said: expect.stringMatching(`error: ${cause}`) });
  const onlyOne = expect.stringMatching("Passed on DuckDB v1.5.6. DuckDB v2.0.0 was not tested");
  expect(run(["test", "--duckdb=1.5,2.0"])).toMatchObject({ status: 2, said: onlyOne });
  expect(run(["doctor"])).toMatchObject({ status: 1, said: expect.stringMatching(`MISSING Python ${cause}`) });
});

test("a Python that is installed after a run without one is used at once", (context) => {
  const run = machineWith(context);
  expect(run(["test"])).toMatchObject(passing("was not tested"));
  const PATH = binOf("3.13") + delimiter + pathWithoutPython();
  expect(run(["test"], { PATH })).toMatchObject(passing("Passed on DuckDB v2.0.0. $"));
});

test("a Python that only uv knows of is found", (context) => {
  needs(context, "other-hosts");
  const installs = join(tempDir(), "uv's pythons");
  mkdirSync(installs);
  symlinkSync(hostTool("python-3.13"), join(installs, "cpython-3.13.5-linux-x86_64-gnu"));
  vi.stubEnv("UV_PYTHON_INSTALL_DIR", installs);
  vi.stubEnv("DUCKEXT_PYTHON", "");
  vi.stubEnv("PATH", [binOf("3.9"), hostTool("uv")].join(delimiter));
  expect(searchPython(11).python).toMatchObject({ version: "3.13.5" });
});
