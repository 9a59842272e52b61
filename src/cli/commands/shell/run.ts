import { spawn } from "node:child_process";
import { once } from "node:events";
import { basename, resolve } from "node:path";
import { readExtension } from "../../../binary/extension.js";
import { inspectExtension } from "../../../binary/inspect.js";
import { extensionNameOf } from "../../../binary/loader.js";
import { buildProject } from "../../../compile/build.js";
import { BuildFailed } from "../../../compile/job.js";
import { NEWEST_LINE } from "../../../ecosystem/releases.js";
import type { Engine, Log } from "../../../engines/engine.js";
import { ensureEngine } from "../../../engines/ensure.js";
import { ensureNewestEngine } from "../../../engines/newest.js";
import { ensureRealShell } from "../../../engines/real-shell.js";
import { launchFor } from "../../../engines/sanitizers.js";
import type { Launch } from "../../../engines/session.js";
import { symbolSharing } from "../../../engines/share-symbols.js";
import { sqlString } from "../../../engines/sql.js";
import { summarizeProject } from "../../../project/summary.js";
import { describeFindings } from "../../../report/inspection.js";
import { UserError } from "../../../support/errors.js";
import { styleFor } from "../../../support/style.js";
import { printable } from "../../../support/text.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { onlyReleaseOf } from "../../../testing/test-project.js";
import { EXIT, type Streams } from "../../command.js";
import { reportFailure } from "../../failure.js";
import { openPlainPrompt } from "./plain-prompt.js";

interface ShellArgs {
  dir: string;
  command: string[] | undefined;
  duckdb: string | undefined;
  debug: boolean;
  extension: string | undefined;
  descriptor: string | undefined;
}

/** A C++ build that takes DuckDB's code from the cached release, whether it names that library or not. */
function borrowsDuckdb(binary: string): boolean {
  const { library } = readExtension(binary);
  if (library.kind !== "shared") return false;
  return (
    library.needs.some((name) => /duckdb/.test(basename(name))) ||
    !!library.unbound?.some((name) => /N\w?6duckdb/.test(name))
  );
}

/** `exact` is the release that the user or the binary insists on. */
function findRealShell(binary: string, exact: string | undefined, log: Log): string | undefined {
  try {
    if (borrowsDuckdb(binary)) {
      throw new UserError("DuckDB's own shell cannot load a build that is linked to another DuckDB");
    }
    return ensureRealShell((exact ?? NEWEST_LINE.duckdb.replace(/\.\d+$/, "")).slice(1), log);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    log(`Using a plain prompt: ${error.message}`);
    return undefined;
  }
}

function engineFor(exact: string | undefined, log: Log): Engine {
  if (exact) return ensureEngine(exact, log);
  const { engine, passedOver } = ensureNewestEngine(log);
  if (passedOver) log(`This is DuckDB ${engine.release}. ${passedOver.message}`);
  return engine;
}

async function runRealShell(program: string, args: string[], env: NodeJS.ProcessEnv, log: Log): Promise<number> {
  const child = spawn(program, args, { stdio: "inherit", env });
  // The terminal sends Ctrl-C to the shell too, where it only stops a query.
  const [ignore, passOn] = [() => {}, (signal: NodeJS.Signals) => child.kill(signal)];
  process.on("SIGINT", ignore).on("SIGTERM", passOn);
  const [status, signal] = await once(child, "exit").finally(() =>
    process.off("SIGINT", ignore).off("SIGTERM", passOn),
  );
  if (signal === "SIGINT" || signal === "SIGTERM") return EXIT.cancelled;
  if (signal) log(`DuckDB crashed (${signal})`);
  return status === 0 ? EXIT.ok : EXIT.failed;
}

export async function openShell(args: ShellArgs, streams: Streams): Promise<number> {
  const { dir, command, duckdb, debug, extension, descriptor } = args;
  const { stderr } = streams;
  const log: Log = (line) => stderr.write(`${wrap(printable(line), widthOf(stderr))}\n`);
  let path: string;
  let env: NonNullable<Launch["env"]> = {};
  try {
    if (extension === undefined) {
      const project = summarizeProject(dir, { descriptor });
      env = project.testEnvironment().variables;
      path = await buildProject({ project, debug, duckdb, log });
    } else path = resolve(extension);
  } catch (error) {
    if (!(error instanceof BuildFailed)) throw error;
    reportFailure(error, stderr);
    return EXIT.failed;
  }

  const exact = duckdb ?? onlyReleaseOf(path);
  const release = exact ?? NEWEST_LINE.duckdb;
  const { findings, releases } = inspectExtension(path, release);
  if (!releases.every(({ loads }) => loads)) {
    stderr.write(describeFindings(findings, styleFor(stderr)));
    return EXIT.failed;
  }
  if (borrowsDuckdb(path)) env = { ...env, ...symbolSharing("cpp") };
  env = { ...launchFor(path, { cwd: process.cwd(), env }).env };
  const load = `LOAD ${sqlString(path)}`;
  const isTyped = !command && process.stdin.isTTY;
  const program = findRealShell(path, exact, log);
  if (isTyped) log(`Loading ${extensionNameOf(basename(path))}. Ctrl-D leaves.`);
  if (!program) return openPlainPrompt({ engine: engineFor(exact, log), env, load, command, isTyped }, streams);
  const given = command?.flatMap((sql) => ["-c", sql]) ?? [];
  const flags = ["-unsigned", ...(isTyped ? [] : ["-bail"]), "-cmd", load, ...given];
  return runRealShell(program, flags, { ...process.env, ...env }, log);
}
