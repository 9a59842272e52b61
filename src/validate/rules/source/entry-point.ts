import { compareReleases, LEGACY_ENTRY_REMOVED_IN } from "../../../ecosystem/releases.js";
import { callsOf } from "../../../formats/cmake/script.js";
import { C_API_BUILDERS, CPP_BUILDERS } from "../../../formats/cmake/targets.js";
import { ENTRY_SUFFIXES } from "../../../project/code/entry-points.js";
import { entriesOf } from "../../../project/code/own-entries.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";

const INTERFACES = { c: "c", "c-v2": "c", cpp: "cpp", legacy: "cpp" } as const;

/** Which of DuckDB's two interfaces the binary is stamped for, where the build shows it. */
function interfaceOf(project: Project): "c" | "cpp" | undefined {
  if (project.flavour !== "cpp") return project.abiType && (project.abiType === "CPP" ? "cpp" : "c");
  const [isC, isCpp] = [C_API_BUILDERS, CPP_BUILDERS].map((names) => callsOf(project.cmake(), ...names).length > 0);
  return isC === isCpp ? undefined : isC ? "c" : "cpp";
}

export const entryPoint = defineCheck({
  needs: ["project"],
  rules: {
    "source/entry-name": {
      impact: "blocker",
      summary: "DuckDB looks up `<name>_init_c_api` or `<name>_duckdb_cpp_init`, and the entry point has another name.",
      example: {
        project: "cpp",
        file: "src/my_ext.cpp",
        bad: "DUCKDB_CPP_EXTENSION_ENTRY(waddle, loader)",
        good: "DUCKDB_CPP_EXTENSION_ENTRY(my_ext, loader)",
      },
    },
    "source/entry-mangled": {
      impact: "blocker",
      summary:
        'Without `#[no_mangle]` in Rust, or `extern "C"` in C++, the entry point is not exported under its name.',
      example: {
        project: "cpp",
        file: "src/my_ext.cpp",
        bad: "namespace duckdb {",
        good: 'extern "C" {',
      },
    },
    "source/entry-unread": {
      impact: "advice",
      summary:
        "The entry point's name was not checked, as duckext found no entry point that it can read. That happens when a third party's macro defines it.",
      example: {
        project: "rust",
        file: "src/lib.rs",
        bad: "#[other_sdk::extension]",
        good: '#[duckdb_entrypoint_c_api(ext_name = "my_ext")]',
      },
    },
  },
  *run({ project, settings }) {
    const { name, flavour } = project;
    if (name === undefined || (!project.makefile && flavour === "other")) return;
    const { entries: all, compiled } = entriesOf(project);
    // A legacy entry point counts when it is called, or is alone and so a finding of its own.
    const newer = all.filter(({ kind }) => kind !== "legacy");
    const entries = newer.length === 0 || compareReleases(settings.duckdb, LEGACY_ENTRY_REMOVED_IN) < 0 ? all : newer;
    const stamped = interfaceOf(project);
    const usesV2 = stamped !== "cpp" && entries.some(({ kind }) => kind === "c-v2");
    const wanted = name + ENTRY_SUFFIXES[usesV2 ? "c-v2" : (stamped ?? (flavour === "cpp" ? "cpp" : "c"))];
    const own = entries.filter(({ isOwn, kind }) => isOwn && (!stamped || INTERFACES[kind] === stamped));
    if (own.some(({ mangled }) => !mangled)) return;

    const [wrong] = entries;
    // An entry point outside what we see compiled may be a leftover beside one that we cannot read.
    const isCertain = (compiled || flavour === "cpp") && entries.every(({ symbol }) => symbol !== undefined);
    if (own[0] && isCertain) {
      yield {
        rule: "source/entry-mangled",
        at: own[0].at,
        message: `The compiler mangles this name, so DuckDB does not find ${quote(wanted)}, and LOAD fails.`,
        help: own[0].at.file.path.endsWith(".rs")
          ? "Put `#[unsafe(no_mangle)]` above it."
          : 'Put it inside `extern "C" { ... }`.',
      };
    } else if (wrong?.symbol !== undefined && isCertain) {
      yield {
        rule: "source/entry-name",
        at: wrong.at,
        message: `The entry point is ${quote(wrong.symbol)}, but DuckDB looks up ${quote(wanted)}, so LOAD fails.`,
        help: wrong.symbol.startsWith(`${name}_`)
          ? `Define ${quote(wanted)}.`
          : `Write ${quote(name)} for the name here.`,
      };
    } else {
      const main = project.files.get(project.cargo()?.crate?.libraryPath) ?? project.files.named("");
      yield {
        rule: "source/entry-unread",
        at: wrong?.at ?? main.at(),
        message: `No entry point could be read that is sure to be ${quote(wanted)}, so its name was not checked.`,
        help: "Run `duckext inspect` on the built extension to check it.",
      };
    }
  },
});
