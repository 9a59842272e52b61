import { PLATFORMS, RETIRED_PLATFORMS } from "../ecosystem/platforms.js";
import { NEWEST_LINE, newestStableCApi, PORTABLE_C_API, RELEASE_LINES } from "../ecosystem/releases.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import type { ExtensionBinary } from "./extension.js";
import { type BinaryProblem, isExtensionFileName } from "./faults.js";
import { ABI_TYPES, type Footer } from "./footer.js";
import type { SharedLibrary } from "./library.js";
import { acceptingReleases, entrySymbols, isKnownAbi, parseEntrySymbol, stampRefusal } from "./loader.js";
import { checkNeeds } from "./needs.js";
import { fitsPlatform, likeliestPlatform, needsMusl } from "./platform.js";

export type { BinaryProblem };

type Problems = Generator<BinaryProblem>;

function* checkFile({ library, footer, stampedTwice, size }: ExtensionBinary): Problems {
  if (library.kind === "foreign") {
    const what = library.format ? `a program or object file (${library.format})` : "not ELF, Mach-O, PE or WebAssembly";
    yield {
      fault: "foreign-file",
      message: `The file is not a shared library: it is ${size === 0 ? "empty" : what}.`,
      help: "Give the file that `duckext build` writes. A failed download may have saved an error page under this name.",
    };
  } else if (library.kind === "cut-off") {
    yield {
      fault: "cut-off",
      message: `The file is cut off or damaged: its ${library.format} headers describe more than its ${size} bytes.`,
      help: "Download or build it again.",
    };
  } else if (!footer) {
    yield {
      fault: "missing-footer",
      message: `The ${library.format} library has no DuckDB footer, or its end was cut off.`,
      help: "Run `duckext package` on the library. Strip it before that, as stripping removes the footer.",
    };
  }
  if (stampedTwice) {
    yield {
      fault: "stamped-twice",
      message: "The file ends in more than one footer. DuckDB reads only the last.",
      help: "Package the library that the compiler wrote, not an earlier output.",
    };
  }
}

function* checkVersion(footer: Footer, release: string | undefined): Problems {
  const version = quote(footer.duckdbVersion);
  const refusal = release && stampRefusal(footer, release);
  if (!isKnownAbi(footer.abiType)) {
    yield {
      fault: "unknown-abi",
      message: `${quote(footer.abiType)} is not an ABI type, so DuckDB refuses the file.`,
      help: `Package it with one of ${ABI_TYPES.join(", ")} as --abi-type.`,
    };
  } else if (refusal) {
    yield {
      fault: "refused-version",
      message: `DuckDB ${release} refuses the file: ${refusal}.`,
      help: `Build it for ${release}, or against the stable C API ${PORTABLE_C_API}.`,
    };
  } else if (release) {
    return;
  } else if (!acceptingReleases(footer)) {
    const newest = newestStableCApi(NEWEST_LINE.duckdb);
    yield footer.abiType === "C_STRUCT"
      ? {
          fault: "refused-version",
          message: `No current DuckDB has the stable C API ${version}.`,
          help: `C_STRUCT carries a C API version, not a release. ${PORTABLE_C_API} loads in every current release; the newest is ${newest}.`,
        }
      : {
          fault: "refused-version",
          message: `${version} is not how any DuckDB spells its version.`,
          help: `Package it with the release that it was built against, as in --duckdb-version ${NEWEST_LINE.duckdb}.`,
        };
  } else if (RELEASE_LINES.every((line) => stampRefusal(footer, line.duckdb))) {
    yield {
      fault: "other-release",
      message: `Only DuckDB ${version} loads the file, and the registry does not build for it.`,
      help: `The registry builds for ${RELEASE_LINES.map((line) => line.duckdb).join(", ")}.`,
    };
  }
}

