import { NEWEST_LINE, RELEASE_LINES } from "../../ecosystem/releases.js";
import type { Job, Run } from "../github/runs.js";

/** The registry's workflow for the newest release. Each older one has a file that is named after its key. */
export const BUILD_WORKFLOW = "build.yml";

/** The DuckDB release that a run builds for. `undefined` for any other of the registry's workflows. */
export function releaseOf({ path }: Run): string | undefined {
  const file = /([^/@]+\.ya?ml)(?:@|$)/.exec(path)?.[1];
  const line =
    file === BUILD_WORKFLOW ? NEWEST_LINE : RELEASE_LINES.find(({ refKey }) => file === `build_${refKey}.yml`);
  return line?.duckdb;
}

/** A job is named `build / linux_amd64`, or by older pipelines `build / Linux (linux_amd64, ...)`. */
export const platformOf = ({ name }: Job): string | undefined => /\b(?:linux|osx|windows|wasm)_\w+/.exec(name)?.[0];

/** The job that reads the descriptor, and prints what it found. */
export const readsDescriptor = ({ name }: Job): boolean => /(?:^|\/ )prepare$/.test(name);

export const extensionIn = (log: string): string | undefined => /\bCOMMUNITY_EXTENSION_NAME=(\w+)/.exec(log)?.[1];

export const ranTestStep = ({ steps = [] }: Job): boolean =>
  steps.some(({ name, conclusion }) => /^test extension/i.test(name) && conclusion === "success");
