import { PLACEHOLDER_MAINTAINER } from "../ecosystem/placeholders.js";
import { licenseFiles } from "./license-files.js";
import type { ScaffoldOptions } from "./options.js";
import { type ProjectPlan, planProject } from "./plan.js";
import { insertRegistration } from "./registration.js";
import { starterFiles } from "./starter-files.js";
import { renderFolder, type ScaffoldFile } from "./template-files.js";
import { projectVariables } from "./variables.js";

function copyrightHolder({ maintainers, name }: ProjectPlan): string {
  return maintainers.includes(PLACEHOLDER_MAINTAINER) ? `the ${name} authors` : maintainers.join(", ");
}

export function projectFiles(plan: ProjectPlan): ScaffoldFile[] {
  const { template, name, starters } = plan;
  const licenses = licenseFiles(plan.license, copyrightHolder(plan), plan.year);
  const variables = projectVariables(plan, licenses);
  const files = [
    ...renderFolder("common/project", variables),
    ...renderFolder(`${template.id}/project`, variables),
    ...starters.flatMap((starter) => starterFiles(template, name, starter)),
    ...licenses,
  ];
  const contents = new Map(files.map(({ path, content }) => [path, content]));
  for (const registration of starters.flatMap((starter) => template.registrations(starter, name))) {
    const registered = insertRegistration(contents.get(registration.file) ?? "", registration);
    if (registered === undefined) throw new Error(`The template's ${registration.file} lacks ${registration.marker}.`);
    contents.set(registration.file, registered);
  }
  return [...contents].map(([path, content]) => ({ path, content })).sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** The files of a new extension, sorted by path. It writes nothing, and throws `UserError` for a bad option. */
export function generateScaffold(options: ScaffoldOptions): ScaffoldFile[] {
  return projectFiles(planProject(options));
}
