import { join } from "node:path";
import { expect } from "vitest";
import { tempDir } from "./files.js";
import { commitAll, createDuckdbExt, duckext } from "./run.js";

/** A new project named `probe`, committed. */
export function generate(template, ...more) {
  const dir = join(tempDir(), "my probe");
  const flags = "--name probe --maintainer example --github example/probe --yes --no-git".split(" ");
  expect(createDuckdbExt([dir, "--template", template, ...flags, ...more]).status).toBe(0);
  commitAll(dir);
  return dir;
}

/** The JSON of a run, with its rows and their statuses by platform. */
export function preflight(cwd, args = [], env = {}) {
  const result = duckext(["preflight", "--format", "json", ...args], { cwd, env });
  expect(result.stdout, result.stderr).not.toBe("");
  const { rows, ...rest } = JSON.parse(result.stdout);
  const byPlatform = (pick) => Object.fromEntries(rows.map((row) => [row.platform, pick(row)]));
  return { ...rest, ...result, rows: byPlatform((row) => row), statuses: byPlatform((row) => row.status) };
}
