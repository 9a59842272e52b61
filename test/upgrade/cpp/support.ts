import { cppStep } from "../../../src/upgrade/cpp/index.js";
import { projectFiles, withChanges } from "../../support/fixtures.js";
import { importReleased, upgraded } from "../support.js";

export const SOURCE = "src/my_ext.cpp";
export const HEADER = "src/duckext_compat.hpp";

const START = '#include "duckdb.hpp"\n';
const ADDED = /^#include "(?:duckext_compat|duckdb)\.hpp"\n/gm;

/** The module that wrote version 1 of the header. */
export const firstHeader = (context) => importReleased(context, "0d0371c", "src/upgrade/cpp/header.ts");

export const sourceOf = (code) => `${START}namespace duckdb {\n${code}\n}\n`;

export const upgradedCpp = (changes, options) =>
  upgraded(withChanges(projectFiles("cpp"), changes), { steps: [cppStep], ...options });

/** What becomes of some code in DuckDB's namespace, without the lines around it. */
export async function rewritten(code, changes = {}) {
  const { files } = await upgradedCpp({ [SOURCE]: sourceOf(code), ...changes });
  return files[SOURCE].replace(ADDED, "").replace(/^namespace duckdb \{\n|\n\}\n$/g, "");
}
