import { expect, test } from "vitest";
import { callsOf, readCmake } from "../../src/formats/cmake/script.js";
import { isKnown } from "../../src/formats/unknown.js";
import { tempDir } from "../support/files.js";
import { filesOf, times } from "../support/memory-files.js";
import { seededRandom } from "../support/random.js";
import { mustRun } from "../support/run.js";
import { needs } from "../support/tools.js";

/** Prints the arguments that it is called with, empty ones too. */
const SHOW = `cmake_minimum_required(VERSION 3.15)
function(show)
  set(line "")
  math(EXPR last "\${ARGC} - 1")
  foreach(index RANGE \${last})
    string(APPEND line "<\${ARGV\${index}}>")
  endforeach()
  message(STATUS "\${line}")
endfunction()
`;

function shownByCmake(texts) {
  const cwd = tempDir({ ...texts, "run.cmake": `${SHOW}include(CMakeLists.txt)\n` });
  return mustRun("cmake", ["-P", "run.cmake"], { cwd }).match(/(?<=^-- ).*/gm);
}

function shownByUs(texts) {
  const files = filesOf(texts);
  return callsOf(readCmake(files, files.get("CMakeLists.txt")), "show").map(({ args, maybe }) => ({
    id: `<${args[0].text}>`,
    line: args.map(({ text }) => `<${text}>`).join(""),
    maybe,
  }));
}

test("arguments are split and expanded as CMake does it", (context) => {
  needs(context, "cmake");
  const texts = {
    "CMakeLists.txt": `
      set(LIST a "b c" d)
      set(EMPTY "")
      SHOW (plain \${LIST} "\${LIST}" \${EMPTY} "\${EMPTY}" x;y)
      show(brackets [[\${LIST} ) "]] [=[a]]b]=] "#(")
      show(comments a # show(line)
        #[[ show(block) ]] b#[==[ ]] ]==]
      )
      show(legacy -DNAME="a b" c)
      #[[
      show(hidden)
      ]]
      include(more/other.cmake)
      show(included \${FROM_INCLUDE})
      function(own LIST)
        set(EMPTY changed)
      endfunction()
      own(x)
      show(nested (a (b)) c)
      show(function \${LIST} "\${EMPTY}")`,
    "more/other.cmake": "set(FROM_INCLUDE ${LIST}_too)",
  };
  expect(shownByUs(texts).map(({ line }) => line)).toEqual(shownByCmake(texts));
});

function randomScript({ below, pick }, id) {
  const names = times(3, (index) => `V${id}_${index}`);
  const value = () => pick(["a", "b", "ON", "OFF", '""', "a b", `\${${pick(names)}}`, `"\${${pick(names)}}x"`]);
  const condition = () => times(below(4), () => `${single()} ${pick(["AND", "OR"])} `).join("") + single();
  const single = () =>
    pick(["", "NOT "]) +
    pick([
      `(${pick(names)} OR NOT ${pick(names)})`,
      `${pick(names)} MATCHES "^(a|OFF)$"`,
      pick(names),
      `DEFINED ${pick(names)}`,
      `${pick(names)} STREQUAL "a"`,
      `"\${${pick(names)}}" STREQUAL "b"`,
      "0",
      "UNIX",
    ]);
  let shows = 0;
  const block = (depth) => times(1 + below(3), () => statement(depth)).join("");
  const statement = (depth) => {
    const kind = below(depth < 2 ? 10 : 7);
    if (kind < 3) return `set(${pick(names)} ${value()})\n`;
    if (kind < 6) return `show(${id}_${shows++} "\${${pick(names)}}")\n`;
    if (kind < 7)
      return `${pick(["list(APPEND @ c)", "list(REMOVE_ITEM @ a)", "unset(@)"]).replace("@", pick(names))}\n`;
    const inner = () => block(depth + 1);
    return `if(${condition()})\n${inner()}${pick(["", `elseif(${condition()})\n${inner()}`])}${pick(["", `else()\n${inner()}`])}endif()\n`;
  };
  return names.map((name) => `set(${name} ${pick(["a", "b", "OFF"])})\n`).join("") + block(0) + block(0);
}

test("what is read as certain runs in CMake with those values, and nothing that runs is dropped", (context) => {
  needs(context, "cmake");
  const random = seededRandom(11);
  const texts = { "CMakeLists.txt": times(400, (id) => randomScript(random, id)).join("") };
  const real = new Map(shownByCmake(texts).map((line) => [/^<\w+>/.exec(line)[0], line]));
  const ours = shownByUs(texts);

  const ids = new Set(ours.map(({ id }) => id));
  expect([...real.keys()].filter((id) => !ids.has(id))).toEqual([]);
  expect(ours.filter(({ id, maybe }) => !maybe && !real.has(id))).toEqual([]);
  const comparable = ours.filter(({ id, line }) => real.has(id) && isKnown(line));
  expect(comparable.map(({ line }) => line)).toEqual(comparable.map(({ id }) => real.get(id)));
  expect(comparable.length / real.size).toBeGreaterThan(0.6);
});

test("a subfolder has its own variables, and hands one up with PARENT_SCOPE", () => {
  const lines = shownByUs({
    "CMakeLists.txt": "set(A top)\nset(B top)\nadd_subdirectory(sub)\nshow(${A} ${B})",
    "sub/CMakeLists.txt": "set(A sub)\nset(B sub PARENT_SCOPE)\nshow(${A} ${B})",
  });
  expect(lines.map(({ line }) => line)).toEqual(["<sub><top>", "<top><sub>"]);
});

test.for([
  "if(WIN32)\nset(FLAG ON)\nendif()",
  "if(WIN32)\nset(OTHER ON)\nendif()\nset(FLAG ${OTHER})",
  'set(FLAG ON CACHE BOOL "")',
  "set(FLAG ON)\ncheck_something(FLAG)",
])("after %j, either branch may run", (before) => {
  const shown = shownByUs({ "CMakeLists.txt": `${before}\nif(FLAG)\nshow(a)\nelse()\nshow(b)\nendif()` });
  expect(shown.map(({ maybe }) => maybe)).toEqual([true, true]);
});
