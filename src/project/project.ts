import { NAME_PATTERN } from "../fields/name.js";
import { argumentAfter, type CmakeScript, callsOf, readCmake } from "../formats/cmake/script.js";
import { C_PATH, CodeFile, DUCKDB_COPY, RUST_PATH } from "../formats/code/code-file.js";
import type { Makefile } from "../formats/make/makefile.js";
import { MAKEFILE_NAMES, readMakefile } from "../formats/make/read.js";
import { STAMP_TARGET } from "../formats/make/upstream.js";
import { ifKnown } from "../formats/unknown.js";
import { once, oncePer } from "../support/once.js";
import type { Files } from "../tree/files.js";
import { childOf, isInside, parentOf, ROOT_DIR, resolveIn } from "../tree/paths.js";
import type { SourceFile } from "../tree/source-file.js";
import { pathBelow } from "../tree/subtree.js";
import type { Tree } from "../tree/tree.js";
import { kindAt, walk } from "../tree/walk.js";
import { type Cargo, readCargo } from "./cargo/cargo.js";
import type { Descriptor } from "./descriptor.js";
import { readSubmodules, type Submodule } from "./submodules.js";
import { readDistributionJobs } from "./workflows.js";

/** `other` is a build of the project's own making, such as Zig on `base.Makefile` alone. */
export type Flavour = "rust" | "c" | "cpp" | "other";
export type AbiType = "C_STRUCT" | "C_STRUCT_UNSTABLE" | "CPP";

export const BUILD_FILES = [...MAKEFILE_NAMES, "Cargo.toml", "CMakeLists.txt", "extension_config.cmake"];

export const hasBuildFiles = (tree: Tree): boolean => BUILD_FILES.some((name) => tree.list("").has(name));

/** Two revisions share the files that are the same in both, and with them what was found out. */
const codeFileOf = oncePer((file: SourceFile) => new CodeFile(file));

/** An extension's repository. What takes time is read when it is first asked for. */
export class Project {
  readonly makefile: Makefile | undefined;
  readonly flavour: Flavour;
  readonly submodules: Submodule[];
  /** The descriptor's name, or else the one that the build uses. */
  readonly name: string | undefined;
  /** The file that `EXT_CONFIG` names, in a C++ project. */
  readonly extensionConfig: CmakeScript | undefined;

  /** The folder that the registry runs `make` in. */
  readonly files: Files;
  /** From the repository's root, where `submodules` has those in `files`. */
  readonly allSubmodules: Submodule[];

  constructor(
    /** The same as `files`, unless the descriptor has a `build_directory`. */
    readonly repository: Files,
    descriptor?: Descriptor,
    environment: Record<string, string> = {},
  ) {
    const describedName = descriptor?.text("extension", "name");
    const dir = descriptor?.buildDirectory ?? "";
    const files = dir === "" ? repository : repository.below(dir);
    this.files = files;
    files.tree.preload?.([...BUILD_FILES, ".gitmodules", "Cargo.lock", "vcpkg.json"]);
    // The pipeline passes the name in the environment.
    this.makefile = readMakefile(
      files,
      describedName === undefined ? environment : { ...environment, EXTENSION_NAME: describedName },
    );
    this.flavour = this.readFlavour();
    this.allSubmodules = readSubmodules(repository.get(".gitmodules"));
    this.submodules = this.allSubmodules.flatMap((submodule) => {
      const path = pathBelow(dir, submodule.path);
      return path === undefined ? [] : { ...submodule, path };
    });
    const config = this.flavour === "cpp" ? files.get(this.pathIn("EXT_CONFIG")) : undefined;
    this.extensionConfig = config && readCmake(files, config, { inDuckdb: true });
    this.name = describedName ?? this.builtName();
  }

  private readFlavour(): Flavour {
    const { makefile, files } = this;
    if (!makefile) return files.has("Cargo.toml") && !files.has("CMakeLists.txt") ? "rust" : "other";
    const included = (["cpp", "rust", "c"] as const).find((flavour) => makefile.includeOf(flavour));
    if (included) return included;
    const runsCargo = makefile.commandsOf("release").some((command) => /\bcargo\s/.test(command));
    return runsCargo && !files.has("CMakeLists.txt") ? "rust" : "other";
  }

  private builtName(): string | undefined {
    const loaded = callsOf(this.extensionConfig, "duckdb_extension_load").filter((call) =>
      argumentAfter(call, "SOURCE_DIR"),
    );
    const labelled = this.makeVariable(this.flavour === "cpp" ? "EXT_NAME" : "EXTENSION_NAME")?.trim();
    const names = loaded.flatMap(({ args }) => ifKnown(args[0]?.text) ?? []);
    return labelled && (names.length === 0 || names.includes(labelled))
      ? labelled
      : names.find((name) => NAME_PATTERN.test(name));
  }

