import { resolve } from "node:path";
import type { CreatedProject } from "../../../scaffold/create-project.js";
import type { ProjectPlan } from "../../../scaffold/plan.js";
import { isPublished } from "../../../scaffold/published.js";
import { submoduleCommands } from "../../../scaffold/submodules.js";
import { isBuiltFromSubmodule } from "../../../scaffold/templates/definition.js";
import { host } from "../../../support/host.js";
import { printable } from "../../../support/text.js";

/** `npm create` and `npx` leave no command behind. */
const isTransient = (): boolean => ["create", "init", "exec"].includes(process.env.npm_command ?? "");

/** The commands that lead from the new folder to a tested extension, and finish what `failed` of the set-up. */
export function nextSteps(
  dir: string,
  { template, ref }: ProjectPlan,
  created: CreatedProject,
  failed: { submodules: boolean; hook: boolean },
): string[] {
  const folder = printable(host.shellQuote(dir.startsWith("-") ? `./${dir}` : dir));
  return [
    ...(isTransient() && isPublished() ? ["npm install --global duckext"] : []),
    ...(resolve(dir) === resolve() ? [] : [`cd ${folder}`]),
    "duckext test",
    "duckext shell",
    ...(created.git ? [] : [`git init --initial-branch=${ref}`]),
    ...(failed.submodules || (isBuiltFromSubmodule(template) && !created.submodules)
      ? submoduleCommands(template.submodules)
      : []),
    ...(failed.hook ? ["duckext hook install"] : []),
    'git add --all && git commit -m "Start the extension"',
    "duckext preflight",
  ];
}
