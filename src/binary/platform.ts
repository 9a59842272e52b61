import { existsSync, readFileSync } from "node:fs";
import { PLATFORMS } from "../ecosystem/platforms.js";
import { MUSL_LIBC } from "../ecosystem/system-libraries.js";
import { host } from "../support/host.js";
import { once } from "../support/once.js";
import type { FormatName } from "./containers/format.js";
import type { SharedLibrary } from "./library.js";

const MUSL = "_musl";

const FORMATS = new Map<string, FormatName>([
  ["linux", "ELF"],
  ["freebsd", "ELF"],
  ["osx", "Mach-O"],
  ["windows", "PE"],
  ["wasm", "WebAssembly"],
]);

export const needsMusl = ({ needs }: SharedLibrary): boolean => needs.some((name) => MUSL_LIBC.test(name));

/** Whether a library can run on a platform. `undefined` when the platform's name does not tell. */
export function fitsPlatform(library: SharedLibrary, platform: string): boolean | undefined {
  const [system = "", machine] = platform.split("_");
  if (!FORMATS.has(system)) return undefined;
  if (FORMATS.get(system) !== library.format) return false;
  if (system === "wasm") return true;
  if (needsMusl(library) && !platform.endsWith(MUSL)) return false;
  return machine === "amd64" || machine === "arm64" ? library.machines.includes(machine) : undefined;
}

const usesMusl = once((): boolean => {
  // Node's report tells too, but takes long to write.
  if (existsSync("/proc/self/maps")) return readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
  const report = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  return report.header.glibcVersionRuntime === undefined;
});

/** DuckDB's name for this machine. */
export function hostPlatform(): string {
  const machines: Record<string, string> = { x64: "amd64", ia32: "i686" };
  const suffix = host.system === "linux" && usesMusl() ? MUSL : "";
  return `${host.system}_${machines[process.arch] ?? process.arch}${suffix}`;
}

/** This machine's platform if the library fits it, or else the first that it does fit. */
export function likeliestPlatform(library: SharedLibrary): string | undefined {
  // The wasm platforms differ only in compiler flags, which leave no sure trace.
  if (library.format === "WebAssembly") return undefined;
  const own = library.needs.includes("libc.so.6") ? hostPlatform().replace(MUSL, "") : hostPlatform();
  return [own, ...PLATFORMS].find((platform) => fitsPlatform(library, platform));
}
