import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { quote } from "../support/text.js";
import { lacksRustTarget } from "./cross/rust-target.js";
import { systemOf } from "./cross/targets.js";
import { NO_IMPLICIT_MOVE } from "./cures.js";
import type { Diagnostic } from "./diagnostics.js";
import { isForeignHeader, isForeignLibrary, missingHeader, missingLibrary } from "./foreign.js";
import type { ProjectBuild } from "./job.js";
import { usesVcpkg, vcpkgDependencies } from "./vcpkg.js";

/** Something that the registry has and this build does not. */
export interface Lack {
  reason: string;
  help: string;
}

/** What a failed step knows of its surroundings. */
export interface Scene extends ProjectBuild {
  /** The folder of DuckDB's headers, in a C++ build. */
  duckdbHeaders?: string;
  /** The compiler was told to look in a part of DuckDB's sources that is not at hand. */
  missesDuckdbSources?: boolean;
}

/** `messages` is all that the step printed. */
type Judge = (error: Diagnostic, scene: Scene & { messages: string }) => Lack | undefined;

const ONLY_THERE = "Only that platform's own toolchain can tell. The project's GitHub workflow runs it.";
const SYSTEM_INCLUDES = ["/usr/include", "/usr/local/include", "/opt/homebrew/include"];

function dependency(what: string, scene: Scene): Lack {
  const { target, project } = scene;
  const ports = usesVcpkg(scene) ? [] : vcpkgDependencies(project);
  if (target) return { reason: `${what} is not at hand for this platform.`, help: ONLY_THERE };
  const help =
    ports.length > 0
      ? `vcpkg.json lists ${ports.join(", ")}. Install vcpkg, and set VCPKG_TOOLCHAIN_PATH to its scripts/buildsystems/vcpkg.cmake.`
      : "Install it. The registry gets such a dependency from vcpkg.json.";
  return { reason: `${what} is not installed${ports.length > 0 ? ", and vcpkg is not set up" : ""}.`, help };
}

const wholeDuckdb = (reason: string): Lack => ({ reason, help: "`make release` builds with the whole of DuckDB." });

const header: Judge = ({ message, text }, scene) => {
  const name = missingHeader(message);
  if (!name || /^duckdb[./]/.test(name) || isForeignHeader(name, systemOf(scene.target))) return undefined;
  if (/^emscripten[./]/.test(name))
    return { reason: `${quote(name)} comes with emscripten.`, help: "Put emscripten's emcc on the PATH." };
  if (scene.missesDuckdbSources) return wholeDuckdb(`${quote(name)} may be in the rest of DuckDB's sources.`);
  const isLibrary =
    text.includes(`<${name}>`) ||
    (!usesVcpkg(scene) && vcpkgDependencies(scene.project).length > 0) ||
    SYSTEM_INCLUDES.some((folder) => existsSync(join(folder, name)));
  return isLibrary ? dependency(`The library with ${quote(name)}`, scene) : undefined;
};

const library: Judge = ({ message }, scene) => {
  const name = missingLibrary(message);
  return name && !isForeignLibrary(name, systemOf(scene.target))
    ? dependency(`The library ${quote(name)}`, scene)
    : undefined;
};

