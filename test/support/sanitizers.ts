import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "./files.js";
import { mustRun } from "./run.js";
import { queryDuckdb } from "./tools.js";

export const SANITIZER_FLAGS = "-g -fsanitize=address,undefined -fno-sanitize-recover=all";

const runtime = (library) => mustRun("gcc", [`-print-file-name=${library}`]).trim();

/**
 * Loads an extension that gcc built with `SANITIZER_FLAGS`, and runs the statements. A memory fault throws. `leaks`
 * holds the reports that pass through the extension, as Python itself leaves plenty behind.
 */
export function querySanitized(release, extension, statements) {
  const logs = tempDir();
  const env = {
    // The sanitizer must find the C++ runtime at start-up, or DuckDB's first exception kills it.
    LD_PRELOAD: `${runtime("libasan.so")} ${runtime("libstdc++.so")}`,
    // DuckDB has no frame pointers, so only the slow unwinder gets from its allocations back to the extension.
    ASAN_OPTIONS: `detect_leaks=1:fast_unwind_on_malloc=0:stack_trace_format="%f %m":log_path=${join(logs, "log")}`,
    LSAN_OPTIONS: "exitcode=0",
  };
  const readLog = () =>
    readdirSync(logs)
      .map((file) => readFileSync(join(logs, file), "utf8"))
      .join("\n");
  try {
    const [loaded, ...answers] = queryDuckdb(release, [`LOAD '${extension}'`, ...statements], { env });
    if (loaded.error) throw new Error(loaded.error);
    const reports = readLog().split("\n\n");
    return { answers, leaks: reports.filter((report) => report.includes(extension)) };
  } catch (error) {
    // A fault ends Python before it answers, and only the log says why.
    throw new Error(`${error.message}\n${readLog()}`);
  }
}
