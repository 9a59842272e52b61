import { join } from "node:path";
import { expect, test } from "vitest";
import { ownFrames } from "../../src/engines/frames.js";
import { lastPanic } from "../../src/engines/panic.js";
import { ownLeaks, sanitizerFailure } from "../../src/engines/sanitizer-report.js";
import { checkLeaks } from "../../src/testing/checks/leaks.js";
import { tempDir } from "../support/files.js";

const project = () =>
  tempDir({ "src/look at.c": "one\r\n  two\r\n", "build/_deps/lib.c": "x\n", "src/lib.rs": "boom\n" });

test("only the project's own frames are kept, and recursion gives one", () => {
  const root = project();
  const own = join(root, "src", "look at.c");
  const trace = [
    "#0  0x00007f01 in memcpy () from /lib/libc.so.6",
    `#1  0x00007f02 in inflate (...) at ${join(root, "build", "_deps", "lib.c")}:1`,
    `#2  0x00007f03 in walk.part.0.cold (...) at ${own}:2`,
    `#3  0x00007f03 in walk (...) at ${own}:2`,
    `#4 Pond::Run(int) const at ${own}:1`,
    `#5  start () at ${join(root, "src", "gone.c")}:9`,
  ];
  expect(ownFrames(root, trace)).toEqual([
    { function: "walk", file: "src/look at.c", line: 2, code: "two" },
    { function: "Pond::Run(int) const", file: "src/look at.c", line: 1, code: "one" },
  ]);
});

test("a panic that cannot unwind is traced to the one before it", () => {
  const output = [
    "thread '<unnamed>' (7) panicked at src/lib.rs:1:5:\nno ducks",
    "thread '<unnamed>' (7) panicked at library/core/src/panicking.rs:2:5:\npanic in a function that cannot unwind",
  ].join("\n");
  expect(lastPanic(output, project())).toEqual({
    message: "no ducks",
    frames: [{ file: "src/lib.rs", line: 1, code: "boom" }],
  });
});

test("an extension's own words are not taken for a sanitizer's", () => {
  expect(sanitizerFailure("script: runtime error: no such variable\n", project())).toBeUndefined();
});

test("a search for leaks that could not run is no pass", () => {
  const report = ownLeaks("==7==LeakSanitizer has encountered a fatal error.\n", project());
  const statusOf = (search) => checkLeaks({ isSupported: true, reports: [[]], anyFailed: false, ...search }).status;
  expect(statusOf({})).toBe("passed");
  for (const search of [{ reports: [[], report] }, { reports: [] }, { isSupported: false }, { anyFailed: true }])
    expect(statusOf(search)).toBe("skipped");
});
