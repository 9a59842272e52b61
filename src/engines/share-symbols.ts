import type { Flavour } from "../project/project.js";
import { host } from "../support/host.js";

/**
 * What a driver's environment needs, so that a C++ extension finds the DuckDB symbols that it left undefined. Others do
 * not get it: a C API library that calls DuckDB directly would load here, and fail for its users.
 */
export const symbolSharing = (flavour: Flavour): Record<string, string> =>
  flavour === "cpp" && host.bindsAtLoad ? { DUCKEXT_SHARE_SYMBOLS: "1" } : {};
