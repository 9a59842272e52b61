import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";

/** What cargo says of each crate that it built, or found built. */
export interface Artifact {
  package_id: string;
  target: { name: string; crate_types: string[] };
  filenames: string[];
  /** It was not compiled this time. */
  fresh: boolean;
}

/** With -Zbuild-std, its crates come from a path too. */
const STANDARD_LIBRARY = "/rustlib/src/";

/** Those of the project's own packages. A dependency may have a library of the same name. */
export function ownArtifacts(messages: string): Artifact[] {
  return messages
    .split("\n")
    .filter((line) => line.startsWith('{"reason":"compiler-artifact"'))
    .map((line) => JSON.parse(line) as Artifact)
    .filter(({ package_id: id }) => id.includes("path+file:") && !id.includes(STANDARD_LIBRARY));
}

/** An id is `name version (source)`, or from cargo 1.77 `source#name@version`, less a name that ends the source. */
export function packageName({ package_id: id }: Artifact): string {
  return /^([\w-]+) |#([\w-]+)@|\/([\w-]+)#[^@]*$/.exec(id)?.slice(1).find(Boolean) ?? id;
}

/** Cargo names its outputs, wherever a workspace, a target triple or CARGO_TARGET_DIR has put them. */
export function findLibrary(
  artifacts: readonly Artifact[],
  name: string,
  type: "cdylib" | "staticlib",
): { path: string; fresh: boolean } | undefined {
  // A crate comes after all that it depends on.
  const artifact = artifacts.findLast(
    ({ target }) => target.crate_types.includes(type) && target.name.replaceAll("-", "_") === name,
  );
  const path = artifact?.filenames.find((file) => (type === "cdylib" ? /\.(?:so|dylib|dll)$/ : /\.a$/).test(file));
  return artifact && path ? { path, fresh: artifact.fresh } : undefined;
}

/** Cargo does not notice when a variable that a macro reads has changed, so this remembers them beside the library. */
export class MacroInputs {
  private readonly file: string;
  private readonly values: string;

  constructor(
    private readonly library: string,
    variables: Record<string, string>,
  ) {
    this.file = `${library}.duckext`;
    this.values = JSON.stringify(variables);
  }

  private get record(): string {
    return `${this.values}\n${statSync(this.library).mtimeMs}`;
  }

  /** Whether a crate that cargo kept may have been compiled with other values, by us or by `make`. */
  areStale(artifacts: readonly Artifact[], libraryWasKept: boolean): boolean {
    const last = existsSync(this.file) ? readFileSync(this.file, "utf8") : "";
    return libraryWasKept
      ? last !== this.record
      : !last.startsWith(this.values) && artifacts.some(({ fresh }) => fresh);
  }

  remember(): void {
    writeFileSync(this.file, this.record);
  }
}
