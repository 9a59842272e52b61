import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GOOD, greets, projectWith } from "../support/faulty-project.js";
import { tempDir, writeFiles } from "../support/files.js";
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

test("--watch follows a header in src/target, one behind a link, and one outside the project", (context) => {
  const cwd = projectWith(context, { ...GOOD, "src/target/a.h": "" });
  const outside = tempDir({ "linked.h": "", "far.inl": "" });
  symlinkSync(join(outside, "linked.h"), join(cwd, "src", "b.h"));
  const includes = ["target/a.h", "b.h", join(outside, "far.inl")].map((path) => `#include "${path}"\n`).join("");
  writeFiles(cwd, { "src/scalar_greet.c": includes + readFileSync(join(cwd, "src/scalar_greet.c"), "utf8") });
  const saved = ["src/target/a.h", join(outside, "linked.h"), join(outside, "far.inl")];
  const steps = saved.map((path, at) => ["Watching", { [path]: `#error save ${at}\n` }]);
  const { screen } = inTerminal("duckext", ["test", "--watch", "test"], [...steps, ["Watching", KEYS.ctrlC]], { cwd });
  const expected = ["save 0", "save 1", "save 2"].map((text) => expect.stringContaining(text));
  expect(screen.split("Watching for changes").slice(1, -1)).toEqual(expected);
});
