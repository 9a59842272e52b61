import { linkSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "../../support/files.js";
import { DESCRIPTOR, descriptorFile, projectDir, projectFiles, withChanges } from "../../support/fixtures.js";

const saved = (text, asUtf16) => (asUtf16 ? Buffer.from(`\ufeff${text}`, "utf16le") : text);
const withEncoding = (flavour, path) => (isBad) =>
  projectDir(flavour, { [path]: saved(projectFiles(flavour)[path], isBad) });

const BOMB = Array.from(
  { length: 9 },
  (_, level) => `a${level + 1}: &a${level + 1} [${Array(10).fill(`*a${level}`)}]`,
).join("\n");
const CSV = "function,description,comment,example\n";
const registry = (files) => tempDir({ "extensions/my_ext/description.yml": DESCRIPTOR, ...files });

const unstable = (target, changes = {}) => {
  const files = withChanges(projectFiles("rust"), {
    Makefile: ["v1.2.0\nUSE_UNSTABLE_C_API = 0", `${target}\nUSE_UNSTABLE_C_API = 1`],
  });
  return [tempDir(withChanges(files, changes)), { duckdb: "v1.5.6" }];
};

export default {
  "yaml/unreadable": (isBad) => descriptorFile(isBad ? `a0: &a0 x\n${BOMB}\n` : DESCRIPTOR),
  "yaml/encoding": (isBad) => descriptorFile(saved(DESCRIPTOR, isBad)),
  "yaml/empty": (isBad) => descriptorFile(isBad ? "" : DESCRIPTOR),
  "yaml/no-break-space": (isBad) =>
    descriptorFile(`${DESCRIPTOR}${isBad ? "\xa0\xa0" : "  "}extended_description: More\n`),
  "cargo/unreadable": withEncoding("rust", "Cargo.toml"),
  "source/encoding": withEncoding("rust", "src/lib.rs"),
  "repo/gitmodules-encoding": withEncoding("c", ".gitmodules"),
  "make/unreadable": withEncoding("c", "Makefile"),
  "cmake/unreadable": withEncoding("cpp", "CMakeLists.txt"),
  "repo/submodule-missing": (isBad) =>
    projectDir("cpp", isBad ? { ".gitmodules": projectFiles("c")[".gitmodules"] } : {}),
  "abi/unstable-target": (isBad) => unstable(isBad ? "v1.5.4" : "v1.5.6"),
  "abi/bindings-differ": (isBad) =>
    unstable("v1.5.6", { "Cargo.toml": ['"1.4.4"', isBad ? '"=1.4.4"' : '"=1.10506.0"'] }),
  "registry/folder-name": (isBad) =>
    tempDir({ [`extensions/${isBad ? "duckdb_" : ""}my_ext/description.yml`]: DESCRIPTOR }),
  "registry/file-name": (isBad) => tempDir({ [`extensions/my_ext/description.${isBad ? "yaml" : "yml"}`]: DESCRIPTOR }),
  "registry/function-csv-name": (isBad) =>
    registry({ [`extensions/my_ext/docs/function_description${isBad ? "" : "s"}.csv`]: CSV }),
  "registry/function-csv-columns": (isBad) =>
    registry({ "extensions/my_ext/docs/function_descriptions.csv": isBad ? "name,description\n" : CSV }),

  "abi/entry-compiled-out"(isBad) {
    const source = projectFiles("cpp")["src/my_ext.cpp"];
    const guarded = (text) => `#ifdef DUCKDB_BUILD_LOADABLE_EXTENSION\n${text}#endif\n`;
    return projectDir("cpp", { "src/my_ext.cpp": isBad ? guarded(source) : guarded("") + source });
  },

  "abi/cmake-too-new": (isBad) => [
    projectDir("cpp", isBad ? { "CMakeLists.txt": "build_extension_library(my_ext src/my_ext.cpp)" } : {}),
    { duckdb: "v1.5.6" },
  ],

  "profile/ignored"(isBad) {
    const { "Cargo.toml": manifest, "src/lib.rs": source } = projectFiles("rust");
    const profile = manifest.slice(manifest.indexOf("[profile"), manifest.indexOf("[dependencies"));
    return projectDir("rust", {
      "Cargo.toml": `[workspace]\nmembers = ["ext"]\n${profile}`,
      "ext/Cargo.toml": isBad ? manifest : manifest.replace(profile, ""),
      "ext/src/lib.rs": source,
      "src/lib.rs": null,
    });
  },

  "source/too-many-files"(isBad) {
    const dir = projectDir("c");
    const data = join(dir, isBad ? "data" : "build");
    mkdirSync(join(data, "deeper"), { recursive: true });
    for (let number = 0; number <= 5_000; number++) linkSync(join(dir, "LICENSE"), join(data, `${number}`));
    return dir;
  },
};