  /** Its value after the whole Makefile, or `undefined` if it is not set or cannot be worked out. */
  makeVariable(name: string): string | undefined {
    return ifKnown(this.makefile?.variables.value(name));
  }

  /** The path in the tree that a Make variable holds. */
  pathIn(variable: string): string | undefined {
    const value = this.makeVariable(variable)?.trim();
    return value ? resolveIn("", value) : undefined;
  }

  /** The build stamps the binary through `base.Makefile`, so the Makefile's variables tell what is in the footer. */
  private get stampsThroughBase(): boolean {
    return (
      this.makefile?.includeOf("base") !== undefined &&
      this.makefile.targets.get(STAMP_TARGET)?.recipe.length === 0 &&
      this.makefile.reachedFrom("release").has(STAMP_TARGET)
    );
  }

  get abiType(): AbiType | undefined {
    if (this.flavour === "cpp") return "CPP";
    const flag = this.stampsThroughBase ? this.makeVariable("UNSTABLE_C_API_FLAG") : undefined;
    return flag === undefined
      ? undefined
      : flag.includes("C_STRUCT_UNSTABLE")
        ? "C_STRUCT_UNSTABLE"
        : flag.includes("CPP")
          ? "CPP"
          : "C_STRUCT";
  }

  /** The C API version or DuckDB release that a C API build is stamped with. */
  get targetVersion(): string | undefined {
    return this.stampsThroughBase ? this.makeVariable("TARGET_DUCKDB_VERSION")?.trim() : undefined;
  }

  /** The path may exist in a checkout, though this tree cannot show it: it lies in a submodule or behind a link. */
  isOutOfSight(path: string): boolean {
    if (this.submodules.some((submodule) => isInside(submodule.path, path))) return true;
    for (let part = path; part !== ""; part = parentOf(part)) {
      const kind = kindAt(this.files.tree, part);
      if (kind === "link" || kind === "submodule") return true;
    }
    return false;
  }

  /** The call that adds this extension to DuckDB's build. */
  readonly ownLoad = once(() =>
    callsOf(this.extensionConfig, "duckdb_extension_load").find(
      ({ args }) => args[0]?.text.toLowerCase() === this.name,
    ),
  );

  /** The folder of the `CMakeLists.txt` that builds the extension. */
  readonly cmakeDir = once((): string | undefined => {
    if (this.flavour === "c") return this.pathIn("PROJ_DIR");
    const call = this.ownLoad();
    const dir = ifKnown(call && argumentAfter(call, "SOURCE_DIR")?.text);
    return dir?.startsWith("/") ? resolveIn("", dir) : undefined;
  });

  readonly cmake = once((): CmakeScript | undefined => {
    const dir = this.cmakeDir();
    const file = dir === undefined ? undefined : this.files.get(childOf(dir, "CMakeLists.txt"));
    const name = this.makeVariable("EXTENSION_NAME");
    const variables = { CMAKE_SOURCE_DIR: ROOT_DIR, ...(name && { EXTENSION_NAME: name }) };
    return file && readCmake(this.files, file, this.flavour === "c" ? { variables } : { inDuckdb: true });
  });

  /** The folder that the registry's runner takes the SQL tests from. */
  readonly testDir = once((): string => {
    const call = this.ownLoad();
    const named = ifKnown(call && argumentAfter(call, "TEST_DIR")?.text);
    const beside = [this.cmakeDir(), this.pathIn("PROJ_DIR")].flatMap((dir) => (dir ? childOf(dir, "test") : []));
    const usual = this.flavour === "cpp" ? [...beside, "test"] : ["test", ...beside];
    return [named && resolveIn("", named), ...usual].find((dir) => dir && this.files.has(dir)) ?? "test";
  });

  readonly cargo = once((): Cargo | undefined =>
    this.flavour === "rust" ? readCargo(this.files, this.makefile, this.name) : undefined,
  );

  readonly walk = once(() =>
    walk(
      this.files.tree,
      this.submodules.map(({ path }) => path),
    ),
  );

  /** The Rust, C and C++ files that are the project's own. */
  readonly code = once((): CodeFile[] => {
    const isCode = (path: string): boolean => (RUST_PATH.test(path) || C_PATH.test(path)) && !DUCKDB_COPY.test(path);
    return this.files.getAll(this.walk().files.filter(isCode)).map(codeFileOf);
  });

  readonly distributionJobs = once(() => readDistributionJobs(this.repository));

  readonly licenseFiles = once((): SourceFile[] => {
    const names = [...this.repository.tree.list("").keys()].filter((name) =>
      /^(?:(?:un)?licen[cs]e|copying)/i.test(name),
    );
    return this.repository.getAll(names.sort());
  });
}
