import { FUNCTION_CSV_COLUMNS } from "../ecosystem/registry.js";
import { NEWEST_LINE, PORTABLE_C_API } from "../ecosystem/releases.js";
import { csvRow } from "../formats/csv.js";
import { markdownText, yamlScalar } from "../formats/quoting.js";
import type { Assets } from "./assets.js";
import { commentOn } from "./exclusion.js";
import type { ProjectPlan } from "./plan.js";
import type { Variables } from "./render.js";
import { functionCsvRow } from "./starter-files.js";
import { STARTERS, type StarterFunction } from "./starters.js";
import { gitmodulesText, submoduleCommands } from "./submodules.js";
import type { ScaffoldFile } from "./template-files.js";
import { offeredKinds } from "./templates/index.js";

/** The registry and its workflow take a list as one string. An empty list gets no key. */
function semicolonLists(lists: Record<string, readonly string[]>): string {
  return Object.entries(lists)
    .filter(([, items]) => items.length > 0)
    .map(([key, items]) => `${key}: ${yamlScalar(items.join(";"))}`)
    .join("\n");
}

const exampleOf = ({ kind, name }: StarterFunction): string => STARTERS[kind].example(name);

/** The value of each placeholder in a project's files. A user's text is offered only quoted for a format. */
export function projectVariables(
  plan: ProjectPlan,
  licenses: readonly ScaffoldFile[],
  { templates, validateCommand }: Assets,
): Variables {
  const { template, starters, excludedPlatforms } = plan;
  const commands = submoduleCommands(template.submodules);
  const values = {
    name: plan.name,
    name_upper: plan.name.toUpperCase(),
    language: template.language,
    build: template.build,
    kinds: offeredKinds(template).join(", "),
    duckdb_version: NEWEST_LINE.duckdb,
    ci_tools_branch: NEWEST_LINE.ciToolsBranch,
    c_api_version: PORTABLE_C_API,
    name_yaml: yamlScalar(plan.name),
    description_yaml: yamlScalar(plan.description),
    version_yaml: yamlScalar(plan.version),
    license_yaml: yamlScalar(plan.license),
    github_yaml: yamlScalar(plan.github),
    ref_yaml: yamlScalar(plan.ref),
    maintainers_yaml: plan.maintainers.map((handle) => `- ${yamlScalar(handle)}`).join("\n"),
    toolchains_entry: semicolonLists({ requires_toolchains: template.toolchains }),
    exclusion_comment: template.exclusion ? commentOn(template.exclusion, excludedPlatforms).join("\n") : "",
    exclusion_entry: semicolonLists({ excluded_platforms: excludedPlatforms }),
    workflow_lists: semicolonLists({ extra_toolchains: template.toolchains, exclude_archs: excludedPlatforms }),
    description_markdown: markdownText(plan.description),
    license_markdown: `\`${plan.license}\`. See ${licenses.map(({ path }) => `[${path}](${path})`).join(" and ")}.`,
    examples: starters.map((starter) => `${exampleOf(starter)} -- ${STARTERS[starter.kind].answer}`).join("\n"),
    example_tests: starters
      .map((starter) => `query T\n${exampleOf(starter)}\n----\n${STARTERS[starter.kind].answer}`)
      .join("\n\n"),
    function_csv: [csvRow(FUNCTION_CSV_COLUMNS), ...starters.map((starter) => functionCsvRow(starter))].join("\n"),
    submodules: gitmodulesText(template.submodules),
    submodule_commands: commands.join(" && "),
    submodule_command_lines: commands.join("\n"),
    checkout_step: templates.renderPart("common/parts/checkout-step.yml", {}),
    ...template.variables?.(plan, templates),
  };
  const part = (name: string): string => templates.renderPart(`${template.id}/parts/${name}`, values);
  const guard = { submodule_guard: templates.renderPart("common/parts/submodule-guard.mk", values) };
  const validateJob =
    validateCommand &&
    templates.renderPart("common/parts/validate-job.yml", { ...values, validate_command: validateCommand });
  const jobs = [part("workflow-jobs.yml"), validateJob].filter(Boolean).join("\n\n");
  return {
    ...values,
    ...guard,
    c_api_targets: template.cApiMake
      ? templates.renderPart("common/parts/c-api-targets.mk", { ...guard, ...template.cApiMake })
      : "",
    readme_needs: part("readme-needs.md"),
    readme_build: part("readme-build.md"),
    ignored: part("gitignore"),
    workflow_jobs: jobs && `${jobs}\n`,
  };
}