/** How CMake, pkg-config and the build scripts of crates name what they did not find. */
const ABSENT_PACKAGE = [
  /Could NOT find ([\w+-]+)/,
  /configuration file provided by "(.+?)"/,
  /By not providing "Find(.+?)\.cmake"/,
  /Could not find (\w+) using/,
  /"(\w+)::[\w:-]+" which is not built/,
  /links to:? (?:target )?"?(\w+)::\S+ but the target/,
  /No (CMAKE_\w+_COMPILER) could/,
  /system library `(.+?)`/,
  /failed to find tool "(.+?)"/,
  /is `(\w+)` not installed/,
  /(?:not|Unable to) find (?:directory of )?`?(OpenSSL|protoc|libclang)/,
];
const SOMETHING_ABSENT =
  /^CMake Error.*(?:\(find_\w+\)|FindPkgConfig|NOTFOUND|\(message\):.*(?:not found|(?:not|unable to) (?:find|locate)|is required|vcpkg))|pkg-config/is;

const packageOrTool: Judge = ({ text }, scene) => {
  const flat = text.replace(/\s+/g, " ");
  const name = ABSENT_PACKAGE.map((pattern) => pattern.exec(flat)?.[1]).find(Boolean);
  if (name) return dependency(`The dependency ${quote(name)}`, scene);
  return SOMETHING_ABSENT.test(text) ? dependency("A dependency", scene) : undefined;
};

function isDeclaredIn(folder: string, name: string): boolean {
  const declaration = new RegExp(String.raw`^(?:class|struct) ${name}\b[^;]|^\w[^=(\n]*[ &*]${name}\(`, "m");
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).some(
    (file) => /\.h(?:pp)?$/.test(file) && declaration.test(readFileSync(join(folder, file), "utf8")),
  );
}

/** An extension's own code is in `duckdb::` too, so the headers must tell whose a symbol is. */
const prebuiltLibrary: Judge = ({ message }, { duckdbHeaders }) => {
  if (!duckdbHeaders) return undefined;
  if (/^Cannot find source file|not an existing directory/.test(message) && /duckdb|headers/.test(message))
    return wholeDuckdb("The project compiles a part of DuckDB's own sources.");
  const [, vendored, name] =
    /(?:undefined (?:reference to|symbol:)|^")[^(]*?\b(?:(duckdb_\w+)|duckdb::(\w+))/.exec(message) ?? [];
  const isDuckdbs = vendored || (name && isDeclaredIn(join(duckdbHeaders, "src", "include"), name));
  return isDuckdbs ? wholeDuckdb(`The prebuilt DuckDB does not export ${quote(vendored ?? name ?? "")}.`) : undefined;
};

const standInForMsvc: Judge = ({ file, message }, { target, project }) => {
  if (!target?.msvc || project.flavour === "rust") return undefined;
  const path = file && !isAbsolute(file) ? resolve(project.root, file) : undefined;
  const isForMsvc =
    /^\/\w\S*: |no such file or directory: '\/\w|__imp_|__try|__except/i.test(message) ||
    (path && /\.[ch]\w*$/.test(path) && !/^#error/.test(message) && readFileSync(path, "utf8").includes("_MSC_VER"));
  return isForMsvc ? { reason: "The code is written for MSVC, and MinGW refuses it.", help: ONLY_THERE } : undefined;
};

const oldGcc: Judge = ({ text }, { target }) =>
  NO_IMPLICIT_MOVE.test(text) && target?.platform !== "windows_amd64_mingw"
    ? { reason: "This GCC refuses a return that newer compilers accept.", help: "Write `return std::move(...)` there." }
    : undefined;

const rustTarget: Judge = (_error, { messages }) => {
  const triple = /the `([\w.-]+)` target may not be installed/.exec(messages)?.[1];
  return triple ? lacksRustTarget(triple) : undefined;
};

const ANYWHERE: [RegExp, Lack][] = [
  [
    /Could(?: not|n't) resolve host|Could not download|download(?:ing)? \S+ failed|failed to (?:download|clone|fetch)|(?:Build|Download) step for \S+ failed|--offline/i,
    { reason: "A download failed.", help: "Check the network, and try again." },
  ],
  [
    /requires rustc|is not supported by the following package|CMake [\d.]+ or higher is required|toolchain '.*' is not installed/,
    { reason: "The project needs another version of a build tool.", help: "Install the one that the error names." },
  ],
];

/** What goes wrong only because this is a cross build. */
const CROSS_ONLY = [
  /failed to run custom build command|linker `.*` not found|corrosion|FindRust/i,
  // A build inside the build does not know our compiler, and makes code for this machine, or none.
  /-stamp\/|unknown command|incompatible (?:with|target)|wrong format|(?:unknown|unhandled) file type|file format not rec/,
  /try_run|unsupported linker arg|unable to find framework|unknown (?:target )?CPU|'-m(?:arch|tune|cpu)=native/i,
];

const tools: Judge = ({ text }, { target, messages }) => {
  const lack = ANYWHERE.find(([pattern]) => pattern.test(messages))?.[1];
  if (lack || !target || !CROSS_ONLY.some((pattern) => pattern.test(text))) return lack;
  return { reason: "A step of the build needs that platform's own tools.", help: ONLY_THERE };
};

const OF_CODE = [rustTarget, oldGcc, standInForMsvc, header];
const OF_TOOLS = [...OF_CODE, library, prebuiltLibrary, packageOrTool, tools];

/** Why an error may be this machine's and not the project's, if it may. */
export function lackBehind(error: Diagnostic, messages: string, scene: Scene): Lack | undefined {
  // A compiler quotes the source, in which any word may stand.
  for (const judge of error.column === undefined ? OF_TOOLS : OF_CODE) {
    const lack = judge(error, { ...scene, messages });
    if (lack) return lack;
  }
  return undefined;
}

/** For a step that failed with no error of a compiler, such as a generator that was built for another machine. */
export function lackInSilence(messages: string, scene: Scene): Lack | undefined {
  const program = /(?:^|: )([\w.+-]+): (?:(?:command )?not found|No such file or directory)$/m.exec(messages)?.[1];
  if (program) return dependency(`The program ${quote(program)}`, scene);
  return scene.target && { reason: "A step of the project's own does not work in a cross build.", help: ONLY_THERE };
}
