import { resolve } from "node:path";
import type { CreatedProject } from "../../../scaffold/create-project.js";
import type { ProjectPlan } from "../../../scaffold/plan.js";
import { submoduleCommands } from "../../../scaffold/submodules.js";
import { printable, shellQuote } from "../../../support/text.js";

/** The commands that lead from the new folder to a tested binary. */
export function nextSteps(
  dir: string,
  { template, ref }: ProjectPlan,
  created: CreatedProject,
  hookFailed: boolean,
): string[] {
  const folder = printable(shellQuote(dir.startsWith("-") ? `./${dir}` : dir));
  return [
    ...(resolve(dir) === resolve() ? [] : [`cd ${folder}`]),
    ...(created.git ? [] : [`git init --initial-branch=${ref}`]),
    ...(created.submodules ? [] : submoduleCommands(template.submodules)),
    ...(hookFailed ? ["duckext hook install"] : []),
    'git add --all && git commit -m "Start the extension"',
    template.buildCommand,
    "duckext validate",
  ];
}
