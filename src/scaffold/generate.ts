import { installedAssets } from "./installed-assets.js";
import type { ScaffoldOptions } from "./options.js";
import { type ProjectPlan, planProject } from "./plan.js";
import { renderProject } from "./project-files.js";
import type { ScaffoldFile } from "./template-files.js";

export const projectFiles = (plan: ProjectPlan): ScaffoldFile[] => renderProject(plan, installedAssets());

/** The files of a new extension, sorted by path. It writes nothing, and throws `UserError` for a bad option. */
export function generateScaffold(options: ScaffoldOptions): ScaffoldFile[] {
  return projectFiles(planProject(options));
}
