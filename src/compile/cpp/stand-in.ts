import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { hostPlatform } from "../../binary/platform.js";
import { ensureHeaders, HeadersUnavailable } from "../../engines/headers.js";
import { writeAtomically } from "../../support/atomic-write.js";
import { host } from "../../support/host.js";
import { packageRoot } from "../../support/package-info.js";
import { CMakeFolder } from "../cmake.js";
import { environmentOf } from "../cross/targets.js";
import { type Toolchain, toolchainFor } from "../cross/toolchain.js";
import { type BuildJob, NeedsMake } from "../job.js";
import { makeFlags } from "../make-flags.js";
import { prebuiltLibrary, writeExportList } from "./duckdb-library.js";

export interface Variant {
  /** It has the project's tests and its other extensions, as the registry's build does. */
  whole: boolean;
  /** Code for another platform is never run, so it is compiled unoptimised unless this is set. */
  optimised?: boolean;
}

/** `prebuilt/stand-in.cmake`, which takes the place of DuckDB's own build, set up for one job. */
export interface StandIn {
  duckdbHeaders: string;
  toolchain: Toolchain | undefined;
  links: boolean;
  /** It links to DuckDB's DLL for Windows. */
  isDll: boolean;
  folder(variant: Variant): CMakeFolder;
}

function headersFor({ stamp, log }: BuildJob): string {
  try {
    return ensureHeaders(stamp.duckdbVersion, log);
  } catch (error) {
    if (!(error instanceof HeadersUnavailable)) throw error;
    error.refuseUnreachable();
    throw new NeedsMake(error.message);
  }
}

const ownFile = (name: string): string => join(packageRoot(), "src", "compile", "prebuilt", name);

/** Puts our top-level `CMakeLists.txt` where DuckDB's would be, and gives the folder to configure. */
function sourceFolder(duckdbHeaders: string): string {
  const [original, copy] = [ownFile("CMakeLists.txt"), join(duckdbHeaders, "CMakeLists.txt")];
  const text = readFileSync(original);
  try {
    if (!existsSync(copy) || !readFileSync(copy).equals(text)) writeAtomically(copy, text);
    return duckdbHeaders;
  } catch {
    // A cache that cannot be written still serves every project that does not use CMAKE_SOURCE_DIR.
    return dirname(original);
  }
}

/** Gets DuckDB's library and headers, and the compilers of another platform. */
export function standInFor(job: BuildJob): StandIn {
  const { project, stamp, profile, target, workDir } = job;
  const { name, extensionConfig, root } = project;
  if (!extensionConfig) throw new NeedsMake("only the Makefile can tell which file EXT_CONFIG names");
  const release = stamp.duckdbVersion;
  const platform = target?.platform ?? hostPlatform();
  const [system, machine] = platform.split("_");
  const library = target ? undefined : prebuiltLibrary(job);
  const duckdbHeaders = headersFor(job);
  const toolchain = target && toolchainFor(job, target);
  const links = !toolchain || (toolchain.cppLinkFlags !== undefined && !job.ports?.headersOnly);
  const isDll = library !== undefined && !host.bindsAtLoad;
  const source = sourceFolder(duckdbHeaders);
  const flags = makeFlags(job, ["EXT_FLAGS", `EXT_${profile.toUpperCase()}_FLAGS`]);
  const folder = ({ whole, optimised }: Variant): CMakeFolder => {
    const optimisation = target && (optimised ? "-O2" : "-O0");
    const variables = {
      DUCKEXT_STAND_IN: ownFile("stand-in.cmake"),
      DUCKEXT_NAME: name,
      DUCKEXT_VERSION: stamp.extensionVersion,
      DUCKEXT_CONFIG: resolve(root, extensionConfig),
      DUCKEXT_RELEASE: release.slice(1),
      DUCKEXT_HEADERS: duckdbHeaders,
      DUCKEXT_LIBRARY: library,
      DUCKEXT_EXPORTS: isDll ? writeExportList(library, join(workDir, "exports", release)) : undefined,
      DUCKEXT_LINK_FLAGS: toolchain?.cppLinkFlags,
      DUCKEXT_WHOLE: whole ? "ON" : undefined,
      ...(links
        ? { DUCKEXT_NODE: process.execPath, DUCKEXT_LAUNCHER: join(packageRoot(), "dist", "link-launcher.js") }
        : { DUCKEXT_COMPILE_ONLY: "ON" }),
      DUCKDB_EXPLICIT_PLATFORM: platform,
      OS_NAME: system === "wasm" ? "linux" : system,
      OS_ARCH: system === "wasm" ? "i386" : machine,
      WASM_LOADABLE_EXTENSIONS: system === "wasm" ? "1" : undefined,
      CMAKE_CXX_FLAGS_RELEASE: optimisation,
      CMAKE_C_FLAGS_RELEASE: optimisation,
      ...(target && environmentOf(target)),
    };
    const variant = [release, whole && "whole", optimised && "optimised"].filter(Boolean).join("-");
    return new CMakeFolder({ ...job, duckdbHeaders }, { source, variant, variables, flags, toolchain });
  };
  return { duckdbHeaders, toolchain, links, isDll, folder };
}
