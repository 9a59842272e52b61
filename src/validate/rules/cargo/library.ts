import { LIBRARY_TARGET } from "../../../formats/make/upstream.js";
import { lookUp, stringOf, stringsOf } from "../../../formats/toml.js";
import type { Cargo } from "../../../project/cargo/cargo.js";
import { crateTypes, type Manifest } from "../../../project/cargo/manifest.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import { defineCheck, described, type Edit } from "../../check.js";
import { intendedPlatforms } from "../list-value.js";
import { encodingCause, lineEndCause, unreadCause } from "../unreadable.js";

function renameLibrary(crate: Manifest, name: string): Edit | undefined {
  const { file } = crate;
  const written = crate.get("lib", "name");
  if (written) return { at: written.at, text: `"${name}"` };
  const header = crate.get("lib")?.at;
  const rest = header && /^[ \t]*\][^\r\n]*(\r?\n)/.exec(file.text.slice(header.end));
  return header && rest ? { at: file.at(header.end + rest[0].length), text: `name = "${name}"${rest[1]}` } : undefined;
}

function hasWasmExample({ manifests }: Cargo, name: string): boolean {
  const examples = manifests.flatMap((manifest) => manifest.get("example")?.items ?? []);
  return examples.some(
    (example) => stringOf(lookUp(example, "name")) === name && stringsOf(crateTypes(example)).includes("staticlib"),
  );
}

/** The Makefile leaves WebAssembly builds as the registry's makefile has them. */
function buildsWasmAsUsual({ makefile }: Project): boolean {
  if (!makefile?.includeOf("rust") || makefile.incomplete || makefile.targets.has("wasm_mvp")) return false;
  const changed = ["TARGET_INFO", "IS_EXAMPLE", "RUST_LIBNAME"].some((variable) =>
    makefile.variables.placeOf(variable),
  );
  return !changed && makefile.targets.get(LIBRARY_TARGET)?.recipe.join().includes("$(TARGET_INFO)") === true;
}

