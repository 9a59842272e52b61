import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/commands/index.js";
import { releasesNamed } from "../../src/fields/release.js";
import { hostOf } from "../../src/support/host.js";
import { ROOT, tempDir } from "../support/files.js";
import { createDuckdbExt, duckext, mustRun } from "../support/run.js";
import { needs } from "../support/tools.js";

test.for(COMMANDS.map(({ usage }) => usage.split(" ")[0]))("%s --help has an example", (name) => {
  expect(duckext([name, "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Examples:\n +# .+\n +(?:duckext|create-duckdb-ext)\s/),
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

test("help is there bare, by name and by command, and fits 80 columns", () => {
  const { stdout } = duckext(["--help"]);
  expect([duckext([]).stdout, duckext(["help"]).stdout]).toEqual([stdout, stdout]);
  expect(duckext(["help", "validate"])).toEqual(duckext(["validate", "--help"]));
  expect(duckext(["-V"])).toEqual(duckext(["--version"]));
  const printed = [
    stdout,
    duckext(["explain"], { env: { COLUMNS: "80" } }).stdout,
    duckext(["explain", "repo/ref-not-found"]).stdout,
  ].join("");
  expect(printed.split("\n").filter((line) => line.length > 80)).toEqual([]);
});

test.for([
  ["add", "<kind> and <function>.\nhelp: For example: duckext add scalar"],
  ["add scalar", "missing <function>."],
  ["package", "<library>.\nhelp: For example: duckext package "],
  ["inspect", "No <file> is named"],
])("%s names what is missing", ([line, cause]) => {
  const result = duckext(line.split(" "), { cwd: tempDir() });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test("what follows -- is an argument of every command, whatever it starts with", () => {
  const cwd = tempDir();
  expect(duckext(["new", "--yes", "--name=pond", "--no-git", "--", "-pond"], { cwd }).status).toBe(0);
  expect(duckext(["add", "--dir=-pond", "--", "scalar", "shout"], { cwd }).stdout).toContain("scalar_shout.rs");
  expect(duckext(["inspect", "--", "--help"], { cwd }).stderr).toContain("--help");
  expect(duckext(["explain", "--", "repo/ref-tag", "extra"]).stderr).toContain("Unknown argument: extra");
});

test.for([
  ["1.5", ["v1.5.6"]],
  ["latest", ["v2.0.0"]],
  ["v1.5.2, 1.4", ["v1.5.2", "v1.4.5"]],
  ["all,2.0", ["v2.0.0", "v1.5.6", "v1.4.5"]],
])("--duckdb %s is understood", ([text, releases]) => {
  expect(releasesNamed(text)).toEqual(releases);
});

test("a wrong release is answered with the right ones", () => {
  expect(duckext(["validate", "--duckdb", "1.3"]).stderr).toContain("v2.0.0, v1.5.6, v1.4.5");
});

test.for([
  ["my proj", '"my proj"'],
  ["..\\my_ext", "..\\my_ext"],
  ['say "hi" & go\\', '"say ""hi"" & go\\\\"'],
  ["100%PATH%", '"100"^%"PATH"^%""'],
])("cmd is given %s as one argument", ([text, quoted]) => {
  expect(hostOf("win32").shellQuote(text)).toBe(quoted);
});
