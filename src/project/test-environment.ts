import { resolve } from "node:path";
import { readMakefile } from "../formats/make/read.js";
import { isKnown } from "../formats/unknown.js";
import { ROOT_DIR } from "../tree/paths.js";
import type { Project } from "./project.js";

export interface TestEnvironment {
  variables: Record<string, string>;
  /** Those whose value only running `make` would tell. */
  unknown: string[];
}

/** Make sets these itself, whatever the environment says. */
const NOT_INHERITED = /^(?:PWD|CURDIR|MAKE\w*|SHELL)$/;

/** What the Makefile exports to the tests of `make test`, when started in our own environment. */
export function testEnvironment({ files, name }: Project): TestEnvironment {
  const given = Object.entries({ ...process.env, EXTENSION_NAME: name }).flatMap(([key, value]) =>
    value === undefined || NOT_INHERITED.test(key) ? [] : [[key, value.replaceAll("$", "$$$$")] as const],
  );
  const exported = [...(readMakefile(files, Object.fromEntries(given))?.exportedTo("test") ?? [])];
  const root = resolve(files.shownRoot);
  const known = exported.filter(([, value]) => isKnown(value));
  return {
    variables: Object.fromEntries(known.map(([key, value]) => [key, value.replaceAll(ROOT_DIR, () => root)])),
    unknown: exported.filter(([, value]) => !isKnown(value)).map(([key]) => key),
  };
}
