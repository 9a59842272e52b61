import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { crateOfRelease } from "../ecosystem/releases.js";
import { runTool } from "../support/build-tools.js";
import { cacheDir } from "../support/cache-dir.js";
import { runInstaller } from "../support/installer.js";
import type { RunResult } from "../support/process.js";
import { ensureCached } from "./cache.js";
import type { Log } from "./engine.js";
import { findPython } from "./python.js";
import { refuseUnreachable } from "./unreachable.js";

/** Why a source gave no archive. */
interface Failure {
  /** A clause. */
  reason: string;
  installer?: { name: "cargo" | "pip"; output: string };
}

interface Source {
  title: string;
  download(release: string, scratch: string): { archive: string } | Failure;
}

/** The message is a clause that says why. */
export class HeadersUnavailable extends Error {
  constructor(
    private readonly wanted: string,
    private readonly failures: readonly Failure[],
  ) {
    super(`${wanted} could not be had: ${failures.map(({ reason }) => reason).join(", and ")}`);
  }

  /** For a caller that has no other way to get them. Throws `IndexUnreachable` if the network was the cause. */
  refuseUnreachable(): void {
    for (const { installer } of this.failures)
      if (installer) refuseUnreachable(installer.name, this.wanted, installer.output);
  }
}

function failureOf(name: "cargo" | "pip", { missing, stderr }: RunResult): Failure {
  if (missing) return { reason: `${name} is not installed` };
  const lines = stderr.trim().split(/\r?\n/);
  const reason = `${name} failed (${lines.find((line) => /^error/i.test(line)) ?? lines.at(-1)})`;
  return { reason, installer: { name, output: stderr } };
}

const CRATE: Source = {
  title: "the libduckdb-sys crate",
  download(release, scratch) {
    const manifest = [
      '[package]\nname = "headers"\nversion = "0.0.0"\nedition = "2021"',
      '[lib]\npath = "lib.rs"',
      `[dependencies]\nlibduckdb-sys = { version = "=${crateOfRelease(release)}", default-features = false }`,
      "[workspace]",
    ];
    writeFileSync(join(scratch, "Cargo.toml"), manifest.join("\n"));
    // This downloads and unpacks the crate, and compiles nothing.
    const options = { cwd: scratch, env: { CARGO_NET_RETRY: "1" } };
    const result = runInstaller("cargo", ["metadata", "--format-version=1", "--color=never"], options);
    if (!result.ok) return failureOf("cargo", result);
    const { packages } = JSON.parse(result.stdout) as { packages: { name: string; manifest_path: string }[] };
    const crate = packages.find(({ name }) => name === "libduckdb-sys");
    return { archive: join(dirname(crate?.manifest_path ?? scratch), "duckdb.tar.gz") };
  },
};

const PYTHON_SOURCES: Source = {
  title: "Python's source package",
  download(release, scratch) {
    const python = findPython();
    if (!python) return { reason: "Python is not installed" };
    const flags = ["--no-deps", "--no-binary=duckdb", "--no-input", "--disable-pip-version-check", "--retries=2"];
    const args = ["-m", "pip", "download", ...flags, `duckdb==${release.slice(1)}`];
    const result = runInstaller(python.command, args, { cwd: scratch });
    if (!result.ok) return failureOf("pip", result);
    return { archive: join(scratch, readdirSync(scratch).find((file) => file.endsWith(".tar.gz")) ?? "") };
  },
};

const HEADER_FOLDERS = ["src/include", "third_party"];
/** What only Python's source package has, and few projects need. */
export const MORE_FOLDERS = ["extension", "third_party/catch", "tools/cpp"];

const hasHeaders = (dir: string): boolean =>
  ["duckdb.hpp", "duckdb.h", "duckdb_extension.h"].every(
    (header) => statSync(join(dir, "src", "include", header), { throwIfNoEntry: false })?.size,
  );

/** CMake is the one unpacker that every machine with a C or C++ build has. */
function unpack(archive: string, folders: readonly string[], scratch: string, into: string): boolean {
  // Each kind of archive, and each age of it, keeps the sources in another folder.
  const listing = runTool("cmake", ["-E", "tar", "tf", archive]).stdout;
  const root = /^(.+)\/src\/include\/duckdb_extension\.h\r?$/m.exec(listing)?.[1];
  const members = folders.map((folder) => `${root}/${folder}`).filter((member) => listing.includes(`${member}/`));
  if (!root || members.length === 0) return false;
  if (!runTool("cmake", ["-E", "tar", "xf", archive, "--", ...members], { cwd: scratch }).ok) return false;
  for (const folder of readdirSync(join(scratch, root))) renameSync(join(scratch, root, folder), join(into, folder));
  return true;
}

interface Wanted {
  title: string;
  release: string;
  folders: readonly string[];
  sources: readonly Source[];
}

function install({ title, release, folders, sources }: Wanted, into: string, log: Log): void {
  // Found missing now, it saves a download that could not be unpacked.
  runTool("cmake", ["--version"]);
  const failures: Failure[] = [];
  for (const source of sources) {
    log(`Getting ${title} from ${source.title} (first use only)`);
    const scratch = join(into, "download");
    mkdirSync(scratch);
    const found = source.download(release, scratch);
    const unpacked = "archive" in found && unpack(found.archive, folders, scratch, into);
    rmSync(scratch, { recursive: true, force: true });
    if (unpacked) return;
    failures.push("reason" in found ? found : { reason: `${source.title} does not hold them` });
  }
  throw new HeadersUnavailable(title, failures);
}

/** A cached folder that holds `src/include` and `third_party` of a DuckDB release. */
export function ensureHeaders(release: string, log: Log): string {
  const dir = resolve(cacheDir(), "headers", release);
  const title = `the headers of DuckDB ${release}`;
  const wanted = { title, release, folders: HEADER_FOLDERS, sources: [CRATE, PYTHON_SOURCES] };
  return ensureCached({ dir, title, install: (staging) => install(wanted, staging, log), works: hasHeaders }, log);
}

/** Makes `MORE_FOLDERS` appear in the folder of a release's headers, as far as the release has them. */
export function addMoreSources(release: string, log: Log): void {
  const headers = ensureHeaders(release, log);
  const dir = resolve(cacheDir(), "sources", release);
  const title = `more of the sources of DuckDB ${release}`;
  const wanted = { title, release, folders: MORE_FOLDERS, sources: [PYTHON_SOURCES] };
  ensureCached({ dir, title, install: (staging) => install(wanted, staging, log) }, log);
  for (const folder of MORE_FOLDERS) {
    const [real, link] = [join(dir, folder), join(headers, folder)];
    if (!existsSync(real) || existsSync(link)) continue;
    try {
      mkdirSync(dirname(link), { recursive: true });
      // A link from before the cache was moved leads nowhere.
      rmSync(link, { force: true });
      symlinkSync(real, link, "junction");
    } catch (error) {
      if (!existsSync(link)) throw error;
    }
  }
}
