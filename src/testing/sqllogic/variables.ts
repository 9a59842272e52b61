import { randomUUID } from "node:crypto";
import type { Condition } from "./records.js";

export type Variables = ReadonlyMap<string, string>;

const PLACEHOLDER = /\$?\{([^{}\s]+)\}|__(TEST_DIR|WORKING_DIRECTORY|BUILD_DIRECTORY)__/g;

/** The names that every test may use. Paths have forward slashes, which DuckDB takes on all platforms. */
export function builtInVariables(places: {
  testName: string;
  scratchDir: string;
  projectDir: string;
  buildDir: string;
}): Map<string, string> {
  const slashed = (path: string): string => (process.platform === "win32" ? path.replaceAll("\\", "/") : path);
  const scratch = slashed(places.scratchDir);
  const project = slashed(places.projectDir);
  const build = slashed(places.buildDir);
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

/** Fills in `${name}`, `{name}` and `__TEST_DIR__`. Braces around anything else are SQL, and stay. */
export function substitute(text: string, ...scopes: Variables[]): string {
  return text.replace(PLACEHOLDER, (whole, braced: string | undefined, underscored: string | undefined) => {
    const name = braced ?? underscored ?? "";
    return scopes.find((scope) => scope.has(name))?.get(name) ?? (name === "UUID" ? randomUUID() : whole);
  });
}

/** The first variable that is written as `{name}`. */
export function bareNameIn(text: string, ...scopes: Variables[]): string | undefined {
  const names = [...text.matchAll(PLACEHOLDER)].filter(([whole]) => whole.startsWith("{")).map(([, name = ""]) => name);
  return names.find((name) => scopes.some((scope) => scope.has(name)));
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
