import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GOOD, greets, projectWith } from "../support/faulty-project.js";
import { inTerminal, KEYS } from "../support/terminal.js";

test("--watch tests each save, outlives a compile error, and is not set off by what a test writes", (context) => {
  const writes = "statement ok\nCOPY (SELECT random()) TO 'test/written.csv'\n";
  const cwd = projectWith(context, { ...GOOD, "test/writes.test": writes });
  const file = "src/scalar_greet.c";
  const source = readFileSync(join(cwd, file), "utf8");
  const steps = [
    ["Watching", { [file]: "#error on purpose\n" }],
    ["Watching", { [file]: source.replace('"Hello, ', '"Howdy, ') }],
    ["Watching", { "test/good.test": greets("you", "Howdy, you!") }],
    ["Watching", KEYS.ctrlC],
  ];
  const { status, screen } = inTerminal("duckext", ["test", "--watch", "test"], steps, { cwd });
  const rounds = screen.split("Watching for changes");
  const expected = ["Passed on", "on purpose", "+Howdy, you!", "Passed on", "Cancelled"];
  expect(rounds).toEqual(expected.map((text) => expect.stringContaining(text)));
  expect(screen).not.toContain("written.csv changed");
  expect(status).toBe(130);
});
