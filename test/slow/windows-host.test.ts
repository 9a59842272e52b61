import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PORTABLE_C_API } from "../../src/ecosystem/releases.js";
import { ensureHeaders } from "../../src/engines/headers.js";
import { tempDir } from "../support/files.js";
import { projectDir } from "../support/fixtures.js";
import { hostTool } from "../support/hosts.js";
import { needs } from "../support/tools.js";
import { windowsDuckext, windowsPath } from "../support/wine.js";
import { windowsBuildTools } from "../support/wine-compiler.js";

test("as a Windows program with a Windows Python, duckext builds the C template and tests it on 2.0", (context) => {
  needs(context, "wine", "windows-node", "windows-engine", "other-hosts", "x86_64-w64-mingw32-gcc", "cmake", "cargo");
  const [parent, cache] = [tempDir(), tempDir()];
  // There is no network under wine, so the headers come from this machine, and pip reads a folder.
  cpSync(
    ensureHeaders(PORTABLE_C_API, () => {}),
    join(cache, "headers", PORTABLE_C_API),
    { recursive: true },
  );
  const offline = { PIP_NO_INDEX: "1", PIP_FIND_LINKS: windowsPath(hostTool("wheels-windows")), PIP_NO_COMPILE: "0" };
  const equipped = windowsBuildTools(hostTool("python-windows"));
  const run = (args, machine = equipped, cwd = join(parent, "my proj")) => {
    const env = { DUCKEXT_CACHE_DIR: windowsPath(cache), ...offline, ...machine };
    const { status, stdout, stderr } = windowsDuckext(args, { cwd, env });
    return { status, said: (stderr + stdout).replace(/\s+/g, " ") };
  };
  const outcome = (status, ...texts) => ({ status, said: expect.stringMatching(new RegExp(texts.join(".*"))) });

  const flags = ["--name=pond", "--template=c", "--maintainer=myhandle", "--github=myorg/pond", "--no-git", "--yes"];
  expect(run(["new", "my proj", ...flags], equipped, parent)).toEqual(outcome(0, "pond"));

  expect(run(["doctor"], { PATH: windowsPath(hostTool("cmake-windows", "bin")) })).toEqual(
    outcome(1, "ok CMake 4", "MISSING Visual Studio Run `winget install", "MISSING Python", "winget install Python"),
  );

  expect(run(["test"])).toEqual(outcome(0, "Python 3.12.1, as npm is not on the PATH", "Passed on DuckDB v2.0.0. $"));
  expect(readdirSync(join(cache, "engines", "v2.0.0-win32-x64"))).toContain("_duckdb.pyd");

  expect(run(["doctor"])).toEqual(outcome(0, "ok Ninja", "ok C compiler", "ok DuckDB v2.0.0", "rmdir /s /q"));
});

test("on Windows, doctor tells a C++ project what the full build of DuckDB needs", (context) => {
  needs(context, "wine", "windows-node", "windows-engine");
  const env = { PATH: windowsPath(tempDir()), DUCKEXT_CACHE_DIR: windowsPath(tempDir()) };
  const { status, stdout } = windowsDuckext(["doctor"], { cwd: projectDir("cpp"), env });
  expect(stdout).toMatch(/with all of DuckDB\s+MISSING make +Run `winget install.*MISSING submodules/s);
  expect(status).toBe(1);
});
