import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { once } from "../../src/support/once.js";
import { tempDir, writeFiles } from "./files.js";
import { createDuckdbExt } from "./run.js";
import { needs } from "./tools.js";

export const C_TOOLS = ["cc", "cmake", "cargo", "python"];

export function generate(template, starters) {
  const dir = join(tempDir(), "it's a probe");
  const flags = "--name probe --maintainer example --github example/probe --yes --no-git".split(" ");
  expect(createDuckdbExt([dir, "--template", template, "--with", starters, ...flags]).status).toBe(0);
  return dir;
}

export const rowOf = (stdout, release) =>
  stdout
    .match(new RegExp(`^${release} .*`, "m"))?.[0]
    .split(/ +/)
    .slice(2)
    .join(" ");

export function expectRun(result, status, ...texts) {
  expect(result.status, result.stdout + result.stderr).toBe(status);
  for (const text of texts) expect(result.stdout).toContain(text);
}

const MISBEHAVE = `
  if (name_size == 5 && !memcmp(name, "crash", 5)) *(volatile int *)0 = 1;
  if (name_size == 4 && !memcmp(name, "spin", 4)) {
    fclose(fopen("spinning", "w"));
    for (volatile int forever = 1; forever;) {}
  }
  if (name_size == 5 && !memcmp(name, "panic", 5)) {
    fputs("thread 'main' panicked at src/lib.rs:1:1:\\non purpose\\n", stderr);
    for (int frame = 0; frame < 300; frame++) fprintf(stderr, "  %d: a frame of the stack\\n", frame);
    abort();
  }
  static int greeted, rotten;
  if (rotten) abort();
  rotten = name_size == 3 && !memcmp(name, "rot", 3);
  if (name_size == 4 && !memcmp(name, "once", 4) && greeted++) name = "more";
  const size_t size =`;

const GREET_NAME = 'getenv("GREET_NAME") ? getenv("GREET_NAME") : NAME';

const AT_EXIT = `
__attribute__((destructor)) static void tidy(void) { if (getenv("AT_EXIT")) *(volatile int *)0 = 1; }
`;

export const greets = (name, expected = `Hello, ${name}!`) =>
  `require probe\n\nquery T\nSELECT probe_greet('${name}')\n----\n${expected}\n`;

/**
 * A C project whose function misbehaves on request. Its entry point runs the SQL in ON_LOAD, GREET_NAME renames the
 * function, and with AT_EXIT it crashes as the process ends.
 */
const faultyProject = once(() => {
  const dir = generate("c", "scalar");
  const edit = (file, change) => {
    const text = change(readFileSync(join(dir, file), "utf8"));
    writeFiles(dir, { [file]: `#include <stdio.h>\n#include <stdlib.h>\n${text}` });
  };
  edit("src/scalar_greet.c", (text) =>
    text.replace("const size_t size =", MISBEHAVE).replace(/set_name\((\w+), NAME\)/g, `set_name($1, ${GREET_NAME})`),
  );
  const onLoad = `bool loaded = !getenv("ON_LOAD") || duckdb_query(connection, getenv("ON_LOAD"), NULL) == DuckDBSuccess ||
       fail_load(&loader, "ON_LOAD failed");`;
  edit("src/extension.c", (text) => text.replace("bool loaded = true;", onLoad) + AT_EXIT);
  return dir;
});

export function projectWith(context, files, helloWorld = "SELECT 1") {
  needs(context, ...C_TOOLS);
  const dir = faultyProject();
  for (const path of ["test", "docs", "spinning"]) rmSync(join(dir, path), { recursive: true, force: true });
  const descriptor = `extension:\n  name: probe\ndocs:\n  hello_world: ${JSON.stringify(helloWorld)}\n`;
  return writeFiles(dir, { "description.yml": descriptor, ...files });
}

export const GOOD = { "test/good.test": greets("you") };
