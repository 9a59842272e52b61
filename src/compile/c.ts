import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compareReleases, PORTABLE_C_API, parseRelease, releaseParts } from "../ecosystem/releases.js";
import { ensureHeaders, HeadersUnavailable } from "../engines/headers.js";
import { CMakeFolder, isCppSource } from "./cmake.js";
import { toolchainFor } from "./cross/toolchain.js";
import { wasmLinker } from "./cross/wasm.js";
import type { BuildJob, Compiler } from "./job.js";
import { makeFlags, projectDir } from "./make-flags.js";

const HEADERS_VARIABLE = "DUCKDB_HEADERS_DIR";

/** Many projects keep their own copy of the headers, and need none from us. */
function asksForHeaders(dir: string): boolean {
  const modules = existsSync(join(dir, "cmake")) ? readdirSync(join(dir, "cmake")) : [];
  return ["CMakeLists.txt", ...modules.filter((file) => file.endsWith(".cmake")).map((file) => join("cmake", file))]
    .map((file) => join(dir, file))
    .some((path) => existsSync(path) && readFileSync(path, "utf8").includes(HEADERS_VARIABLE));
}

function headersFor({ project, stamp, log }: BuildJob): string | undefined {
  if (process.env[HEADERS_VARIABLE] || !asksForHeaders(projectDir(project))) return undefined;
  // A C API version is also the number of the release that introduced it.
  const target = parseRelease(stamp.duckdbVersion) ?? PORTABLE_C_API;
  const release = compareReleases(target, PORTABLE_C_API) < 0 ? PORTABLE_C_API : target;
  try {
    return join(ensureHeaders(release, log), "src", "include");
  } catch (error) {
    if (!(error instanceof HeadersUnavailable)) throw error;
    log(`Leaving the headers to the project's CMake files, as ${error.message}`);
    return undefined;
  }
}

/** Passes CMake the variables that the registry's makefile does. */
export const compileC: Compiler = (job) => {
  const { project, stamp, target } = job;
  const toolchain = target && toolchainFor(job, target);
  const linkWasm = target?.system === "wasm" ? wasmLinker(job) : undefined;
  const [major, minor, patch] = stamp.duckdbVersion.startsWith("v1.")
    ? releaseParts(stamp.duckdbVersion).map(String)
    : [];
  const folder = new CMakeFolder(job, {
    source: projectDir(project),
    variables: {
      EXTENSION_NAME: project.name,
      TARGET_DUCKDB_VERSION_MAJOR: major,
      TARGET_DUCKDB_VERSION_MINOR: minor,
      TARGET_DUCKDB_VERSION_PATCH: patch,
      DUCKDB_EXTENSION_API_VERSION_UNSTABLE: stamp.abiType === "C_STRUCT_UNSTABLE" ? stamp.duckdbVersion : undefined,
      [HEADERS_VARIABLE]: headersFor(job),
      ...(linkWasm && { DUCKDB_WASM_EXTENSION: "1", CMAKE_POSITION_INDEPENDENT_CODE: "ON" }),
    },
    flags: makeFlags(job, ["CMAKE_EXTRA_BUILD_FLAGS", "EXTRA_CMAKE_FLAGS"]),
    toolchain,
  });
  return async () => {
    await folder.configure();
    const result = await folder.compile();
    if (!result.ok) throw folder.failure(result);
    const [library, caveats] = [folder.library(), toolchain?.caveats ?? []];
    if (job.ports?.headersOnly) return { library: undefined, caveats };
    if (!linkWasm) return { library, caveats };
    // The module would import names from zig's libc++, which is not the one in DuckDB-Wasm.
    if (toolchain?.kind === "zig" && folder.compileCommands().some(({ file }) => isCppSource(file)))
      return { library: undefined, caveats: ["C++ needs emscripten to be linked"] };
    return { library: await linkWasm(library), caveats };
  };
};
