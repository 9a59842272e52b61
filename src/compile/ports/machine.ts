import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { PORTS, type Port, plainName } from "../../ecosystem/vcpkg.js";
import { once } from "../../support/once.js";
import { makeOwnFolder, removeOwnFolder } from "../../support/own-folder.js";
import { run } from "../../support/process.js";

/** Where CMake looks by itself, and the compiler may not. */
const USUAL_PREFIXES = ["/usr/local", "/opt/homebrew"];
/** CMake wants to find a library, though nothing is linked. */
const EMPTY_ARCHIVE = "!<arch>\n";

export const portOf = (name: string): Port | undefined => (Object.hasOwn(PORTS, name) ? PORTS[name] : undefined);

/** The folders that this machine's libraries have their headers in, the first searched first. */
const includeFolders = once((): string[] => {
  const [program = "cc", ...flags] = (process.env.CC || "cc").split(" ");
  const { stderr } = run(program, [...flags, "-E", "-v", "-x", "c", "-"], { input: "", env: { LC_ALL: "C" } });
  const searched = /<\.\.\.> search starts here:(.*?)End of search list/s.exec(stderr)?.[1]?.split("\n") ?? [];
  const prefixes = (process.env.CMAKE_PREFIX_PATH ?? "").split(delimiter).filter(Boolean);
  const include = (prefix: string): string => join(prefix, "include");
  const folders = [...prefixes.map(include), ...searched.map((line) => line.trim()), ...USUAL_PREFIXES.map(include)];
  return [...new Set(folders)].filter((folder) => folder && existsSync(folder));
});

const entries = once(() =>
  includeFolders().flatMap((folder) => readdirSync(folder).map((name) => ({ name, path: join(folder, name) }))),
);

export const machineHasHeader = (header: string): boolean =>
  includeFolders().some((folder) => existsSync(join(folder, header)));

function headersOf(port: string): { name: string; path: string }[] {
  const files = port.startsWith("boost") ? "boost" : portOf(port)?.files;
  return entries().filter(({ name }) =>
    files === undefined
      ? plainName(name.replace(/\.h(?:pp)?$/, "")) === plainName(port)
      : files.split(" ").includes(name),
  );
}

export const isOnMachine = (port: string): boolean => headersOf(port).length > 0;

/** The ports with those that may come with them. */
export const withBrought = (ports: readonly string[]): string[] => [
  ...new Set(ports.flatMap((port) => [port, ...(portOf(port)?.brings?.split(" ") ?? [])])),
];

const librariesOf = (port: string): string[] => portOf(port)?.libraries?.split(" ") ?? [port.replace(/^lib/, "")];

/** Whether a shared library, such as `libssl.so.3`, is this machine's copy of one of these ports. */
export function standsInFor(ports: readonly string[], file: string): boolean {
  const stem = /(?:^|\/)lib([^/]+?)[\d-]*\.[^/]*$/.exec(file)?.[1];
  return withBrought(ports).some((port) => librariesOf(port).some((name) => name.replace(/\d+$/, "") === stem));
}

/**
 * Copies these ports' headers into a folder that is laid out as vcpkg's is. All of `/usr/include` would bring this
 * machine's C library into a build for another platform.
 */
export function lendHeaders(workDir: string, ports: readonly string[]): string {
  const prefix = join(workDir, "ports");
  removeOwnFolder(prefix);
  makeOwnFolder(prefix);
  mkdirSync(join(prefix, "lib"));
  for (const port of withBrought(ports).filter(isOnMachine)) {
    // Debian spreads one library over two folders. The times are kept, or all would be compiled again.
    for (const { name, path } of headersOf(port).toReversed())
      cpSync(path, join(prefix, "include", name), { recursive: true, dereference: true, preserveTimestamps: true });
    for (const library of librariesOf(port)) writeFileSync(join(prefix, "lib", `lib${library}.a`), EMPTY_ARCHIVE);
  }
  return prefix;
}
