import { expect, test } from "vitest";
import { hasTrait, macrosOn } from "../../src/ecosystem/traits.js";
import { C_GAPS, HEADER_GAPS } from "../../src/ecosystem/unportable.js";
import { mustRun, run } from "../support/run.js";
import { needs } from "../support/tools.js";

const MINGW = "x86_64-w64-mingw32-g++";
const PLATFORM = "windows_amd64_mingw";

const namesOf = (gaps) => gaps.flatMap(({ names }) => names.split(/\s+/).map((item) => item.split("=")[0]));
const lackingOnMingw = ({ on, varies }) => hasTrait(PLATFORM, on) && !varies;

test("MinGW lacks the headers that the table says, and has the others", (context) => {
  needs(context, MINGW);
  const input = namesOf(HEADER_GAPS).map((header) => `#if !__has_include(<${header}>)\n"${header}"\n#endif\n`);
  const lacking = mustRun(MINGW, ["-E", "-P", "-xc++", "-"], { input: input.join("") }).match(/[^"\s]+/g);
  expect(lacking).toEqual(namesOf(HEADER_GAPS.filter(lackingOnMingw)));
});

test("MinGW lacks the functions that the table says, with every extension on", (context) => {
  needs(context, MINGW);
  const names = namesOf(C_GAPS.filter(lackingOnMingw));
  const headers = ["stdio", "stdlib", "string", "time", "unistd", "sys/stat", "signal", "fcntl", "malloc"];
  const input = [
    ...headers.map((name) => `#include <${name}.h>`),
    ...names.map((name) => `auto has_${name} = &${name};`),
  ];
  const { stderr } = run(MINGW, ["-D_GNU_SOURCE", "-fsyntax-only", "-xc++", "-"], {
    input: input.join("\n"),
    env: { LC_ALL: "C" },
  });
  expect(stderr.match(/(?<=error: ')\w+/g)).toEqual(names);
});

test.for([
  [PLATFORM, MINGW, []],
  ["osx_arm64", "clang", ["--target=arm64-apple-macos"]],
  ["osx_amd64", "clang", ["--target=x86_64-apple-macos"]],
])("the macros of %s are those of its compiler", ([platform, compiler, flags], context) => {
  needs(context, compiler);
  const defined = mustRun(compiler, [...flags, "-dM", "-E", "-xc++", "-"], { input: "" });
  // MinGW's headers define `_M_X64`, not its compiler.
  const comparable = [...macrosOn(platform)].filter(([name]) => platform !== PLATFORM || !name.startsWith("_M_"));
  expect(comparable.filter(([name, isDefined]) => defined.includes(`#define ${name} `) !== isDefined)).toEqual([]);
});
