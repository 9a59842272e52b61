import { PLACEHOLDER_MAINTAINER } from "../ecosystem/placeholders.js";
import type { Assets } from "./assets.js";
import { licenseFiles } from "./license-files.js";
import type { ProjectPlan } from "./plan.js";
import { insertRegistration } from "./registration.js";
import { starterFiles } from "./starter-files.js";
import type { ScaffoldFile } from "./template-files.js";
import { projectVariables } from "./variables.js";

function copyrightHolder({ maintainers, name }: ProjectPlan): string {
  return maintainers.includes(PLACEHOLDER_MAINTAINER) ? `the ${name} authors` : maintainers.join(", ");
}

export function renderProject(plan: ProjectPlan, assets: Assets): ScaffoldFile[] {
  const { template, name, starters } = plan;
  const licenses = licenseFiles(plan.license, copyrightHolder(plan), plan.year, assets);
  const variables = projectVariables(plan, licenses, assets);
  const files = [
    ...assets.templates.renderFolder("common/project", variables),
    ...assets.templates.renderFolder(`${template.id}/project`, variables),
    ...starters.flatMap((starter) => starterFiles(template, name, starter, assets.templates)),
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