function* checkPlatformName({ platform }: Footer): Problems {
  if (PLATFORMS.includes(platform) || RETIRED_PLATFORMS.includes(platform)) return;
  const meant = closest(platform, PLATFORMS);
  yield {
    fault: "unknown-platform",
    message: `${quote(platform)} is not a platform that DuckDB is released for.`,
    help: meant ? `Package it with --platform ${meant}.` : `The platforms are ${PLATFORMS.join(", ")}.`,
  };
}

function* checkMachine({ platform }: Footer, library: SharedLibrary): Problems {
  if (fitsPlatform(library, platform) !== false) return;
  const fitting = likeliestPlatform(library);
  yield {
    fault: "wrong-machine",
    message: `The footer says ${quote(platform)}, but the library is ${library.format} for ${library.machines.join(" and ")}${needsMusl(library) ? ", with musl" : ""}.`,
    help: `Compile it for that platform, or package it with ${fitting ? `--platform ${fitting}` : "its own --platform"}.`,
  };
}

/** The exported functions that some DuckDB would take for an entry point. */
export function exportedEntries({ name, library }: ExtensionBinary): string[] | undefined {
  if (library.kind !== "shared") return undefined;
  return library.exports?.filter((symbol) => parseEntrySymbol(symbol) || symbol === `${name}_init`);
}

function entryCure(name: string, footer: Footer, found: readonly string[]): string {
  const stems = found.map((symbol) => parseEntrySymbol(symbol)?.name ?? name);
  if (found.includes(`${name}_init_c_api`)) {
    return footer.abiType === "C_STRUCT_UNSTABLE"
      ? `This release keeps C_STRUCT_UNSTABLE for the second C API. Package it as C_STRUCT ${newestStableCApi(footer.duckdbVersion)}, which covers the formerly unstable functions.`
      : "It is a C API extension: package it with --abi-type C_STRUCT.";
  }
  if (found.includes(`${name}_init_c_api_v2`)) {
    return `It uses the second C API: package it as C_STRUCT_UNSTABLE for a release that has it, such as ${NEWEST_LINE.duckdb}.`;
  }
  if (found.includes(`${name}_duckdb_cpp_init`)) return "It is a C++ extension: package it with --abi-type CPP.";
  if (stems.includes(name)) return `Replace the legacy entry point with DUCKDB_CPP_EXTENSION_ENTRY(${name}, loader).`;
  return stems[0]
    ? `DuckDB takes the name from the file's, in lower case. Name both alike, as in ${quote(`${stems[0].toLowerCase()}.duckdb_extension`)}.`
    : "Define the entry point, with C linkage and default visibility.";
}

function* checkEntry(binary: ExtensionBinary, footer: Footer): Problems {
  const found = exportedEntries(binary);
  const wanted = entrySymbols(binary.name, footer);
  if (!found || !isKnownAbi(footer.abiType) || wanted.some((symbol) => found.includes(symbol))) return;
  const exported = found.length > 0 ? found.slice(0, 3).map(quote).join(", ") : "no entry point";
  yield {
    fault: "missing-entry",
    message: `DuckDB calls ${wanted.map(quote).join(" or ")}, but the library exports ${exported}.`,
    help: entryCure(binary.name, footer, found),
  };
}

/** All that is wrong with a binary. With `release`, that DuckDB must load it. */
export function findProblems(binary: ExtensionBinary, release?: string): BinaryProblem[] {
  const { footer, library, fileName } = binary;
  const problems = [...checkFile(binary)];
  if (!footer) return problems;
  problems.push(...checkVersion(footer, release), ...checkPlatformName(footer));
  if (library.kind === "shared")
    problems.push(...checkMachine(footer, library), ...checkEntry(binary, footer), ...checkNeeds(footer, library));
  if (!isExtensionFileName(fileName)) {
    problems.push({
      fault: "wrong-suffix",
      message: "DuckDB loads only a file whose name ends in .duckdb_extension.",
      help: `Rename it to ${quote(`${binary.name}.duckdb_extension`)}.`,
    });
  }
  return problems;
}
