import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, writeFiles } from "../support/files.js";
import { newProject } from "../support/native-projects.js";
import { duckext } from "../support/run.js";

const FIXTURES = join(ROOT, "fixtures", "probe");
const read = (dir, file) => readFileSync(join(dir, file), "utf8");

/** A C project named `planted`, with the functions of fixtures/probe. */
export function plantedProject() {
  const dir = newProject("c", "planted", []);
  const sources = readdirSync(FIXTURES).filter((file) => /\.[ch]$/.test(file));
  const registered = ["scalars", "aggregates", "tables"];
  return writeFiles(dir, {
    ...Object.fromEntries(sources.map((file) => [`src/${file}`, read(FIXTURES, file)])),
    "CMakeLists.txt": read(dir, "CMakeLists.txt").replace(
      "src/extension.c",
      ["extension", ...registered].map((name) => `src/${name}.c`).join(" "),
    ),
    "src/extension.c": read(dir, "src/extension.c")
      .replace("extension.h", "planted.h")
      .replace(
        "return loaded;",
        `(void)loader; ${registered.map((name) => `register_${name}(connection);`).join(" ")} $&`,
      ),
    "test/sql/planted.test": read(FIXTURES, "planted.test"),
    "data/lines.txt": "a\nb\n",
  });
}

/** The same name for a C++ project, whose bugs the C API rules out. */
export const plantedCppProject = () =>
  writeFiles(newProject("cpp", "planted", []), {
    "src/extension.cpp": read(FIXTURES, "vectors.cpp"),
    "CMakeLists.txt": `project(planted)
add_compile_options(-O0)
build_static_extension(planted src/extension.cpp)
build_loadable_extension(planted " " src/extension.cpp)\n`,
    "extension_config.cmake": "duckdb_extension_load(planted SOURCE_DIR ${CMAKE_CURRENT_LIST_DIR})\n",
  });

/** Gives the JSON report with the exit code. A busy machine must not cut a check short. */
export function probe(dir, args = [], options = {}) {
  const { status, stdout, stderr } = duckext(["probe", dir, "--format", "json", "--timeout", "60", ...args], options);
  expect(stdout, stderr).toMatch(/^\{/);
  return { status, stderr, ...JSON.parse(stdout) };
}

export const only = (...names) => ["--function", names.join(",")];

export const verdictsOf = ({ findings }) => findings.map((each) => `${each.function} ${each.kind} ${each.severity}`);

/** A project with every sample function has no finding, and each of them is reached. */
export function expectProbeToPass(project, extension, release, args = []) {
  const report = probe(project, ["--extension", extension, "--duckdb", release, ...args]);
  expect(report).toMatchObject({ status: 0, ok: true, findings: [], unreached: [] });
  expect(report.probed.length).toBeGreaterThanOrEqual(3);
}
