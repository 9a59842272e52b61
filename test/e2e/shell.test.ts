import { describe, expect, test } from "vitest";
import { NEWEST_LINE } from "../../src/ecosystem/releases.js";
import { expectRun, projectWith } from "../support/faulty-project.js";
import { tempDir } from "../support/files.js";
import { duckext } from "../support/run.js";
import { inTerminal, KEYS } from "../support/terminal.js";

const GREET = "SELECT probe_greet('you') AS greeting";

// pip has no shell of exactly that release.
describe.for([
  ["DuckDB's own shell", [], "│ Hello, you! │"],
  ["the plain prompt", ["--duckdb", NEWEST_LINE.duckdb], "greeting\n-----------\nHello, you!\n(1 row)\n"],
])("%s", ([, flags, shown]) => {
  test("runs -c and piped input, and stops at an error", (context) => {
    const cwd = projectWith(context, {});
    expectRun(duckext(["shell", ...flags, "-c", GREET], { cwd }), 0, shown);
    const piped = duckext(["shell", ...flags], { cwd, input: `${GREET};\nSELECT nope();\nSELECT 'too' || ' far';\n` });
    expectRun(piped, 1, shown);
    expect(piped.stderr).toContain("nope does not exist");
    expect(piped.stdout).not.toContain("too far");
  });

  test("answers in a terminal, and goes on after an error", (context) => {
    const steps = [
      ["D ", `SELECT nope();${KEYS.enter}`],
      ["does not exist", `${GREET}${KEYS.enter};${KEYS.enter}`],
      ["Hello, you!", `.quit${KEYS.enter}`],
    ];
    const { screen } = inTerminal("duckext", ["shell", ...flags], steps, {
      cwd: projectWith(context, {}),
      env: { HOME: tempDir() },
    });
    expect(screen).toContain(shown);
  });
});

test("the plain prompt outlives a crash and Ctrl-C, and ends at Ctrl-D", (context) => {
  const steps = [
    ["D ", `SELECT probe_greet('crash');${KEYS.enter}`],
    ["crashed (SIGSEGV)", `SELECT 6 * 7; SELECT probe_greet('spin');${KEYS.enter}`],
    ["42", KEYS.ctrlC],
    ["Stopped", `${GREET};${KEYS.enter}`],
    ["Hello, you!", KEYS.ctrlD],
  ];
  const args = ["shell", "--duckdb", NEWEST_LINE.duckdb];
  expect(inTerminal("duckext", args, steps, { cwd: projectWith(context, {}) }).status).toBe(0);
});
