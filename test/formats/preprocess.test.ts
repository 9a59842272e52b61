import { expect, test } from "vitest";
import { CodeFile } from "../../src/formats/code/code-file.js";
import { decide, definedAs, NOT_DEFINED } from "../../src/formats/code/expression.js";
import { preprocessor } from "../../src/formats/code/preprocess.js";
import { SourceFile } from "../../src/tree/source-file.js";

const MACROS = new Map(Object.entries({ TWO: definedAs(2), NONE: NOT_DEFINED, LOOP: definedAs("LOOP + LOOP") }));
const SURROUNDINGS = {
  macro: (name) => MACROS.get(name),
  hasInclude: (header) => ({ "here.h": "yes", "a/gone.h": "no" })[header] ?? "maybe",
};
const codeOf = (text) => new CodeFile(new SourceFile("a.c", "a.c", Buffer.from(text)));

test.for([
  ["TWO >= 2 && TWO * 100 + 5 < 0x100L", "yes"],
  ["1 + 2 * 3 == 7 && 8 - 4 - 2 == 2 && 010 == 8", "yes"],
  ["defined TWO and not defined(NONE)", "yes"],
  ["NONE", "no"],
  ["OTHER", "maybe"],
  ["OTHER > 1", "maybe"],
  ["!OTHER(1, (2))", "maybe"],
  ["OTHER || TWO", "yes"],
  ["(OTHER & 1) && NONE", "no"],
  ['__has_include("a/gone.h")', "no"],
  ["__has_include(<here.h>)", "yes"],
  ["LOOP", "maybe"],
  ["1 ? 0 : 1", "maybe"],
  ["(".repeat(5_000), "maybe"],
  ["", "maybe"],
])("condition %# is decided", ([condition, truth]) => {
  expect(decide(condition, SURROUNDINGS)).toBe(truth);
});

test.for([
  ["#ifdef NONE\n#elif TWO\n@\n#endif", "yes"],
  ["#if OTHER\n#elif TWO\n#else\n@\n#endif", "no"],
  ["#if 0\n#endif\n@", "yes"],
  ["/*\n#if 0\n*/\n@", "yes"],
  ["#if TWO && \\\r\n NONE // why\r\n@\r\n#endif", "no"],
  ['#if __has_include("a/gone.h")\n@\n#endif', "no"],
  ["#ifndef A_H\n#define A_H\n@\n#endif", "yes"],
  ["#ifndef FAST\n#define FAST 0\n#endif\n#if FAST\n@\n#endif", "maybe"],
  ["#define AT_LEAST(n) (TWO >= (n))\n#if AT_LEAST(1 + 2)\n@\n#endif", "no"],
  ["#if OTHER\n#undef TWO\n#endif\n#ifdef TWO\n@\n#endif", "maybe"],
  ['#include "own.h"\n#if IS_NEW\n@\n#endif', "yes"],
])("%j is followed", ([text, truth]) => {
  const own = codeOf('#include "own.h"\n#if TWO\n#define IS_NEW 1\n#else\n#define IS_NEW 0\n#endif\n');
  expect(preprocessor(SURROUNDINGS, () => own)(codeOf(text)).inForceAt(text.indexOf("@"))).toBe(truth);
});
