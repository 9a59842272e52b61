import type { Makefile } from "../../formats/make/makefile.js";
import { words } from "../../formats/make/variables.js";
import { isKnown } from "../../formats/unknown.js";

/** What `make release` asks of Cargo. */
export interface CargoCommand {
  /** What the project adds to `cargo build --release`. */
  flags: string[];
  /** There may be more flags than could be read. */
  uncertain: boolean;
  manifestPath?: string;
  packages: string[];
  features: string[];
}

export function cargoCommandOf(makefile: Makefile | undefined): CargoCommand {
  const lines =
    makefile?.commandsOf("release").filter((line) => /\bcargo(?: \+\S+)? (?:build|rustc|zigbuild)\b/.test(line)) ?? [];
  const line = lines.at(-1) ?? "";
  const written = /\bcargo(?: \+\S+)? \w+([^;&|]*)/.exec(line)?.[1] ?? "";
  const flags = (written.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [])
    .map((flag) => flag.replace(/^(["'])(.*)\1$|(?<==)(["'])(.*)\3$/, "$2$4"))
    .filter((flag) => flag !== "--release" && isKnown(flag));
  return commandWith(flags, makefile !== undefined && (lines.length !== 1 || !isKnown(written) || /\bcd\s/.test(line)));
}

export function commandWith(flags: string[], uncertain: boolean): CargoCommand {
  const valuesOf = (...names: string[]): string[] =>
    flags.flatMap((flag, at) => {
      if (names.includes(flag)) return flags.slice(at + 1, at + 2);
      return names.some((name) => flag.startsWith(`${name}=`)) ? flag.slice(flag.indexOf("=") + 1) : [];
    });
  return {
    flags,
    uncertain,
    manifestPath: valuesOf("--manifest-path")[0],
    packages: valuesOf("-p", "--package"),
    features: words(valuesOf("-F", "--features").join(" ").replaceAll(",", " ")),
  };
}

/** The name of the library that `make release` takes from Cargo's output, if the recipe shows it. */
export function copiedLibrary(makefile: Makefile): string | undefined {
  const commands = makefile.commandsOf("release").join("\n");
  const names = new Set(
    Array.from(commands.matchAll(/(?<!build)\/release\/lib([\w-]+)\.(?:so|dylib)\b/g), (match) => match[1]),
  );
  return names.size === 1 ? [...names][0] : undefined;
}
