import {
  C_API_V2_SINCE,
  compareReleases,
  LEGACY_ENTRY_REMOVED_IN,
  newestStableCApi,
  releaseParts,
  STABLE_C_APIS,
} from "../ecosystem/releases.js";
import { quote } from "../support/text.js";
import { ABI_TYPES, type Stamp } from "./footer.js";

/** The part of a stamp that decides which releases load it. */
export type AbiStamp = Pick<Stamp, "abiType" | "duckdbVersion">;

const VERSION = /^v\d+\.\d+\.\d+$/;

/** A build between releases goes by the first ten digits of its commit, or by a pre-release tag. */
const DEVELOPMENT_BUILD = /^(?:[0-9a-f]{7,10}|v\d+\.\d+\.\d+-[\w.]+)$/;

export const isKnownAbi = (abiType: string): boolean => abiType === "" || ABI_TYPES.some((known) => known === abiType);

/** Why `release` turns this stamp down on the stamp's own platform, or `undefined` if it accepts it. */
export function stampRefusal({ abiType, duckdbVersion }: AbiStamp, release: string): string | undefined {
  const version = quote(duckdbVersion);
  if (!isKnownAbi(abiType)) return `${quote(abiType)} is not an ABI type`;
  if (abiType !== "C_STRUCT") return duckdbVersion === release ? undefined : `built for DuckDB ${version} only`;
  if (!VERSION.test(duckdbVersion)) return `${version} is not a C API version`;
  const newest = newestStableCApi(release);
  if (!newest) return "it has no stable C API";
  const hasApi = releaseParts(duckdbVersion)[0] === releaseParts(newest)[0];
  return hasApi && compareReleases(duckdbVersion, newest) <= 0
    ? undefined
    : `its stable C API is ${newest}, which does not cover ${version}`;
}

/** The oldest DuckDB that accepts a stamp, and whether the later ones do too. `undefined` if none is known to. */
export function acceptingReleases(stamp: AbiStamp): { release: string; andLater: boolean } | undefined {
  const { abiType, duckdbVersion } = stamp;
  if (abiType === "C_STRUCT") {
    const oldest = STABLE_C_APIS.findLast(({ since }) => !stampRefusal(stamp, since));
    return oldest && { release: oldest.since, andLater: true };
  }
  const namesABuild = VERSION.test(duckdbVersion) || DEVELOPMENT_BUILD.test(duckdbVersion);
  return isKnownAbi(abiType) && namesABuild ? { release: duckdbVersion, andLater: false } : undefined;
}

/** The name that DuckDB takes from a file's name: the first part between dots, in lower case. */
export function extensionNameOf(fileName: string): string {
  return (fileName.split(".").find(Boolean) ?? "").toLowerCase();
}

/** The function that DuckDB looks up. There are two candidates when the stamp does not tell the release's age. */
export function entrySymbols(name: string, { abiType, duckdbVersion }: AbiStamp): string[] {
  const changedIn = (release: string, before: string, after: string): string[] => {
    if (!VERSION.test(duckdbVersion)) return [after, before];
    return [compareReleases(duckdbVersion, release) < 0 ? before : after];
  };
  if (abiType === "C_STRUCT") return [`${name}_init_c_api`];
  return abiType === "C_STRUCT_UNSTABLE"
    ? changedIn(C_API_V2_SINCE, `${name}_init_c_api`, `${name}_init_c_api_v2`)
    : changedIn(LEGACY_ENTRY_REMOVED_IN, `${name}_init`, `${name}_duckdb_cpp_init`);
}

const ENTRY_SUFFIXES = { _init_c_api: "C_STRUCT", _init_c_api_v2: "C_STRUCT_UNSTABLE", _duckdb_cpp_init: "CPP" };

/** The extension that an exported function is the entry point of, and its likeliest ABI type. */
export function parseEntrySymbol(symbol: string): { name: string; abiType: string } | undefined {
  for (const [suffix, abiType] of Object.entries(ENTRY_SUFFIXES)) {
    const name = symbol.endsWith(suffix) ? symbol.slice(0, -suffix.length) : "";
    if (/^[\w-]+$/.test(name)) return { name, abiType };
  }
  return undefined;
}
