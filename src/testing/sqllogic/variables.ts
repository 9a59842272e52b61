import { randomUUID } from "node:crypto";
import { TestFailure } from "../../engines/failure.js";
import { host } from "../../support/host.js";
import type { Condition } from "./records.js";

export type Variables = ReadonlyMap<string, string>;

export interface Placeholder {
  written: string;
  name: string;
}

const MAX_FILLED_MIB = 16;
const PLACEHOLDER = /\$?\{([^{}\s]+)\}|__(TEST_DIR|WORKING_DIRECTORY|BUILD_DIRECTORY)__/g;

/** The names that every test may use. Paths have forward slashes, which DuckDB takes on all platforms. */
export function builtInVariables(places: {
  testName: string;
  testDir: string;
  projectDir: string;
  buildDir: string;
}): Map<string, string> {
  const scratch = host.slashed(places.testDir);
  const project = host.slashed(places.projectDir);
  const build = host.slashed(places.buildDir);
  return new Map(
    Object.entries({
      TEST_DIR: scratch,
      TEMP_DIR: scratch,
      WORKING_DIRECTORY: project,
      WORKING_DIR: project,
      DATA_DIR: `${project}/data`,
      BUILD_DIRECTORY: build,
      BUILD_DIR: build,
      TEST_NAME: places.testName,
      BASE_TEST_NAME: places.testName.replaceAll("/", "_"),
    }),
  );
}

const valueIn = (scopes: readonly Variables[], name: string): string | undefined =>
  scopes.find((scope) => scope.has(name))?.get(name) ?? (name === "UUID" ? randomUUID() : undefined);

/** Fills in `${name}`, `{name}` and `__TEST_DIR__`. Braces around anything else are SQL, and stay. */
export function substitute(text: string, ...scopes: Variables[]): string {
  let filled = 0;
  return text.replace(PLACEHOLDER, (whole, braced: string | undefined, underscored: string | undefined) => {
    const value = valueIn(scopes, braced ?? underscored ?? "") ?? whole;
    filled += value.length;
    if (filled <= MAX_FILLED_MIB * 2 ** 20) return value;
    throw new TestFailure({
      message: `the variables here fill in more than ${MAX_FILLED_MIB} MiB; does one repeat its own value?`,
    });
  });
}

/** Those that `substitute` would fill in. */
export function placeholdersIn(text: string, ...scopes: Variables[]): Placeholder[] {
  return [...text.matchAll(PLACEHOLDER)]
    .map(([written, braced, underscored]) => ({ written, name: braced ?? underscored ?? "" }))
    .filter(({ name }) => valueIn(scopes, name) !== undefined);
}

export function allowsRecord({ runsWhen, variable, comparison, value }: Condition, loop: Variables): boolean {
  const current = loop.get(variable) ?? "";
  const difference = Number(current) - Number(value);
  const holds = {
    "=": current === value,
    "<>": current !== value,
    "<": difference < 0,
    "<=": difference <= 0,
    ">": difference > 0,
    ">=": difference >= 0,
  }[comparison];
  return holds === runsWhen;
}
