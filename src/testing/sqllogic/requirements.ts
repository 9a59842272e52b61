import { statfsSync } from "node:fs";
import { tmpdir, totalmem } from "node:os";
import { TestFailure } from "../../engines/failure.js";
import { host } from "../../support/host.js";

// The same in every released build of DuckDB.
const VECTOR_SIZE = 2048;
const BLOCK_SIZE = 262144;

/** What these rule out are debug builds and options of DuckDB's own test program. */
const ALWAYS_MET = new Set([
  "allow_unsigned_extensions",
  "no_alternative_verify",
  "no_force_storage",
  "no_latest_storage",
  "no_vector_verification",
  "noforcestorage",
  "nothreadsan",
  "notmingw",
  "skip_reload",
  "strinline",
]);

function amount(argument: string | undefined): number {
  const [, digits, prefix = "", binary] = /^(\d+)(?:([kmgt])(i)?b)?$/i.exec(argument ?? "") ?? [];
  if (!digits) throw new TestFailure({ message: "this requirement needs an amount, such as 2048 or 8GB" });
  return Number(digits) * (binary ? 1024 : 1000) ** ["", "k", "m", "g", "t"].indexOf(prefix.toLowerCase());
}

function isMusl(): boolean {
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  return host.system === "linux" && !header.glibcVersionRuntime;
}

function freeDiskBytes(): number {
  const { bavail, bsize } = statfsSync(tmpdir());
  return bavail * bsize;
}

const CONDITIONS = new Map<string, (argument: string | undefined) => boolean>([
  ["windows", () => host.system === "windows"],
  ["notwindows", () => host.system !== "windows"],
  ["mingw", () => false],
  ["notmusl", () => !isMusl()],
  ["64bit", () => process.arch.endsWith("64")],
  ["longdouble", () => host.system === "linux" || (host.system === "osx" && process.arch === "x64")],
  ["vector_size", (size) => VECTOR_SIZE >= amount(size)],
  ["exact_vector_size", (size) => VECTOR_SIZE === amount(size)],
  ["block_size", (size) => BLOCK_SIZE === amount(size)],
  ["ram", (size) => totalmem() >= amount(size)],
  ["disk_space", (size) => freeDiskBytes() >= amount(size)],
]);

/** Whether this machine meets a `require`. `undefined` means that the name is an extension's. */
export function meetsRequirement(name: string, argument: string | undefined): boolean | undefined {
  return ALWAYS_MET.has(name) || CONDITIONS.get(name)?.(argument);
}
