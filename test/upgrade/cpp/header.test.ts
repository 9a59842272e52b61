import { expect, test } from "vitest";
import { headerWith, helperNames } from "../../../src/upgrade/cpp/header.js";
import { firstHeader } from "./support.js";

test("every helper of version 1 is still there", async (context) => {
  expect(helperNames()).toEqual(
    expect.arrayContaining((await firstHeader(context)).helperNames().filter((name) => name !== "DUCKEXT_FIELD")),
  );
});

test("version 1 becomes the present header, whichever helpers it has and however it was formatted", async (context) => {
  const first = await firstHeader(context);
  const names = first.helperNames().filter((name) => name !== "DUCKEXT_FIELD");
  for (const wanted of [
    names,
    ["GetValue"],
    ["SetCardinality"],
    ["LeftOf", "ToStrings"],
    ["ListVector"],
    ["Fallible"],
  ]) {
    const formatted = first.headerWith(wanted).replaceAll("\t", "  ").replaceAll("\n", "\r\n");
    const squeezed = (text) => text.replace(/\s+/g, "");
    expect(squeezed(headerWith(wanted, formatted)), `${wanted}`).toBe(squeezed(headerWith(wanted)));
  }
});

test("a version 1 that a person changed is kept, and gets new helpers at its end", async (context) => {
  const changed = (await firstHeader(context)).headerWith(["GetValue", "LeftOf"]).replace("no such row", "no row");
  expect(headerWith(["GetValue", "LeftOf"], changed)).toBe(changed);
  const [before, added] = headerWith(["GetValue", "SendQuery"], changed).split(changed);
  expect([before, added.includes("SendQuery"), added.includes("GetValue")]).toEqual(["", true, false]);
});
