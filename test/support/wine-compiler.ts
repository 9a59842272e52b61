import { dirname, join } from "node:path";
import { tempDir } from "./files.js";
import { hostTool } from "./hosts.js";
import { mustRun } from "./run.js";
import { windowsPath } from "./wine.js";

const forCMake = (path) => `Z:${path}`;
const mingwFile = (name) => mustRun("x86_64-w64-mingw32-gcc", [`-print-file-name=${name}`]).trim();

/**
 * The variables of a Windows machine with CMake, Ninja and a C compiler. `zig cc` fails under wine, so this is zig's
 * clang and linker, with the headers and libraries of this machine's MinGW. `more` are further folders for the PATH.
 */
export function windowsBuildTools(...more) {
  const zig = hostTool("zig-windows", "zig.exe");
  const libraries = ["dllcrt2.o", "libmingw32.a", "libgcc.a", "libmingwex.a", "libmsvcrt.a", "libkernel32.a"];
  const runtime = libraries.map((name) => forCMake(mingwFile(name))).join(" ");
  const headers = [hostTool("zig-windows", "lib", "include"), join(dirname(mingwFile("dllcrt2.o")), "..", "include")];
  const link = `\\"${forCMake(zig)}\\" lld-link -lldmingw -dll -entry:DllMainCRTStartup -alternatename:__image_base__=__ImageBase`;
  const dir = tempDir({
    "toolchain.cmake": [
      "set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)",
      'set(CMAKE_USER_MAKE_RULES_OVERRIDE "${CMAKE_CURRENT_LIST_DIR}/rules.cmake")',
    ].join("\n"),
    "rules.cmake": [
      `set(CMAKE_C_CREATE_SHARED_LIBRARY "${link} -out:<TARGET> -implib:<TARGET_IMPLIB> <OBJECTS> ${runtime}")`,
      `set(CMAKE_C_CREATE_STATIC_LIBRARY "\\"${forCMake(zig)}\\" ar qc <TARGET> <OBJECTS>")`,
    ].join("\n"),
  });
  const folders = [hostTool("cmake-windows", "bin"), hostTool("ninja-windows"), ...more];
  return {
    PATH: [...folders.map(windowsPath), "C:\\windows\\system32"].join(";"),
    CC: `${forCMake(zig)} clang --target=x86_64-w64-windows-gnu`,
    C_INCLUDE_PATH: headers.map(windowsPath).join(";"),
    CMAKE_GENERATOR: "Ninja",
    CMAKE_TOOLCHAIN_FILE: forCMake(join(dir, "toolchain.cmake")),
  };
}
