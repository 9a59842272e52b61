import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/commands/index.js";
import { ROOT, tempDir } from "../support/files.js";
import { createDuckdbExt, duckext, mustRun } from "../support/run.js";
import { needs } from "../support/tools.js";

test.for(COMMANDS.map(({ usage }) => usage.split(" ")[0]))("%s --help has an example", (name) => {
  expect(duckext([name, "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Examples:\n +(?:duckext|create-duckdb-ext) /),
  });
});

test("both commands tell their version", () => {
  expect(duckext(["--version"]).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(createDuckdbExt(["--version"]).stdout).toBe(duckext(["--version"]).stdout);
});

test("a mistyped command gets a suggestion, and no command is wrong usage", () => {
  expect(duckext(["valdiate"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean `duckext validate`?"),
  });
  expect(duckext([]).status).toBe(2);
});

test("the completion script completes commands and flags in a real bash", (context) => {
  needs(context, "bash");
  const bin = tempDir();
  mustRun("ln", ["-s", join(ROOT, "bin", "duckext.js"), join(bin, "duckext")]);
  const script =
    'source <(duckext completion); COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); $(complete -p duckext | grep -o "_[a-z_]*"); echo "${COMPREPLY[@]}"';
  const complete = (...words) =>
    mustRun("bash", ["-c", script, "bash", "duckext", ...words], {
      env: { SHELL: "bash", PATH: bin + delimiter + process.env.PATH },
    }).trim();
  expect(complete("val")).toBe("validate");
  expect(complete("validate", "--stri")).toBe("--strict");
});

test.for([
  "validate --no-ref",
  "validate --no-config",
  "test --no-duckdb",
  "add scalar f --no-dir",
  "new --no-maintainer",
  "package a.so --no-platform",
])("%s is wrong usage", (line) => {
  expect(duckext(line.split(" "), { cwd: tempDir() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: --[\w-]+ takes a value/),
  });
});
