import { expect, test } from "vitest";
import { appendFooter, encodeFooter, readFooter, withoutFooter } from "../../src/binary/footer.js";
import { seededRandom } from "../support/random.js";

const STAMP = { abiType: "C_STRUCT", duckdbVersion: "v1.2.0", extensionVersion: "v0.1.0", platform: "osx_arm64" };

test("the footer is a section header, eight fields from last to first, and a blank signature", () => {
  const footer = encodeFooter(STAMP);
  const fields = ["", "", "", "C_STRUCT", "v0.1.0", "v1.2.0", "osx_arm64", "4"];
  expect(footer.subarray(0, 22).toString("hex")).toBe("009304106475636b64625f7369676e61747572658004");
  expect(footer.toString("latin1", 22, 278)).toBe(fields.map((field) => field.padEnd(32, "\0")).join(""));
  expect(footer.subarray(278)).toEqual(Buffer.alloc(256));
});

test("a stamped wasm module stays valid", () => {
  const module = new WebAssembly.Module(appendFooter(Buffer.from("\0asm\x01\0\0\0"), STAMP));
  expect(WebAssembly.Module.customSections(module, "duckdb_signature")).toHaveLength(1);
});

test("any stamp that fits is read back, and the library with it", () => {
  const { below } = seededRandom(534);
  const text = () => String.fromCharCode(...Array.from({ length: below(33) }, () => 32 + below(95)));
  for (let round = 0; round < 300; round++) {
    const stamp = { abiType: text(), duckdbVersion: text(), extensionVersion: text(), platform: text() };
    const library = Buffer.from(text());
    const file = appendFooter(library, stamp);
    expect(readFooter(file)).toEqual({ ...stamp, signed: false });
    expect(withoutFooter(file)).toEqual(library);
  }
});

test.for(Object.keys(STAMP))("%s takes 32 bytes and no more", (key) => {
  expect(readFooter(encodeFooter({ ...STAMP, [key]: "x".repeat(32) }))[key]).toBe("x".repeat(32));
  expect(() => encodeFooter({ ...STAMP, [key]: "x".repeat(33) })).toThrow("takes 33 bytes");
});

test.for(["é", "a\0b", "a\n"])("%j is refused as a value", (extensionVersion) => {
  expect(() => encodeFooter({ ...STAMP, extensionVersion })).toThrow("not printable ASCII");
});

test("one byte in the signature makes it signed", () => {
  expect(readFooter(encodeFooter(STAMP).fill(1, 533)).signed).toBe(true);
});

test("a short, shifted or blank file has no footer", () => {
  const footer = encodeFooter(STAMP);
  for (const file of [Buffer.alloc(0), footer.subarray(23), footer.subarray(0, -1), Buffer.alloc(2000)]) {
    expect(readFooter(file)).toBeUndefined();
  }
});

test("a footer without the section header counts, as it does for DuckDB", () => {
  const library = Buffer.alloc(100, 7);
  expect(withoutFooter(Buffer.concat([library, encodeFooter(STAMP).subarray(22)]))).toEqual(library);
});
