import { expect, test } from "vitest";
import { withoutCommands } from "../../src/compile/build-output.js";
import { definitions } from "../../src/compile/cmake-arguments.js";
import { targetOf } from "../../src/compile/cross/targets.js";
import { readDiagnostics } from "../../src/compile/diagnostics.js";
import { PLATFORMS } from "../../src/ecosystem/platforms.js";
import { hostOf } from "../../src/support/host.js";
import { tempDir } from "../support/files.js";

const root = tempDir({
  "src/my file.c": "",
  "src/lib.rs": "",
  "CMakeLists.txt": "",
});
const SOURCE = `${root}/src/my file.c`;
const at = (line, column, file = "src/my file.c") => ({ file, line, column });

test.for([
  [
    "GCC",
    `${SOURCE}: In function 'f':\n${SOURCE}:3:7: error: ‘x’ undeclared\n    3 | x;`,
    { ...at(3, 7), message: "'x' undeclared" },
  ],
  ["MSVC", `${SOURCE}(4,2): error C2065: 'x': undeclared`, { ...at(4, 2), message: "C2065: 'x': undeclared" }],
  [
    "rustc",
    "error[E0308]: mismatched types\n --> src/lib.rs:9:5\n  |\nerror: could not compile `a`",
    { ...at(9, 5, "src/lib.rs"), message: "mismatched types" },
  ],
  [
    "CMake",
    "CMake Error at CMakeLists.txt:2 (message):\n  No such\n  luck\n\n",
    { file: "CMakeLists.txt", line: 2, message: "No such luck" },
  ],
  [
    "GNU ld",
    "/usr/bin/ld: a.o: in function `f':\na.c:(.text+0x5): undefined reference to `g'\ncollect2: error: ld returned 1 exit status",
    { message: "undefined reference to `g'" },
  ],
  ["lld", "ld.lld: error: undefined symbol: g\n>>> referenced by a.c", { message: "undefined symbol: g" }],
  [
    "a system header",
    `In file included from ${SOURCE}:2:\n/sdk/x.h:14:2: error: "only x86"`,
    { file: "src/my file.c", line: 2, message: '"only x86"' },
  ],
  [
    "a template",
    `/sdk/x.h: In instantiation of 'f':\n${SOURCE}:8:3:   required from here\n/sdk/x.h:5:1: error: no match`,
    { ...at(8, 3), message: "no match" },
  ],
])("an error of %s is read at the project's own line", ([, printed, expected]) => {
  expect(readDiagnostics(printed.replaceAll("\n", "\r\n"), root)).toMatchObject([expected]);
});

test("warnings are not errors, and an error that two files hit is one", () => {
  const error = `${SOURCE}:1:1: error: no\n`;
  expect(readDiagnostics(`${SOURCE}:2:1: warning: error: hm\n${error}[2/3] Building\n${error}`, root)).toHaveLength(1);
});

test("an error that Clang raises inside the standard library is read where the project uses it", () => {
  const printed = [
    `In file included from ${SOURCE}:2:`,
    "/sdk/deque:250:34: error: invalid application of 'sizeof' to an incomplete type 'Nest'",
    "/sdk/deque:470:7: note: in instantiation of template class 'block_size<Nest>' requested here",
    `In file included from ${SOURCE}:2:`,
    "/sdk/deque:500:1: note: in instantiation of static data member requested here",
    `${SOURCE}:7:19: note: in instantiation of template class 'deque<Nest>' requested here`,
  ];
  expect(readDiagnostics(printed.join("\n"), root)).toMatchObject([at(7, 19)]);
});

test("an error comes first, without the command that Ninja prints before it, however the text is cut", () => {
  const printed =
    "[1/2] Building a.o\n\x1b[31mFAILED: \x1b[0ma.o\ncc -Isrc -O3 -c a.c\na.c:1:1: error: no\nninja: build stopped.\n1";
  for (const size of [1, 7, printed.length]) {
    let shown = "";
    const filter = withoutCommands((text) => (shown += text));
    for (let at = 0; at < printed.length; at += size) filter.write(printed.slice(at, at + size));
    filter.end();
    expect(shown).toBe("[1/2] Building a.o\na.c:1:1: error: no\n1");
  }
});

test("CMake gets no backslash on Windows", () => {
  const variables = { ROOTS: "C:\\a b\\c;D:\\e", NONE: undefined };
  expect(definitions(variables, hostOf("win32"))).toEqual(["-DROOTS=C:/a b/c;D:/e"]);
  expect(definitions(variables, hostOf("linux"))).toEqual([`-DROOTS=${variables.ROOTS}`]);
});

test("every platform has a target, and another name is refused", () => {
  expect(PLATFORMS.map((platform) => targetOf(platform).system)).toEqual(PLATFORMS.map((name) => name.split("_")[0]));
  expect(() => targetOf("constructor")).toThrow("not a platform");
});
