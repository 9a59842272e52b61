import { callsOf } from "../../formats/cmake/script.js";
import { isKnown } from "../../formats/unknown.js";
import { buildOn, codeByPath } from "../../project/build/platform-build.js";
import { cargoCalls } from "../../project/cargo/from-cmake.js";
import { toolchainNeeds } from "../../project/toolchain-needs.js";
import type { Target } from "../cross/targets.js";
import type { Diagnostic } from "../diagnostics.js";
import { isForeignHeader, isForeignLibrary, missingHeader, missingLibrary } from "../foreign.js";
import { machineHasHeader } from "../ports/machine.js";
import { type Gap, isNotOfCode, mentions, ONLY_THERE, type Scene } from "./gap.js";

const SEARCHES = ["find_package", "find_library", "find_path", "pkg_check_modules", "pkg_search_module"];

/** What no cross build of ours can do, in the words of the tool that gives up. */
const BEYOND_CROSS_BUILDS = [
  /failed to run custom build command|linker `.*` not found|Exec format error|cannot execute|Syntax error: /i,
  // A build inside the build does not know our compiler, and makes code for this machine, or none.
  /-stamp\/|unknown command|incompatible (?:with|target)|wrong format|(?:unknown|unhandled) file type|file format not rec/,
  /corrosion|FindRust|try_run|unsupported linker arg|unable to find framework|unknown (?:target )?CPU|'-m(?:arch|tune|cpu)=native/i,
];

const gap = (reason: string, explains: Gap["explains"]): Gap => ({ reason, help: ONLY_THERE, explains });

function isCompiledOnLinux({ file = "", line = 1 }: Diagnostic, { project }: Scene): boolean {
  const code = codeByPath(project.model).get(file);
  return (
    code !== undefined && buildOn(project.model, "linux_amd64").compiles(code, code.file.lineStart(line)) === "yes"
  );
}

/** The stand-in compilers have a C and a C++ library, and not the rest of what a platform's own machine has. */
function systemLibraries(scene: Scene, { system }: Target): Gap {
  const searched = callsOf(scene.project.model.cmake(), ...SEARCHES)
    .flatMap(({ args }) => args.slice(0, 2).map(({ text }) => text))
    .filter((word) => isKnown(word) && !/^(?:REQUIRED|CONFIG|QUIET|NAMES|[\d.]+|.{0,2})$/.test(word));
  return gap("The build uses a library of that platform's own, which is not at hand here.", (error) => {
    const [header, library] = [missingHeader(error.message), missingLibrary(error.message)];
    if (library) return !isForeignLibrary(library, system);
    if (error.kind === "configure")
      return /\(find_\w+\)|NOTFOUND/.test(error.text) || searched.some((word) => mentions(error, word));
    if (!header || isForeignHeader(header, system) || /^duckdb[./]/.test(header)) return false;
    if (machineHasHeader(header)) return true;
    // A header that every platform includes, and that this machine lacks too, is no platform's own.
    return system !== "linux" && !error.text.includes(`"${header}"`) && !isCompiledOnLinux(error, scene);
  });
}

const standInForMsvc = ({ project }: Scene): Gap =>
  gap(
    "The code is written for MSVC, and MinGW refuses it.",
    ({ file, message, kind }) =>
      /^\/\w\S*: |no such file or directory: '\/\w|__imp_|__try|__except/i.test(message) ||
      (kind === "code" && !message.startsWith("#error") && !!project.model.files.get(file)?.text.includes("_MSC_VER")),
  );

const EMSCRIPTEN: Gap = {
  reason: "The code includes a header that comes with emscripten.",
  help: "Put emscripten's emcc on the PATH.",
  explains: ({ message }) => /^emscripten[./]/.test(missingHeader(message) ?? ""),
};

/** What a build for another platform lacks, whatever the project. */
export function crossGaps(scene: Scene): Gap[] {
  const { target, project } = scene;
  if (!target) return [];
  const isCMake = project.flavour !== "rust";
  // Cargo or Go, run from CMake, do not know our compilers.
  const hasOtherLanguage =
    isCMake &&
    (cargoCalls(project.model.cmake()).length > 0 ||
      toolchainNeeds(project.model).some(({ toolchain }) => /^(?:rust|go|fortran)$/.test(toolchain)));
  const ownTools = gap("A step of the build needs that platform's own tools.", (error) => {
    if (!isNotOfCode(error) || error.kind === "header") return false;
    return hasOtherLanguage || BEYOND_CROSS_BUILDS.some((pattern) => pattern.test(error.text));
  });
  return [
    ...(target.system === "wasm" ? [EMSCRIPTEN] : []),
    ...(target.msvc && isCMake ? [standInForMsvc(scene)] : []),
    ownTools,
    systemLibraries(scene, target),
  ];
}
