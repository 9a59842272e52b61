import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "./files.js";
import { commitAll } from "./run.js";

/** Takes the arguments that the toolchain file below gives. Its one port is `pond`, a static library. */
const PROGRAM = String.raw`
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const [manifestDir, prefix] = process.argv.slice(2);
const { env } = process;
const stop = (text) => { console.log(text); process.exit(1); };
const note = (event) => fs.appendFileSync(env.STAND_IN_DIARY, JSON.stringify({ event, prefix, env }) + "\n");
const manifest = JSON.parse(fs.readFileSync(manifestDir + "/vcpkg.json", "utf8"));
for (const overlay of manifest["vcpkg-configuration"]?.["overlay-ports"] ?? [])
  if (!fs.existsSync(require("node:path").resolve(manifestDir, overlay))) stop("error: the overlay is no folder");
for (const port of manifest.dependencies) {
  if (port === "swamp") stop("Installing 1/1 swamp:here...\nerror: building swamp:here failed with: BUILD_FAILED");
  if (port !== "pond") stop(manifestDir + "/vcpkg.json: error: " + port + " does not exist");
}
const kept = (env.VCPKG_DEFAULT_BINARY_CACHE ?? prefix + "-kept") + "/pond";
if (!fs.existsSync(kept)) {
  console.log("Installing 1/1 pond:here...");
  for (const folder of ["include", "lib"]) fs.mkdirSync(kept + "/" + folder, { recursive: true });
  fs.writeFileSync(kept + "/include/pond.h", "int pond_depth(void);\n");
  execFileSync("cc", "-fPIC -c -x c - -o pond.o".split(" "), { cwd: kept, input: "int pond_depth(void) { return 3; }" });
  execFileSync("ar", ["rcs", "lib/libpond.a", "pond.o"], { cwd: kept });
  note("built");
}
fs.cpSync(kept, prefix, { recursive: true });
`;

const TOOLCHAIN = `
get_property(in_try_compile GLOBAL PROPERTY IN_TRY_COMPILE)
if(in_try_compile OR STAND_IN_DONE)
  return()
endif()
set(STAND_IN_DONE ON)
set(prefix "@{VCPKG_INSTALLED_DIR}/@{VCPKG_TARGET_TRIPLET}")
execute_process(COMMAND node "@{CMAKE_CURRENT_LIST_DIR}/../../vcpkg" "@{VCPKG_MANIFEST_DIR}" "@{prefix}"
  OUTPUT_VARIABLE printed ECHO_OUTPUT_VARIABLE RESULT_VARIABLE status)
file(WRITE "@{CMAKE_BINARY_DIR}/vcpkg-manifest-install.log" "@{printed}")
if(status)
  message(FATAL_ERROR "vcpkg install failed. See logs for more information")
endif()
list(APPEND CMAKE_PREFIX_PATH "@{prefix}")
`.replaceAll("@", "$");

const BOOTSTRAP = `cd "$(dirname "$0")" && cp program.cjs vcpkg && echo "{\\"event\\":\\"bootstrap $*\\"}" >> "$STAND_IN_DIARY"\n`;

/** A git repository that is laid out and driven as vcpkg is, and reaches no host. `events` tells what it has done. */
export function vcpkgStandIn() {
  const url = tempDir({
    "program.cjs": PROGRAM,
    "bootstrap-vcpkg.sh": BOOTSTRAP,
    "scripts/buildsystems/vcpkg.cmake": TOOLCHAIN,
  });
  const diary = join(tempDir(), "diary");
  const events = () =>
    existsSync(diary)
      ? readFileSync(diary, "utf8")
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line))
      : [];
  return { url, commit: commitAll(url), env: { STAND_IN_DIARY: diary, DUCKEXT_VCPKG: undefined }, events };
}
