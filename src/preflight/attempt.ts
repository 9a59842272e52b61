import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Inspection, inspectExtension, lastingFindings } from "../binary/inspect.js";
import { hostPlatform } from "../binary/platform.js";
import { type Built, compileProject } from "../compile/build.js";
import { BuildFailed } from "../compile/job.js";
import { standsInFor } from "../compile/ports/machine.js";
import { NEWEST_LINE } from "../ecosystem/releases.js";
import { CacheUnwritable } from "../engines/cache.js";
import { ensureHeaders, HeadersUnavailable } from "../engines/headers.js";
import { missingWasmImports } from "../engines/wasm-imports.js";
import { type Verdict, WARNING } from "../report/platform-rows.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { inWorkTree } from "./authors-view.js";
import { firstLine, verdictOnBuild } from "./build-verdict.js";
import { runTests } from "./run-tests.js";
import type { Stage } from "./stage.js";

const MAX_NAMED_IMPORTS = 8;

/** Anything else is a fault of duckext's, or stops every row alike. */
const isLack = (error: unknown): error is UserError =>
  error instanceof UserError && !(error instanceof CacheUnwritable);

const failed = (message: string, cure: string): Verdict => ({ status: "failed", notes: [], error: { message, cure } });

/** The registry moves this submodule to the release that it builds, whatever the commit pins. */
export const duckdbSubmodule = ({ root }: { root: string }): string => join(root, "duckdb");

async function build(stage: Stage, platform: string, duckdb: string, output: (text: string) => void): Promise<Built> {
  const { project, rehearsal, cancel } = stage;
  // The builds' own lines of progress would say the same at every row.
  const log = (line: string): void => void (/^(?:Configuring|Linked to)/.test(line) || stage.log(line));
  const link = stage.linksDuckdb ? duckdbSubmodule(project) : undefined;
  try {
    if (link) {
      rmSync(link, { recursive: true, force: true });
      symlinkSync(ensureHeaders(duckdb, log), link, "junction");
    }
    return await compileProject({ project, platform, duckdb, rehearsal, thorough: true, log, output, cancel });
  } catch (error) {
    if (!(error instanceof HeadersUnavailable)) throw error;
    throw new UserError(`It cannot be compiled, as ${error.message}.`, "Install cargo or pip, and check the network.");
  } finally {
    if (link) rmSync(link, { force: true, recursive: true });
  }
}

async function checkWasm(stage: Stage, path: string, platform: string): Promise<Verdict> {
  const missing = missingWasmImports(path, platform, undefined, stage.log);
  if (missing.length > 0) {
    return failed(
      `DuckDB-Wasm does not supply ${missing.slice(0, MAX_NAMED_IMPORTS).map(quote).join(", ")}, so the extension would die at the first call.`,
      "Compile the code that defines it into the extension's own archive, or do without it on wasm.",
    );
  }
  // Only a binary for the stable C API loads in the DuckDB-Wasm of another release.
  const runs = platform === "wasm_eh" && inspectExtension(path).footer.abiType === "C_STRUCT";
  return runs ? runTests(stage, path, undefined) : { status: "linked", notes: [] };
}

async function runBinary(stage: Stage, path: string, platform: string, release?: string): Promise<Verdict> {
  try {
    if (platform === hostPlatform()) return await runTests(stage, path, release);
    return platform.startsWith("wasm") ? await checkWasm(stage, path, platform) : { status: "linked", notes: [] };
  } catch (error) {
    if (!isLack(error)) throw error;
    return { status: "linked", notes: [], reason: `It was not run. ${firstLine(error.message)}`, help: error.help };
  }
}

/** The registry's ports are static, so its file needs no shared library for one that stood in here. */
function isOfStandIns({ rule, message }: Inspection["findings"][number], standIns: readonly string[]): boolean {
  const libraries = Array.from(message.matchAll(/`(.+?)`/g), ([, name = ""]) => name);
  return rule === "binary/needs-library" && libraries.every((name) => standsInFor(standIns, name));
}

async function checkBinary(
  stage: Stage,
  { path, standIns = [] }: Built & { path: string },
  platform: string,
  releases: readonly string[],
): Promise<Verdict> {
  const findings = releases.flatMap((release) => lastingFindings(path, release));
  const fault = findings.find(({ severity }) => severity === "error");
  const verdict = fault ? failed(fault.message, fault.help) : await runBinary(stage, path, platform, releases[0]);
  const warnings = findings
    .filter((finding) => finding.severity === "warning" && !isOfStandIns(finding, standIns))
    .map(({ message, help }) => inWorkTree(stage, `${WARNING}${message} ${help ?? ""}`.trim()));
  return { ...verdict, notes: [...verdict.notes, ...new Set(warnings)] };
}

/** Builds one platform for releases that one binary serves, and takes it as far as this machine can. */
export async function attempt(stage: Stage, platform: string, releases: readonly string[]): Promise<Verdict> {
  const [release = NEWEST_LINE.duckdb] = releases;
  let printed = "";
  try {
    const { path, caveats, standIns } = await build(stage, platform, release, (text) => (printed += text));
    const verdict: Verdict = path
      ? await checkBinary(stage, { path, caveats, standIns }, platform, releases)
      : { status: "compiled", notes: [] };
    return { ...verdict, notes: [...verdict.notes, ...caveats] };
  } catch (error) {
    stage.cancel.throwIfAborted();
    if (!isLack(error)) throw error;
    if (!(error instanceof BuildFailed)) return verdictOnBuild(stage, error);
    const log = join(stage.rehearsal.buildDir, `${platform}-${release}.log`);
    mkdirSync(stage.rehearsal.buildDir, { recursive: true });
    writeFileSync(log, inWorkTree(stage, `${printed}${error.message}\n`));
    return { ...verdictOnBuild(stage, error), log };
  }
}