export const cargoLibrary = defineCheck({
  needs: ["project"],
  rules: {
    "cargo/file-missing": {
      impact: "blocker",
      summary: "The Makefile runs Cargo, and `Cargo.toml` is missing, or the library's source was never committed.",
      example: { project: "rust", file: "Cargo.toml", bad: null, good: "[package]" },
    },
    "cargo/unreadable": {
      impact: "blocker",
      summary: "`Cargo.toml` is not UTF-8, which Cargo refuses, or it is larger than 1 MB and was not checked.",
      example: described("a Cargo.toml saved as UTF-16", "the same saved as UTF-8"),
    },
    "cargo/syntax": {
      impact: "blocker",
      summary: "`Cargo.toml` is not TOML, or has neither `[package]` nor `[workspace]`.",
      example: { project: "rust", file: "Cargo.toml", bad: "version = 0.1.0", good: 'version = "0.1.0"' },
    },
    "cargo/lib-name": {
      impact: "blocker",
      summary:
        "Cargo gives the library another name than the `lib<name>.so` that the Makefile copies, so the build fails. Without `[lib] name`, Cargo takes the package's name, with `_` for `-`.",
      example: {
        project: "rust",
        file: "Cargo.toml",
        bad: '[lib]\nname = "duckdb_my_ext"',
        good: '[lib]\nname = "my_ext"',
      },
    },
    "cargo/crate-type": {
      impact: "blocker",
      summary: "Without `cdylib` in `crate-type`, Cargo builds no library that DuckDB can load.",
      example: { project: "rust", file: "Cargo.toml", bad: 'crate-type = ["rlib"]', good: 'crate-type = ["cdylib"]' },
    },
    "cargo/wasm-example": {
      impact: "blocker",
      summary:
        "The WebAssembly builds fail, as `Cargo.toml` has no `[[example]]` of type `staticlib` with the extension's name.",
      example: {
        project: "rust",
        bad: "excluded_platforms: windows_amd64_mingw",
        good: "excluded_platforms: wasm_mvp;wasm_eh;wasm_threads",
      },
    },
  },
  *run({ project, descriptor, settings }) {
    const { files, name, makefile } = project;
    const cargo = project.cargo();
    if (!cargo) {
      if (
        !makefile?.includeOf("rust") ||
        /--manifest-path|\bcd\s/.test(makefile.commandsOf("release").join()) ||
        project.isOutOfSight("Cargo.toml")
      )
        return;
      const message = "The Makefile runs Cargo at the root, where there is no Cargo.toml, so the build fails.";
      yield {
        rule: "cargo/file-missing",
        at: files.named("Cargo.toml").at(),
        message,
        help: "Commit one. For a crate in a subfolder, a `[workspace]` that lists it is enough.",
      };
      return;
    }
    for (const manifest of cargo.manifests) {
      const { file, failure } = manifest;
      const cause = unreadCause(file) ?? encodingCause(file, "Cargo") ?? lineEndCause(file, "Cargo");
      if (cause) yield { rule: "cargo/unreadable", ...cause };
      else if (failure?.pastLimit) {
        const message = `The file was not checked: ${failure.message}.`;
        yield {
          rule: "cargo/unreadable",
          at: failure.at,
          message,
          help: "Shorten it, or check it with `cargo metadata`.",
          impact: "fragile",
        };
      } else if (failure) {
        yield {
          rule: "cargo/syntax",
          at: failure.at,
          message: `Cargo cannot parse the file, so the build fails. ${failure.message}.`,
          help: "Correct the TOML here. Strings need quotes, and a key may be given once.",
        };
      } else if (!manifest.get("package") && !manifest.get("workspace")) {
        yield {
          rule: "cargo/syntax",
          at: file.at(),
          message: "The file has neither `[package]` nor `[workspace]`, so Cargo refuses it.",
          help: "Add a `[package]` table with a `name`.",
        };
      }
    }
    const { crate, wantedLibrary } = cargo;
    if (!crate || cargo.manifests.some(({ failure, file }) => failure || file.text === "")) return;
    // A member that we cannot see may be the extension.
    if (
      !crate.isSharedLibrary &&
      stringsOf(cargo.root.get("workspace", "members")).some((dir) => project.isOutOfSight(dir))
    )
      return;

    const library = crate.libraryName ?? "";
    const libAt = (crate.get("lib") ?? crate.get("package") ?? crate.root).at;
    // When the Makefile has the wrong name, that is the one fault.
    const expected =
      makefile && project.makeVariable("EXTENSION_NAME") !== name && library === name ? name : wantedLibrary;
    if (
      expected !== undefined &&
      library !== expected &&
      !makefile?.commandsOf("release").join().includes(`lib${library}.`)
    ) {
      yield {
        rule: "cargo/lib-name",
        at: (crate.get("lib", "name") ?? crate.get("package", "name") ?? crate.root).at,
        message: `Cargo builds ${quote(`lib${library}.so`)}, but the Makefile copies ${quote(`lib${expected}.so`)}, so the build fails.`,
        help: `Write ${quote(`name = "${expected}"`)} under [lib].`,
        fix: expected === name && /^[a-z]\w*$/.test(name) ? renameLibrary(crate, name) : undefined,
      };
    }
    if (
      !crate.isSharedLibrary &&
      wantedLibrary !== undefined &&
      !cargo.command.flags.some((flag) => flag.includes("crate-type"))
    ) {
      const message = "The crate is not a `cdylib`, so Cargo builds no library that DuckDB can load.";
      yield {
        rule: "cargo/crate-type",
        at: crateTypes(crate.get("lib"))?.at ?? libAt,
        message,
        help: 'Write `crate-type = ["cdylib"]` under [lib].',
      };
    }
    const source = crate.libraryPath;
    if (source && files.tree.submodules && !files.has(source) && !project.isOutOfSight(source)) {
      yield {
        rule: "cargo/file-missing",
        at: libAt,
        message: `${quote(source)} is not in git, so the build fails.`,
        help: "Add it with `git add`.",
      };
    }

    const wasm =
      descriptor?.root &&
      intendedPlatforms(descriptor, settings.duckdb).filter((platform) => platform.startsWith("wasm"));
    if (name && wasm?.length && buildsWasmAsUsual(project) && !hasWasmExample(cargo, name)) {
      yield {
        rule: "cargo/wasm-example",
        at: libAt,
        message: `The registry builds ${wasm.join(", ")} from a \`staticlib\` example named ${quote(name)}. There is none, so those builds fail.`,
        help: `Add an [[example]] with ${quote(`name = "${name}"`)} and \`crate-type = ["staticlib"]\`, or add \`${wasm.join(";")}\` to excluded_platforms.`,
      };
    }
  },
});
