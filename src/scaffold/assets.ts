import type { TemplateFiles } from "./template-files.js";

/** What the generator takes from outside its code. The command reads it from its package; the site bundles it. */
export interface Assets {
  templates: TemplateFiles;
  /** SPDX's text of a licence, if it has one. */
  licenseText(id: string): string | undefined;
  /** How a project's CI runs duckext, if it can. */
  validateCommand: string | undefined;
}
