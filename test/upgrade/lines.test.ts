import { expect, test } from "vitest";
import { originsOf } from "../../src/upgrade/lines.js";

test("each line is traced to where it came from", () => {
  const origin = originsOf("a\nb\nc\nd\ne\nf", "a\nnew\nb\nC\nd\nE1\nE2\nf");
  const traced = [1, 2, 3, 4, 5, 6, 7, 8].map(origin).map(({ first, isChanged }) => `${first}${isChanged ? "*" : ""}`);
  expect(traced).toEqual(["1", "1*", "2", "3*", "4", "5*", "5*", "6"]);
});
