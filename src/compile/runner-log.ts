import { posix } from "node:path";
import { type Setting, withCure } from "./cures.js";
import { type Locate, readErrors } from "./diagnostics.js";
import type { CompilerError } from "./job.js";

/** Where the registry's jobs have the project: in the Linux image, and on GitHub's Unix and Windows machines. */
const CHECKOUT = /^(?:\/duckdb_build_dir|\/(?:home|Users)\/runner\/work\/[^/]+\/[^/]+|[A-Za-z]:\/a\/[^/]+\/[^/]+)\//;
/** What the pipeline puts beside the project's own files. */
const NOT_OWN =
  /^(?:\.\.|duckdb|build|cmake_build|target|extension-ci-tools|local_vcpkg_installation|vcpkg|scripts\/cmake|ports)\//;

const inCheckout: Locate = (printed) => {
  const file = posix.normalize(printed.replaceAll("\\", "/")).replace(CHECKOUT, "");
  return { file, isOwn: !/^(?:\/|[A-Za-z]:)/.test(file) && !NOT_OWN.test(file) };
};

/**
 * The errors of compilers, linkers, CMake, cargo and vcpkg in the log of one of the registry's jobs, in order and with
 * their cures. The text must be without timestamps and colours. Paths come back from the repository's root.
 */
export function errorsInLog(log: string, setting: Setting): CompilerError[] {
  const errors = readErrors(log, inCheckout);
  // A port's failure starts with the line of vcpkg's own script that noticed it, and only then names the port.
  const port = errors.findIndex(({ message }) => /^building \S+ failed with/.test(message));
  const ordered = port < 0 ? errors : [...errors.splice(port, 1), ...errors];
  return ordered.map((error) => withCure(error, setting));
}
