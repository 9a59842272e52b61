import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../support/errors.js";
import { type RunResult, run } from "../support/process.js";

export const NODE_API = "@duckdb/node-api";

const LIBRARY_NAMES = ["libduckdb.so", "libduckdb.dylib", "duckdb.dll"];

function npm(args: readonly string[], cwd: string): RunResult {
  if (process.platform !== "win32") return run("npm", args, { cwd });
  // npm.cmd needs a shell, so start the script behind it.
  const script = join(dirname(process.execPath), "node_modules", "npm", "bin", "npm-cli.js");
  return existsSync(script) ? run(process.execPath, [script, ...args], { cwd }) : run("npm", args, { cwd });
}

function findLibrary(dir: string): string | undefined {
  const scope = join("node_modules", "@duckdb");
  // Older npm installs the musl binding beside the glibc one, which sorts first.
  const packages = readdirSync(join(dir, scope)).sort();
  return packages
    .flatMap((name) => LIBRARY_NAMES.map((library) => join(scope, name, library)))
    .find((path) => existsSync(join(dir, path)));
}

/** Gives false when there is no npm, or it has no such version. */
export function npmInstall(dir: string, name: string, versions: string): boolean {
  writeFileSync(join(dir, "package.json"), JSON.stringify({ private: true, dependencies: { [name]: versions } }));
  const flags = ["--global=false", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund", "--json"];
  const result = npm(["install", "--prefix", dir, ...flags], dir);
  if (result.ok) return true;
  if (result.missing || /\bETARGET\b/.test(result.stdout + result.stderr)) return false;
  throw new UserError(
    `npm could not install ${name}:\n${result.stderr.trim()}`,
    "The first use of a release needs the network. Check the connection and npm's settings, then try again.",
  );
}

/** Gives the library's path within `dir`, or `undefined` when npm has no such release for this platform. */
export function installFromNpm(version: string, dir: string): string | undefined {
  // The package's versions are DuckDB's, with a revision: 1.5.6-r.1.
  return npmInstall(dir, NODE_API, `>=${version}-r.0 <=${version}`) ? findLibrary(dir) : undefined;
}
