import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { crateOfRelease } from "../ecosystem/releases.js";
import { runTool } from "../support/build-tools.js";
import { cacheDir } from "../support/cache-dir.js";
import { Cancelled } from "../support/errors.js";
import { type RunResult, run } from "../support/process.js";
import { ensureCached } from "./cache.js";
import type { Log } from "./engine.js";

/** The message is a clause that says why. */
export class HeadersUnavailable extends Error {}

/** An archive of DuckDB's sources, or why there is none. */
type Download = { archive: string } | { failure: string };

const KEPT_FOLDERS = ["src/include", "third_party"];

function failureOf(program: string, result: RunResult): Download {
  if (result.signal === "SIGINT" || result.stderr.includes("cancelled by user")) throw new Cancelled();
  if (result.missing) return { failure: `${program} is not installed` };
  const lines = result.stderr.trim().split(/\r?\n/);
  return { failure: `${program} failed (${lines.find((line) => /^error/i.test(line)) ?? lines.at(-1)})` };
}

function downloadCrate(release: string, scratch: string): Download {
  const manifest = [
    '[package]\nname = "headers"\nversion = "0.0.0"\nedition = "2021"',
    '[lib]\npath = "lib.rs"',
    `[dependencies]\nlibduckdb-sys = { version = "=${crateOfRelease(release)}", default-features = false }`,
    "[workspace]",
  ];
  writeFileSync(join(scratch, "Cargo.toml"), manifest.join("\n"));
  // This downloads and unpacks the crate, and compiles nothing.
  const result = run("cargo", ["metadata", "--format-version=1", "--color=never"], { cwd: scratch });
  if (!result.ok) return failureOf("cargo", result);
  const { packages } = JSON.parse(result.stdout) as { packages: { name: string; manifest_path: string }[] };
  const crate = packages.find(({ name }) => name === "libduckdb-sys");
  return { archive: join(dirname(crate?.manifest_path ?? scratch), "duckdb.tar.gz") };
}

function downloadPythonSources(release: string, scratch: string): Download {
  const version = release.slice(1);
  const python = process.env.DUCKEXT_PYTHON || (process.platform === "win32" ? "python" : "python3");
  const flags = ["--no-deps", "--no-binary=duckdb", "--no-input", "--disable-pip-version-check"];
  const result = run(python, ["-m", "pip", "download", ...flags, `duckdb==${version}`], { cwd: scratch });
  if (!result.ok) return failureOf(result.missing ? "Python" : "pip", result);
  const archive = readdirSync(scratch).find((file) => file.endsWith(".tar.gz")) ?? "";
  return { archive: join(scratch, archive) };
}

const hasHeaders = (dir: string): boolean =>
  ["duckdb.hpp", "duckdb.h", "duckdb_extension.h"].every(
    (header) => statSync(join(dir, "src", "include", header), { throwIfNoEntry: false })?.size,
  );

/** CMake is the one unpacker that every machine with a C or C++ build has. */
function unpack(archive: string, scratch: string, into: string): boolean {
  // Each kind of archive, and each age of it, keeps the sources in another folder.
  const listing = runTool("cmake", ["-E", "tar", "tf", archive]).stdout;
  const root = /^(.+)\/src\/include\/duckdb_extension\.h\r?$/m.exec(listing)?.[1];
  if (!root) return false;
  const members = KEPT_FOLDERS.map((folder) => `${root}/${folder}`);
  const { ok } = runTool("cmake", ["-E", "tar", "xf", archive, "--", ...members], { cwd: scratch });
  if (!ok || !hasHeaders(join(scratch, root))) return false;
  for (const folder of readdirSync(join(scratch, root))) renameSync(join(scratch, root, folder), join(into, folder));
  return true;
}

function install(release: string, into: string, log: Log): void {
  // Found missing now, it saves a download that could not be unpacked.
  runTool("cmake", ["--version"]);
  const failures: string[] = [];
  for (const [source, download] of [
    ["the libduckdb-sys crate", downloadCrate],
    ["Python's source package", downloadPythonSources],
  ] as const) {
    log(`Getting the headers of DuckDB ${release} from ${source} (first use only)`);
    const scratch = join(into, "download");
    mkdirSync(scratch);
    const found = download(release, scratch);
    const unpacked = "archive" in found && unpack(found.archive, scratch, into);
    rmSync(scratch, { recursive: true, force: true });
    if (unpacked) return;
    failures.push("failure" in found ? found.failure : `${source} does not hold them`);
  }
  throw new HeadersUnavailable(`the headers of DuckDB ${release} could not be had: ${failures.join(", and ")}`);
}

/** A cached folder that holds `src/include` and `third_party` of a DuckDB release. */
export function ensureHeaders(release: string, log: Log): string {
  const dir = resolve(cacheDir(), "headers", release);
  const title = `the headers of DuckDB ${release}`;
  return ensureCached({ dir, title, install: (staging) => install(release, staging, log), works: hasHeaders }, log);
}
