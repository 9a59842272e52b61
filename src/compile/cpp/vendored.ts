import { createHash } from "node:crypto";
import { renameSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join, resolve } from "node:path";
import { ensureCached } from "../../engines/cache.js";
import type { Log } from "../../engines/engine.js";
import { cacheDir } from "../../support/cache-dir.js";
import { UserError } from "../../support/errors.js";
import { packageRoot } from "../../support/package-info.js";
import { findProgram, run } from "../../support/process.js";

const ARCHIVE = "libpart.a";
/** The archive serves every project, and this runs inside one project's `make`. */
const PLAIN_ENVIRONMENT = { CXXFLAGS: undefined, LDFLAGS: undefined, MAKEFLAGS: undefined, CMAKE_GENERATOR: undefined };

/** A cached archive of one folder of DuckDB's `third_party`, for a prebuilt library that keeps its own copy hidden. */
export function ensureVendoredPart(part: string, duckdbHeaders: string, compiler: string, log: Log): string {
  const release = basename(duckdbHeaders);
  const identity = createHash("sha256")
    .update(run(compiler, ["-v"]).stderr)
    .digest("hex")
    .slice(0, 12);
  const title = `${part} from the sources of DuckDB ${release}`;
  const install = (staging: string): void => {
    log(`Compiling ${title}, as the prebuilt library hides its copy (first use only)`);
    const build = join(staging, "build");
    const source = join(packageRoot(), "src", "compile", "prebuilt", "vendored");
    const variables = [`-DCMAKE_CXX_COMPILER=${compiler}`, `-DDUCKEXT_HEADERS=${duckdbHeaders}`, `-DPART=${part}`];
    const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(availableParallelism());
    for (const args of [
      ["-S", source, "-B", build, ...(findProgram("ninja") ? ["-GNinja"] : []), ...variables],
      ["--build", build, "--parallel", jobs],
    ]) {
      const { ok, stdout, stderr } = run("cmake", args, { env: PLAIN_ENVIRONMENT });
      if (!ok) throw new UserError(`${title} did not compile (${/error:? (.*)/i.exec(stdout + stderr)?.[1]})`);
    }
    renameSync(join(build, ARCHIVE), join(staging, ARCHIVE));
    rmSync(build, { recursive: true });
  };
  const dir = resolve(cacheDir(), "third-party", `${release}-${part}-${identity}`);
  return join(ensureCached({ dir, title, install }, log), ARCHIVE);
}
