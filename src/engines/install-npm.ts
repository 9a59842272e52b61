import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../support/errors.js";
import { type Host, host } from "../support/host.js";
import { runInstaller } from "../support/installer.js";
import { refuseUnreachable } from "./unreachable.js";

export const NODE_API = "@duckdb/node-api";

export type NpmOutcome = "installed" | "no npm" | "not offered";

const FLAGS = ["--global=false", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund", "--json"];
/** By itself npm waits 70 seconds before it gives up. */
const SHORT_RETRIES = ["--fetch-retry-mintimeout=500", "--fetch-retry-maxtimeout=1000"];

/** A `.cmd` file needs a shell, so the script behind it is started instead. */
export function npmCommand(): [program: string, ...args: string[]] {
  const script = host.npmScripts(dirname(process.execPath)).find((path) => existsSync(path));
  return script ? [process.execPath, script] : ["npm"];
}

/** The path of DuckDB's library within a folder that npm installed into. */
export function findNpmLibrary(dir: string, { sharedLibraries }: Host): string | undefined {
  const scope = join("node_modules", "@duckdb");
  // Older npm installs the musl binding beside the glibc one, which sorts first.
  const packages = readdirSync(join(dir, scope)).sort();
  return packages
    .flatMap((name) => sharedLibraries("duckdb").map((library) => join(scope, name, library)))
    .find((path) => existsSync(join(dir, path)));
}

function summaryOf(stdout: string, stderr: string): string {
  try {
    return (JSON.parse(stdout) as { error: { summary: string } }).error.summary.replace(/\n.*/s, "");
  } catch {
    return stderr.trim().split(/\r?\n/).slice(0, 3).join(" ");
  }
}

/** It throws `IndexUnreachable`, or another `UserError`, when npm fails for any other reason than those it gives. */
function tryToInstall(dir: string, name: string, versions: string): NpmOutcome {
  writeFileSync(join(dir, "package.json"), JSON.stringify({ private: true, dependencies: { [name]: versions } }));
  const [program, ...script] = npmCommand();
  const args = [...script, "install", "--prefix", dir, ...FLAGS, ...SHORT_RETRIES];
  const { ok, missing, stdout, stderr } = runInstaller(program, args, { cwd: dir });
  if (ok) return "installed";
  if (missing) return "no npm";
  if (/\bETARGET\b/.test(stdout + stderr)) return "not offered";
  refuseUnreachable("npm", name, stdout + stderr);
  throw new UserError(
    `npm could not install ${name}: ${summaryOf(stdout, stderr)}`,
    "Check the settings that `npm config list` shows, then try again.",
  );
}

/** For a package that nothing else can stand in for. */
export function npmInstall(dir: string, name: string, version: string): void {
  const outcome = tryToInstall(dir, name, version);
  if (outcome === "installed") return;
  throw outcome === "no npm"
    ? new UserError(`${name} comes from npm, which is not on the PATH.`, host.installHelp("npm"))
    : new UserError(`npm does not offer ${name} ${version}.`, "Check `npm config get registry`.");
}

/** The package's versions are DuckDB's, with a revision: 1.5.6-r.1. */
export const installFromNpm = (release: string, dir: string): NpmOutcome =>
  tryToInstall(dir, NODE_API, `>=${release.slice(1)}-r.0 <=${release.slice(1)}`);
