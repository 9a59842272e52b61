import { callsOf } from "../../../project/cmake/script.js";
import { ENTRY_SUFFIXES } from "../../../project/code/entry-points.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";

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
    "source/entry-unread": {
      impact: "advice",
      summary: "No entry point was recognised, as with a third party's macro, so its name was not checked.",
      example: {
        project: "rust",
        file: "src/lib.rs",
        bad: "#[other_sdk::extension]",
        good: '#[duckdb_entrypoint_c_api(ext_name = "my_ext")]',
      },
    },
  },
  *run({ project }) {
    const { name, flavour } = project;
    if (name === undefined || (!project.makefile && flavour === "other")) return;
    const { entries, compiled } = project.entries();
    const usesCpp =
      flavour === "cpp" &&
      callsOf(project.cmake(), "build_loadable_extension_capi", "build_loadable_extension_capi_unstable").length === 0;
    const wanted = name + ENTRY_SUFFIXES[usesCpp ? "cpp" : "c"];
    if (entries.some(({ isOwn }) => isOwn)) return;

    const wrong = entries.find(({ kind }) => kind !== "legacy") ?? entries[0];
    // An entry point outside what we see compiled may be a leftover beside one that we cannot read.
    const isCertain = (compiled || flavour === "cpp") && entries.every(({ symbol }) => symbol !== undefined);
    if (wrong?.symbol !== undefined && isCertain) {
      yield {
        rule: "source/entry-name",
        at: wrong.at,
        message: `The entry point is ${quote(wrong.symbol)}, but DuckDB looks up ${quote(wanted)}, so LOAD fails.`,
        help: `Write ${quote(name)} for the name here.`,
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
