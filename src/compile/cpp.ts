import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { hostPlatform } from "../binary/platform.js";
import { CacheUnwritable } from "../engines/cache.js";
import type { Engine } from "../engines/engine.js";
import { ensureEngine } from "../engines/ensure.js";
import { ensureHeaders, HeadersUnavailable } from "../engines/headers.js";
import { UserError } from "../support/errors.js";
import { packageRoot } from "../support/package-info.js";
import { CMakeFolder, includeFolders } from "./cmake.js";
import { environmentOf, type Target } from "./cross/targets.js";
import { toolchainFor } from "./cross/toolchain.js";
import { BuildFailed, type BuildJob, type Compiler, Inconclusive, NeedsMake } from "./job.js";
import { makeFlags } from "./make-flags.js";
import { planPrecompiledHeader } from "./precompiled.js";
import type { StepResult } from "./run-step.js";

/** CMake's words for a project that reaches into DuckDB's build for more than the stand-in has. */
const BEYOND_THE_STAND_IN = /Unknown CMake command\s+"(?:duckdb_|build_|link_|add_third_party|add_library_unity)\w*"/;

function linkableEngine({ stamp, log }: BuildJob): Engine {
  const release = stamp.duckdbVersion;
  if (process.platform === "win32") throw new NeedsMake("DuckDB's prebuilt library cannot be linked to on Windows");
  let engine: Engine;
  try {
    engine = ensureEngine(release, log);
  } catch (error) {
    if (!(error instanceof UserError) || error instanceof CacheUnwritable) throw error;
    throw new NeedsMake(`there is no prebuilt library: ${error.message.replace(/\.$/, "")}`);
  }
  if (engine.source === "npm" || process.platform === "linux") return engine;
  throw new NeedsMake(`DuckDB ${release} is prebuilt only as a Python module, which only Linux can link to`);
}

function headersFor({ stamp, log }: BuildJob): string {
  try {
    return ensureHeaders(stamp.duckdbVersion, log);
  } catch (error) {
    throw error instanceof HeadersUnavailable ? new NeedsMake(error.message) : error;
  }
}

/** There is no DuckDB to link to for another platform, so optimising the code would be time lost. */
const compileOnly = (target: Target): Record<string, string | undefined> => ({
  ...environmentOf(target),
  DUCKEXT_COMPILE_ONLY: "ON",
  CMAKE_CXX_FLAGS_RELEASE: "-O0",
  CMAKE_C_FLAGS_RELEASE: "-O0",
  WASM_LOADABLE_EXTENSIONS: target.system === "wasm" ? "1" : undefined,
});

async function configure(folder: CMakeFolder): Promise<void> {
  try {
    await folder.configure();
  } catch (error) {
    const unknown = error instanceof BuildFailed && BEYOND_THE_STAND_IN.exec(error.message);
    if (!unknown) throw error;
    throw new NeedsMake(`the project uses more of DuckDB's own build (${unknown[0].replace(/\s+/g, " ")})`);
  }
}

type Explain = (result: StepResult) => BuildFailed;

/** The registry builds the project's own tests and tools too. Without all of DuckDB, only a compile error counts. */
async function compileOtherTargets(folder: CMakeFolder, explain: Explain): Promise<void> {
  const result = await folder.compile();
  const failure = result.ok ? undefined : explain(result);
  if (failure && !(failure instanceof Inconclusive) && failure.errors[0]?.column) throw failure;
}

/** Compiles only the extension, against a prebuilt DuckDB. For another platform it is not linked. */
export const compileCpp: Compiler = (job) => {
  const { project, stamp, profile, target, rehearsal } = job;
  const { name, extensionConfig, root } = project;
  if (!extensionConfig) throw new NeedsMake("only the Makefile can tell which file EXT_CONFIG names");
  const release = stamp.duckdbVersion;
  const platform = target?.platform ?? hostPlatform();
  const [system, machine] = platform.split("_");
  const library = target ? undefined : linkableEngine(job).library;
  const duckdbHeaders = headersFor(job);
  const toolchain = target && toolchainFor(job, target);
  const folder = new CMakeFolder(
    { ...job, duckdbHeaders },
    {
      source: join(packageRoot(), "src", "compile", "prebuilt"),
      variant: release,
      variables: {
        DUCKEXT_NAME: name,
        DUCKEXT_VERSION: stamp.extensionVersion,
        DUCKEXT_CONFIG: resolve(root, extensionConfig),
        DUCKEXT_RELEASE: release.slice(1),
        DUCKEXT_HEADERS: duckdbHeaders,
        DUCKEXT_LIBRARY: library,
        DUCKDB_EXPLICIT_PLATFORM: platform,
        OS_NAME: system === "wasm" ? "linux" : system,
        OS_ARCH: system === "wasm" ? "i386" : machine,
        ...(target && compileOnly(target)),
      },
      flags: makeFlags(job, ["EXT_FLAGS", `EXT_${profile.toUpperCase()}_FLAGS`]),
      toolchain,
    },
  );
  const explain: Explain = (result) => {
    const isDuckdbs = (path: string): boolean =>
      [duckdbHeaders, join(root, "duckdb")].some((dir) => path.startsWith(dir));
    const searched = new Set(folder.compileCommands().flatMap(includeFolders));
    const missesDuckdbSources = [...searched].some((path) => isDuckdbs(resolve(path)) && !existsSync(path));
    const hint = rehearsal ? "" : `It was compiled against DuckDB ${release}; --duckdb chooses another.`;
    return folder.failure(result, { missesDuckdbSources }, hint);
  };
  return async () => {
    await configure(folder);
    // A thorough build is not one of many after small edits, so the header must pay for itself at once.
    if (!rehearsal && !target) planPrecompiledHeader(folder, duckdbHeaders, job.thorough ? 4 : 1);
    const result = await folder.compile(`${name}_loadable_extension`);
    if (!result.ok) throw explain(result);
    if (rehearsal) await compileOtherTargets(folder, explain);
    if (toolchain) return { library: undefined, caveats: toolchain.caveats };
    job.log(`Linked to the cached DuckDB ${release}: this file is for tests on this machine, not for handing on`);
    return { library: folder.library(), caveats: [] };
  };
};
