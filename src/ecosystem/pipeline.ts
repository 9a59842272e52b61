import { compareReleases } from "./releases.js";
import type { Traits } from "./traits.js";

/** The CMake of the Linux image, and the oldest `cmake_minimum_required` that it takes. */
export const PIPELINE_CMAKE = { version: "4.0", oldestMinimum: "3.5", since: "v1.3.0" };

/** The jobs whose Rust is pinned, newest release first. The others install the latest. */
const PINNED_RUST: readonly { since: string; on: Traits; version: string }[] = [
  { since: "v2.0.0", on: "wasm windows", version: "1.97.1" },
  { since: "v1.4.2", on: "wasm", version: "1.86.0" },
];

export const pinnedRust = (release: string) => PINNED_RUST.find(({ since }) => compareReleases(release, since) >= 0);

/** Where the pipeline clones vcpkg from, unless the descriptor has a `vcpkg_url`. */
export const VCPKG_URL = "https://github.com/microsoft/vcpkg.git";

/** The commits of vcpkg that the pipeline has checked out, newest first. Each has the older ones in its history. */
export const VCPKG_COMMITS: readonly { since: string; commit: string }[] = [
  { since: "v2.0.0", commit: "cd61e1e26a038e82d6550a3ebbe0fbbfe7da78e3" },
  { since: "v1.5.0", commit: "84bab45d415d22042bd0b9081aea57f362da3f35" },
  { since: "v1.3.0", commit: "ce613c41372b23b1f51333815feb3edd87ef8a8b" },
  { since: "v1.2.0", commit: "5e5d0e1cd7785623065e77eff011afdeec1a3574" },
];

export const vcpkgCommitOf = (release: string): string | undefined =>
  VCPKG_COMMITS.find(({ since }) => compareReleases(release, since) >= 0)?.commit;

/** Variables that a test finds in the registry's jobs, from the system, GitHub, the pipeline or the test runner. */
export const SET_IN_PIPELINE =
  /^(?:CI|HOME|PATH|PWD|USER|SHELL|LANG|OS|TE?MP(?:DIR)?|(?:GITHUB|RUNNER|VCPKG|OPENSSL)_(?!TOKEN)\w+|DUCKDB_(?:PLATFORM|GIT_VERSION)|EXTENSION_NAME|LINUX_CI_IN_DOCKER|TEST_(?:NAME\w*|UUID)|(?:TEST|TEMP|DATA|BUILD|WORKING|CATALOG)_DIR\w*)$/;

/** The jobs that run the SQL tests. */
export const TESTED_ON: Readonly<Record<"cpp" | "cApi", Traits>> = {
  cpp: "linux_amd64 musl osx_arm64 windows",
  cApi: "osx_arm64 msvc",
};

/** Programs that the Linux image lacks, each with a way to do without it. */
export const TOOLS_NOT_IN_IMAGE: ReadonlyMap<string, string> = new Map([
  ["xxd", "Use CMake's `file(READ ... HEX)`, or a Python script."],
  ["protoc", "Add `protobuf` to vcpkg.json and run `protobuf::protoc`, or commit the generated files."],
  ["flatc", "Add `flatbuffers` to vcpkg.json and run `flatbuffers::flatc`, or commit the generated files."],
  ...["yasm", "ragel", "re2c", "gperf", "meson", "bazel", "node", "npm", "npx", "yarn", "dotnet", "cbindgen"].map(
    (tool) => [tool, "Commit what it makes, or install it in the Makefile's `configure_ci`."] as const,
  ),
]);

/** Programs that need a POSIX shell, which CMake's commands do not get on Windows. */
export const SHELL_PROGRAM = /^(?:\/usr)?(?:\/bin\/)?(?:ba)?sh$|\.sh$/;
