import { existsSync } from "node:fs";
import { findRoot } from "../project/find-root.js";
import { summarizeProject } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import type { Template } from "./templates/definition.js";
import { TEMPLATES } from "./templates/index.js";

export interface ExistingProject {
  /** As reached from the current folder. */
  dir: string;
  name: string;
  template: Template;
}

export function openExisting(start = "."): ExistingProject {
  const dir = findRoot(start);
  if (!existsSync(dir)) throw new UserError(`There is no folder ${quote(dir)}.`, "Give the project's own folder.");
  const { name, flavour } = summarizeProject(dir);
  const template = TEMPLATES.find(({ id }) => id === flavour);
  if (!template) {
    throw new UserError(
      `The Makefile in ${quote(dir)} does not show a Rust, C or C++ extension, and duckext writes only those languages.`,
      "It should include rust.Makefile, c_cpp.Makefile or duckdb_extension.Makefile from extension-ci-tools.",
    );
  }
  // The name becomes part of identifiers in the starter.
  if (!/^\w+$/.test(name)) {
    throw new UserError(`${quote(name)} cannot be an extension's name.`, "`duckext validate` shows where to mend it.");
  }
  return { dir, name, template };
}
