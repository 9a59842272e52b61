import type { Submodule } from "./templates/definition.js";

/** The arguments of each git command that adds the submodules to a new repository. */
export function submoduleSteps(submodules: readonly Submodule[]): string[][] {
  return submodules.flatMap(({ path, url, branch, tag }) => {
    const add = ["submodule", "add", ...(branch ? ["-b", branch] : []), url, path];
    return tag ? [add, ["-C", path, "checkout", tag], ["add", path]] : [add];
  });
}

export function submoduleCommands(submodules: readonly Submodule[]): string[] {
  return submoduleSteps(submodules).map((step) => `git ${step.join(" ")}`);
}

export function gitmodulesText(submodules: readonly Submodule[]): string {
  return submodules
    .flatMap(({ path, url, branch }) => [
      `[submodule "${path}"]`,
      `\tpath = ${path}`,
      `\turl = ${url}`,
      ...(branch ? [`\tbranch = ${branch}`] : []),
    ])
    .join("\n");
}
