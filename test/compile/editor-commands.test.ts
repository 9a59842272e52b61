import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeEditorCommands } from "../../src/compile/editor-commands.js";
import { tempDir } from "../support/files.js";

const written = (root) => readFileSync(join(root, "build", "compile_commands.json"), "utf8");

test("our own list is replaced, less the precompiled header", () => {
  const root = tempDir({ "build/keep": "" });
  writeEditorCommands(root, [{ command: "cc -c old.c" }]);
  writeEditorCommands(root, [
    { command: "c++ -x c++-header -include /b/cmake_pch.hxx -c /b/cmake_pch.hxx.cxx" },
    { command: 'c++ -Winvalid-pch -include "/a b/cmake_pch.hxx" -include own.h -c a.cpp' },
  ]);
  expect(JSON.parse(written(root))).toEqual([{ command: "c++ -include own.h -c a.cpp -DDUCKEXT_EDITOR" }]);
});

test("another tool's list is left alone", () => {
  const root = tempDir({ "build/compile_commands.json": "[]" });
  writeEditorCommands(root, [{ command: "cc -c a.c" }]);
  expect(written(root)).toBe("[]");
});
