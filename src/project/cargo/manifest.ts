import { lookUp, readToml, stringOf, stringsOf, type Toml, type TomlFailure } from "../../formats/toml.js";
import { once } from "../../support/once.js";
import { parentOf, resolveIn } from "../../tree/paths.js";
import type { Place, SourceFile } from "../../tree/source-file.js";

export interface Dependency {
  /** What the manifest calls it, which `package = "..."` may set apart from the crate's name. */
  key: string;
  crate: string;
  at: Place;
  requirement: string | undefined;
  features: string[];
  defaultFeatures: boolean;
  optional: boolean;
  /** The triple or `cfg(...)` of the `[target]` table that it stands in. */
  target: string | undefined;
  /** The folder of a path dependency. */
  dir: string | undefined;
}

/** One `Cargo.toml`. */
export class Manifest {
  readonly root: Toml;
  readonly failure: TomlFailure | undefined;
  readonly dir: string;
  /** The manifest that `workspace = true` inherits from. */
  readonly workspace: Manifest;

  constructor(
    readonly file: SourceFile,
    workspace?: Manifest,
  ) {
    ({ root: this.root, failure: this.failure } = readToml(file));
    this.dir = parentOf(file.path);
    this.workspace = !workspace || this.get("workspace") ? this : workspace;
  }

  get(...keys: string[]): Toml | undefined {
    return lookUp(this.root, ...keys);
  }

  /** A key of `[package]`, followed into the workspace. */
  packageField(key: string): Toml | undefined {
    const value = this.get("package", key);
    return lookUp(value, "workspace") ? this.workspace.get("workspace", "package", key) : value;
  }

  get packageName(): string | undefined {
    return stringOf(this.get("package", "name"));
  }

  /** What Cargo names the library's file after. */
  get libraryName(): string | undefined {
    return stringOf(this.get("lib", "name")) ?? this.packageName?.replaceAll("-", "_");
  }

  get libraryPath(): string | undefined {
    return resolveIn(this.dir, stringOf(this.get("lib", "path")) ?? "src/lib.rs");
  }

  /** `dylib` gives a shared library of the same name as `cdylib` does. */
  get isSharedLibrary(): boolean {
    return stringsOf(crateTypes(this.get("lib"))).some((type) => type.endsWith("dylib"));
  }

  /** Those of the library itself, for any target. */
  get dependencies(): Dependency[] {
    return this.readDependencies();
  }

  private readonly readDependencies = once((): Dependency[] => {
    return [[undefined, this.root] as const, ...(this.get("target")?.entries ?? [])].flatMap(([target, table]) =>
      Array.from(lookUp(table, "dependencies")?.entries ?? [], ([key, own]) => {
        const inherited = lookUp(own, "workspace") && this.workspace.get("workspace", "dependencies", key);
        const source = inherited ?? own;
        const path = stringOf(lookUp(source, "path"));
        return {
          key,
          crate: stringOf(lookUp(source, "package")) ?? key,
          at: source.at,
          requirement: stringOf(source) ?? stringOf(lookUp(source, "version")),
          features: [own, inherited].flatMap((table) => stringsOf(lookUp(table, "features"))),
          defaultFeatures: (lookUp(source, "default-features") ?? lookUp(source, "default_features"))?.scalar !== false,
          target,
          optional: lookUp(own, "optional")?.scalar === true,
          dir: path && resolveIn(inherited ? this.workspace.dir : this.dir, path),
        };
      }),
    );
  });
}

export const crateTypes = (target: Toml | undefined): Toml | undefined =>
  lookUp(target, "crate-type") ?? lookUp(target, "crate_type");
