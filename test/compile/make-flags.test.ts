import { expect, test } from "vitest";
import { splitArguments } from "../../src/compile/make-flags.js";
import { seededRandom } from "../support/random.js";
import { mustRun } from "../support/run.js";
import { needs } from "../support/tools.js";

test("arguments are split as a shell splits them", (context) => {
  needs(context, "bash");
  const { below, pick } = seededRandom(7);
  const pieces = ["-DA=1", "b", " ", " ", "'", '"', "\\", "é", "'x;y'", '"p q"'];
  const texts = Array.from({ length: 400 }, () => Array.from({ length: below(8) }, () => pick(pieces)).join(""));
  const readable = texts.filter((text) => splitArguments(text));
  const input = readable.map((text) => `for word in ${text} ; do printf '<%s>' "$word"; done; echo`).join("\n");
  const ours = readable.map((text) => splitArguments(text).map((word) => `<${word}>`));
  expect(ours.map((words) => `${words.join("")}\n`).join("")).toBe(mustRun("bash", [], { input }));
  expect(readable.length).toBeGreaterThan(100);
});

test.for(["$(shell nproc)", "-DA=`pwd`", "'open", "end\\", "a; b", "a > b"])("%s is left to make", (text) => {
  expect(splitArguments(text)).toBeUndefined();
});
