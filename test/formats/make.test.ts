import { expect, test } from "vitest";
import { readMakefile } from "../../src/formats/make/read.js";
import { ifKnown } from "../../src/formats/unknown.js";
import { tempDir } from "../support/files.js";
import { filesOf, times } from "../support/memory-files.js";
import { seededRandom } from "../support/random.js";
import { mustRun, run } from "../support/run.js";
import { needs } from "../support/tools.js";

const read = (Makefile, others = {}, environment = {}) => readMakefile(filesOf({ Makefile, ...others }), environment);

/** A variable refers only to earlier ones, as Make refuses a cycle. With `opaque`, some parts need Make to tell. */
function randomMakefile({ below, pick }, names, opaque) {
  const word = () => pick(["a", "b", "a b", "dir/a.c", "", "a\\#b", "$$a", "a \\\n   b"]);
  const value = (limit) => {
    if (limit === 0 || below(2)) return opaque && below(8) === 0 ? "$(subst x,a,x)" : word();
    const name = names[below(limit)];
    return pick([`$(${name})`, `\${${name}}b`, `$(${pick(["strip", "dir", "firstword", "lastword"])} $(${name}))`]);
  };
  const condition = () => {
    const [left, right] = [`$(${pick(names)})`, value(names.length)];
    const comparison = pick([`(${left},${right})`, `(${left} , ${right})`, `"${left}" '${right}'`]);
    return below(3) ? `${pick(["ifeq", "ifneq"])} ${comparison}` : `${pick(["ifdef", "ifndef"])} ${pick(names)}`;
  };
  const block = (depth) => times(1 + below(3), () => statement(depth)).join("");
  const statement = (depth) => {
    if (depth < 3 && below(3) === 0) {
      const others = times(below(2), () => `else ${condition()}\n${block(depth + 1)}`).join("");
      return `${condition()}\n${block(depth + 1)}${others}${below(2) ? `else\n${block(depth + 1)}` : ""}endif # end\n`;
    }
    const index = below(names.length);
    if (opaque && below(20) === 0) return `define ${names[index]}\nb\nendef\n`;
    const start = pick(["", "", "", "  ", "\t", "export ", "override "]);
    const operator = pick([" = ", "=", " := ", " ?= ", " += ", " ::= "]);
    return `${start}${names[index]}${operator}${value(index)}${pick(["", "", " ", " # note", "\r"])}\n`;
  };
  return names.map((name) => `${name} ${pick(["=", ":="])} ${word()}\n`).join("") + block(0) + block(0);
}

test.for([
  ["plain", false, 1],
  ["partly opaque", true, 0.6],
])("in %s makefiles, each value that is read is GNU Make's", ([, opaque, leastShare], context) => {
  needs(context, "make");
  const random = seededRandom(7);
  const cases = times(500, (number) => {
    const names = times(4, (index) => `V${number}_${index}`);
    return { names, text: randomMakefile(random, names, opaque) };
  });
  const shown = cases.map(({ names, text }) => text + names.map((name) => `$(info [$(${name})])\n`).join(""));
  const real = mustRun("make", ["-s"], { cwd: tempDir({ Makefile: `${shown.join("")}all: ;\n` }) }).split("\n");

  let compared = 0;
  for (const [number, { names, text }] of cases.entries()) {
    const { variables, refusal } = read(text);
    expect(refusal, text).toBeUndefined();
    for (const [index, name] of names.entries()) {
      const value = ifKnown(variables.value(name));
      if (value === undefined) continue;
      expect(`[${value}]`, `${name} in\n${text}`).toBe(real[number * names.length + index]);
      compared++;
    }
  }
  expect(compared / (cases.length * 4)).toBeGreaterThanOrEqual(leastShare);
});

test.for([
  "all:\n    echo spaces\n",
  "all:\n\techo tab \\\n    continued\n",
  "all:\n\techo even \\\\\nstray\n",
  "ifeq(a,b)\nendif\n",
  "ifeq (a,b)\nA = 1\n",
  "A = 1\nendif\n",
  "else\n",
  "ifeq (a,b)\nstray words\nendif\n",
  "define A\nstray\ndefine B\nendef\nendif\nendef\n",
  "A = words\n$(A)\n",
  "A =\n$(A)\n",
  "A = b: c\n$(A)\n",
  "export\nunexport A B\nvpath %.c src\n-include none.mk\nundefine A\n",
  "$(info a)\n$(if ,a,)\n",
  "ifdef = 1\nelse_too = 2\n",
  "$(subst a,b,a c) = 1\n",
  ".RECIPEPREFIX = >\nall:\n>echo a\n",
  "# a comment \\\nstill one\n",
  "all:\nifeq (a,a)\n\techo a\nelse\n\techo b\nendif\n",
])("%j is refused just when GNU Make refuses it", (text, context) => {
  needs(context, "make");
  const { status } = run("make", ["-n", "probe"], { cwd: tempDir({ Makefile: `${text}probe: ;\n` }) });
  expect(read(text).refusal !== undefined).toBe(status !== 0);
});

test("the environment wins over ?= alone", () => {
  const { variables } = read("A ?= file\nB = file\nC += file\n", {}, { A: "given", B: "given", C: "given" });
  expect(["A", "B", "C"].map((name) => variables.value(name))).toEqual(["given", "file", "given file"]);
});

test("a value that depends on the machine or on the target is unknown", () => {
  const { variables } = read("A = 1\nB = 1\nC = 1\nifeq ($(OS),Windows_NT)\nA = 2\nB = 1\nendif\nrelease: C = 2\n");
  expect(["A", "B", "C"].map((name) => ifKnown(variables.value(name)))).toEqual([undefined, "1", undefined]);
});

test("included files are followed once, and one that cannot be read leaves the reading incomplete", () => {
  const makefile = read("A = 1\ninclude mk/a.mk\n", { "mk/a.mk": "A += 2\n" });
  expect([makefile.variables.value("A"), makefile.incomplete]).toEqual(["1 2", false]);
  expect(read("include Makefile\n").incomplete).toBe(true);
  expect(read("include $(shell echo a.mk)\n").incomplete).toBe(true);
});

test("a target runs its prerequisites, a nested make and its last recipe", () => {
  const text = "release: a\n\t$(MAKE) b\na b c:\n\tfirst\na:\n\tsecond $(FLAG)\nc:\n\tunused\nFLAG = -x\n";
  expect(read(text).commandsOf("release")).toEqual(["\tmake b", "\tsecond -x", "\tfirst"]);
});
