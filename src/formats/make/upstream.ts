import { isKnown, UNKNOWN } from "../unknown.js";
import type { Makefile, UpstreamMakefile } from "./makefile.js";

/** The reusable makefiles, by their path inside `extension-ci-tools`. */
export const UPSTREAM_PATHS: Readonly<Record<UpstreamMakefile, string>> = {
  base: "makefiles/c_api_extensions/base.Makefile",
  rust: "makefiles/c_api_extensions/rust.Makefile",
  c: "makefiles/c_api_extensions/c_cpp.Makefile",
  cpp: "makefiles/duckdb_extension.Makefile",
};

export const CI_TOOLS = "extension-ci-tools";

export function upstreamOf(path: string): UpstreamMakefile | undefined {
  return (Object.keys(UPSTREAM_PATHS) as UpstreamMakefile[]).find((id) => path.endsWith(UPSTREAM_PATHS[id]));
}

/** The target whose recipe compiles a C API extension. */
export const LIBRARY_TARGET = "build_extension_library_release";
export const STAMP_TARGET = "build_extension_with_metadata_release";

const PIPELINE_TARGETS = ["configure_ci", "set_duckdb_version", "set_duckdb_tag"];

/** What including each one does to the variables and targets that the rules read. */
export const UPSTREAM_EFFECTS: Readonly<Record<UpstreamMakefile, (makefile: Makefile) => void>> = {
  base(makefile) {
    const { variables } = makefile;
    if (!variables.value("TARGET_DUCKDB_VERSION")) variables.set("TARGET_DUCKDB_VERSION", "v0.0.1");
    const unstable = variables.value("USE_UNSTABLE_C_API") ?? "";
    variables.set("UNSTABLE_C_API_FLAG", unstable === "1" ? "C_STRUCT_UNSTABLE" : isKnown(unstable) ? "" : UNKNOWN);
    variables.set("EXTENSION_LIB_FILENAME", "lib$(EXTENSION_NAME).so");
    for (const name of PIPELINE_TARGETS) makefile.provide(name);
    makefile.provide("configure_ci", { prerequisites: ["configure"] });
    makefile.provide(STAMP_TARGET, { prerequisites: [LIBRARY_TARGET] });
  },
  rust(makefile) {
    const { variables } = makefile;
    variables.assign({ name: "CARGO_OVERRIDE_DUCKDB_RS_FLAG", operator: "?=", text: "" });
    for (const name of ["TARGET_INFO", "IS_EXAMPLE"]) variables.set(name, "");
    variables.set("TARGET_PATH", "./target");
    variables.set("RUST_LIBNAME", "$(EXTENSION_LIB_FILENAME)");
    const build = "cargo build --release $(CARGO_OVERRIDE_DUCKDB_RS_FLAG) $(TARGET_INFO)";
    makefile.provide(LIBRARY_TARGET, { recipe: [build, "copy $(TARGET_PATH)/release/$(RUST_LIBNAME)"] });
  },
  c(makefile) {
    makefile.variables.set("OUTPUT_LIB_PATH_RELEASE", "cmake_build/release/$(EXTENSION_LIB_FILENAME)");
    makefile.provide(LIBRARY_TARGET, { recipe: ["copy $(OUTPUT_LIB_PATH_RELEASE)"] });
  },
  cpp(makefile) {
    makefile.variables.assign({ name: "DUCKDB_SRCDIR", operator: "?=", text: "./duckdb" });
    for (const name of [...PIPELINE_TARGETS, "release", "test_release"]) makefile.provide(name);
  },
};
