import semver from "semver";
import { tomlString } from "../../formats/quoting.js";
import { RUST_ON_MINGW } from "../exclusion.js";
import { CI_TOOLS, NO_COLLATIONS_IN_C_API, type Template } from "./definition.js";

// Names vary in length, and `cargo fmt --check` must pass whatever they are. These are rustfmt's limits.
const MAX_LINE_WIDTH = 100;
const MAX_ARGUMENTS_WIDTH = 60;

function entryPointArguments(extension: string): string {
  const symbol = `${extension}_init_c_api`;
  const oneLine = `${symbol}, register`;
  return oneLine.length <= MAX_ARGUMENTS_WIDTH ? oneLine : `\n    ${symbol},\n    register\n`;
}

function nameConstant(name: string): string {
  const oneLine = `const NAME: &str = "${name}";`;
  const nextLine = `    "${name}";`;
  const wraps = oneLine.length > MAX_LINE_WIDTH && nextLine.length <= MAX_LINE_WIDTH;
  return wraps ? `const NAME: &str =\n${nextLine}` : oneLine;
}

const ALLOW_DOUBLE_UNDERSCORE = '[lints.rust]\n# For the two underscores in the name.\nnon_snake_case = "allow"\n';

export const RUST: Template = {
  id: "rust",
  summary: "Rust on the stable C API: memory-safe, and serves every release",
  language: "Rust",
  build: "cargo",
  toolchains: ["rust", "python3"],
  submodules: [CI_TOOLS],
  sourceExtension: "rs",
  refusedKinds: { collation: NO_COLLATIONS_IN_C_API },
  exclusion: RUST_ON_MINGW,
  cApiMake: { language_makefile: "rust.Makefile", language_clean: "clean_rust" },
  registrations: ({ stem }) => [
    { file: "src/lib.rs", marker: "duckext:modules", line: `mod ${stem};`, sorted: true },
    { file: "src/lib.rs", marker: "duckext:register", line: `${stem}::register(connection)?;` },
  ],
  variables: ({ name, version, description, license }) => ({
    // Cargo takes semantic versions only, while an extension's may be a git hash.
    crate_version: tomlString(semver.valid(version) ? version.replace(/^v/, "") : "0.0.0"),
    description_toml: tomlString(description),
    license_toml: tomlString(license),
    name_lints: name.includes("__") ? ALLOW_DOUBLE_UNDERSCORE : "",
    entry_point_arguments: entryPointArguments(name),
  }),
  starterVariables: ({ name }) => ({ name_constant: nameConstant(name) }),
};
