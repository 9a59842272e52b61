import { existsSync } from "node:fs";
import { join } from "node:path";
import semver from "semver";
import type { ProjectSummary } from "../../../project/summary.js";
import { decodeText } from "../../../support/decode.js";
import { host } from "../../../support/host.js";
import { findProgram } from "../../../support/process.js";
import { readDiskFile } from "../../../tree/disk.js";
import { ask, checkTool, complaintOf, missing, type Row } from "./row.js";

/** What the CMake files need that stand in for DuckDB's own. */
const OLDEST_CMAKE_FOR_CPP = "3.15";
const CMAKE_HELP = "Get a newer one from your package manager, or with `pip install cmake`.";

/** Each sample shows that the standard headers are there, and that the compiler knows the language that DuckDB uses. */
const COMPILERS = {
  c: {
    name: "C compiler",
    variable: "CC",
    programs: ["cc", "gcc", "clang"],
    flags: ["-xc"],
    sample: "#include <stdio.h>\n",
  },
  cpp: {
    name: "C++ compiler",
    variable: "CXX",
    programs: ["c++", "g++", "clang++"],
    flags: ["-xc++", "-std=c++17"],
    sample: "#include <optional>\nstd::optional<int> none;\n",
  },
};

/** The first group of `pattern` in one of the project's files. */
function declared(root: string, file: string, pattern: RegExp): string | undefined {
  const content = readDiskFile(join(root, file));
  return content instanceof Uint8Array ? pattern.exec(decodeText(content).text)?.[1] : undefined;
}

/** Its compiler is not on the PATH. CMake and cargo find it as this does. */
function visualStudio(): Row | undefined {
  const installer = join(
    process.env["ProgramFiles(x86)"] ?? "C:\\Program Files (x86)",
    "Microsoft Visual Studio",
    "Installer",
    "vswhere.exe",
  );
  const tools = `Microsoft.VisualStudio.Component.VC.Tools.${process.arch === "arm64" ? "ARM64" : "x86.x64"}`;
  const query = ["-latest", "-products", "*", "-requires", tools, "-property", "installationVersion"];
  const version = ask([installer, ...query]).stdout.trim();
  if (version) return { name: "Visual Studio", state: "ok", text: version };
  // In its own command prompt the compiler is on the PATH, and prints its version when it is given nothing.
  const own = /\d+\.\d+\.\d+/.exec(findProgram("cl") ? ask(["cl"]).stderr : "")?.[0];
  return own ? { name: "Visual Studio", state: "ok", text: `compiler ${own}` } : undefined;
}

const noVisualStudio = (alternative = ""): Row =>
  missing("Visual Studio", `${host.installHelp("compiler")} ${alternative}`.trim());

function compiler(language: keyof typeof COMPILERS): Row {
  const { name, variable, programs, flags, sample } = COMPILERS[language];
  const chosen = process.env[variable]?.trim();
  if (host.usesVisualStudio && !chosen?.match(/gcc|g\+\+|clang(?!-cl)|zig/i)) {
    const found = visualStudio();
    if (found) return found;
  }
  // The variable may hold a path with spaces, or a program and its flags.
  const command = !chosen
    ? [programs.find(findProgram) ?? programs[0] ?? ""]
    : existsSync(chosen)
      ? [chosen]
      : chosen.split(/\s+/);
  const row = checkTool({ name, tool: "compiler", command });
  if (row.state !== "ok") return chosen ? missing(name, `${variable} is set to ${chosen}, which does not run.`) : row;
  const result = ask([...command, ...flags, "-fsyntax-only", "-"], undefined, sample);
  if (result.ok) return row;
  const what = language === "cpp" ? "C++17" : "C";
  return missing(name, `${row.text} cannot compile ${what} (${complaintOf(result)}). ${host.installHelp("compiler")}`);
}

function cmakeTools(language: keyof typeof COMPILERS, root: string): Row[] {
  const asked = declared(root, "CMakeLists.txt", /^\s*cmake_minimum_required\s*\(\s*VERSION\s+(\d+\.\d+(?:\.\d+)?)/im);
  const floors = [asked ?? [], language === "cpp" ? OLDEST_CMAKE_FOR_CPP : []].flat();
  const [oldest] = floors.sort((a, b) => semver.rcompare(semver.coerce(a) ?? "0.0.0", semver.coerce(b) ?? "0.0.0"));
  const cmake = checkTool({ name: "CMake", tool: "cmake", command: ["cmake"], oldest, updateHelp: CMAKE_HELP });
  const generator = process.env.CMAKE_GENERATOR ?? "";
  if (host.usesVisualStudio && !/Ninja|(?:MinGW|MSYS|Unix) Makefiles/.test(generator)) {
    return [
      cmake,
      visualStudio() ?? noVisualStudio("To use MinGW instead, install Ninja and set CMAKE_GENERATOR=Ninja."),
    ];
  }
  const usesNinja = generator ? generator.includes("Ninja") : findProgram("ninja") !== undefined;
  const builder = usesNinja
    ? checkTool({ name: "Ninja", tool: "ninja", command: ["ninja"] })
    : checkTool({ name: "make", tool: "make", command: [generator.startsWith("MinGW") ? "mingw32-make" : "make"] });
  return [cmake, builder, compiler(language)];
}

function rustTools(root: string): Row[] {
  const oldest = declared(root, "Cargo.toml", /^\s*rust-version\s*=\s*["']([\d.]+)/m);
  const updateHelp = "Run `rustup update`.";
  const cargo = checkTool({ name: "cargo", tool: "cargo", command: ["cargo"], cwd: root, oldest, updateHelp });
  const linksWithMsvc = host.usesVisualStudio && !/^host: .*-gnu/m.test(ask(["rustc", "-vV"], root).stdout);
  if (linksWithMsvc) return [cargo, visualStudio() ?? noVisualStudio("Rust links with it.")];
  // Rust for MinGW brings its own linker. Elsewhere the C compiler links.
  return host.usesVisualStudio ? [cargo] : [cargo, compiler("c")];
}

/** Where a C++ extension cannot borrow the newest DuckDB's symbols, the project's `make` builds all of DuckDB. */
export function fullBuildTools({ flavour, root }: Pick<ProjectSummary, "flavour" | "root">): Row[] {
  if (flavour !== "cpp" || host.bindsAtLoad) return [];
  const sources: Row = existsSync(join(root, "duckdb", "CMakeLists.txt"))
    ? { name: "submodules", state: "ok", text: "DuckDB's sources are checked out" }
    : missing(
        "submodules",
        "DuckDB's sources are not checked out. Add the duckdb submodule, or run `git submodule update --init`.",
      );
  return [checkTool({ name: "make", tool: "make", command: ["make"] }), sources];
}

/** The tools that build a project for this machine. */
export function buildTools({ flavour, root }: Pick<ProjectSummary, "flavour" | "root">): Row[] {
  if (flavour === "other") return [checkTool({ name: "make", tool: "make", command: ["make"] })];
  return flavour === "rust" ? rustTools(root) : cmakeTools(flavour, root);
}
