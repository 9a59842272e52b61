import { cpSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { searchPython } from "../../src/engines/python.js";
import { host, hostOf } from "../../src/support/host.js";
import { tempDir } from "../support/files.js";
import { pathWith, pythonStandIn } from "../support/programs.js";
import { mustRun } from "../support/run.js";
import { needs, venvTool } from "../support/tools.js";

afterEach(() => vi.unstubAllEnvs());

const python = (version, facts) => pythonStandIn({ version, ...facts });

function search(...folders) {
  vi.stubEnv("DUCKEXT_PYTHON", "");
  vi.stubEnv("PATH", folders.join(delimiter));
  return searchPython(11);
}

test.for([
  ["the first that is new enough", [{ python3: python("3.11.2"), "python3.13": python("3.13.0") }], "3.11.2"],
  ["one later on the PATH", [{ python3: python("3.9.6") }, { python3: python("3.12.1") }], "3.12.1"],
  [
    "the newest python3.N that runs",
    [
      {
        python3: python("3.9.6"),
        "python3.11": python("3.11.2"),
        "python3.13": python("3.13.0"),
        "python3.14": "exit 127",
      },
    ],
    "3.13.0",
  ],
  ["one with pip", [{ python3: python("3.12.1", { hasPip: false }), python: python("3.11.2") }], "3.11.2"],
])("it takes %s", ([, folders, version], context) => {
  expect(search(...folders.map((scripts) => pathWith(context, scripts))).python).toMatchObject({ version });
});

test.for([
  ["the launcher", (dir) => ({ py: `echo ' -V:3.9          /gone'; echo ' -V:3.12 *       ${dir}/bin/python3'` })],
  ["an older launcher", (dir) => ({ py: `echo 'Installed Pythons'; echo ' -3.12-64       ${dir}/bin/python3 *'` })],
  ["pyenv", (dir) => ({ pyenv: `echo '${dir}/../..'` })],
])("it takes one that only %s knows of", ([, scripts], context) => {
  const finders = (dir) => pathWith(context, { python3: python("3.9.6"), ...scripts(dir) });
  const home = join(tempDir(), "my pythons", "versions", "3.12.1");
  cpSync(pathWith(context, { python3: python("3.12.1") }), join(home, "bin"), { recursive: true });
  const { pythonLauncher } = host;
  context.onTestFinished(() => Object.assign(host, { pythonLauncher }));
  host.pythonLauncher = hostOf("win32").pythonLauncher;
  expect(search(finders(home)).python).toMatchObject({ version: "3.12.1" });
});

test("it says what is wrong with each that it found", (context) => {
  const dir = pathWith(context, {
    python3: python("3.10.4"),
    python: python("3.12.1", { machine: "32-bit processors" }),
    "python3.13": python("3.13.0", { hasPip: false }),
  });
  expect(search(dir).lack).toBe(
    `Python 3.10.4 (${dir}/python3) is too old. ` +
      `Python 3.12.1 (${dir}/python) is for 32-bit processors, and Node is for ${process.arch}. ` +
      `Python 3.13.0 (${dir}/python3.13) has no pip.`,
  );
  expect(search(tempDir()).lack).toBe("No Python was found.");
});

test("DUCKEXT_PYTHON is the only one tried", (context) => {
  const dir = pathWith(context, { python3: python("3.12.1"), old: python("3.9.6") });
  vi.stubEnv("PATH", dir);
  vi.stubEnv("DUCKEXT_PYTHON", "old");
  expect(searchPython(11).lack).toMatch(/^DUCKEXT_PYTHON names old\. Python 3\.9\.6 .* is too old\.$/);
  vi.stubEnv("DUCKEXT_PYTHON", "gone");
  expect(searchPython(11).lack).toBe("DUCKEXT_PYTHON names gone, which does not run.");
});

test("a real Python tells what it is, and imports nothing from the project", (context) => {
  needs(context, "python");
  const version = mustRun(venvTool("python"), ["--version"]).trim().replace("Python ", "");
  const [before, project] = [process.cwd(), tempDir({ "json.py": "open('imported', 'w')" })];
  context.onTestFinished(() => process.chdir(before));
  process.chdir(project);
  vi.stubEnv("DUCKEXT_PYTHON", venvTool("python"));
  expect(searchPython(8).python).toMatchObject({ version });
  expect(existsSync(join(project, "imported"))).toBe(false);
});
