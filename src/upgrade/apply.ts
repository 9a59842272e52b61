import type { Compiled, LoopOptions } from "./cpp/compiler/loop.js";
import { finishKilled, wasKilled } from "./journal.js";
import { withNew } from "./left.js";
import { type Plan, planUpgrade } from "./plan.js";
import { refuseUnsaved, writing } from "./write.js";

export interface ApplyOptions extends LoopOptions {
  allowDirty: boolean;
  /** Goes on with what the compiler points at. */
  compiles: boolean;
}

export type Applied = Plan & Pick<Compiled, "errors">;

/** Writes a plan, and for C++ all that the compiler leads to. */
export async function applyUpgrade(first: Plan, options: ApplyOptions): Promise<Applied> {
  const { project, release } = first.before;
  const [home, root] = [project.repository.shownRoot, project.files.shownRoot];
  const resumed = wasKilled(home) ? finishKilled(home) : undefined;
  if (resumed) options.log("An earlier upgrade was cut short. This one finishes it");
  const plan = resumed ? await planUpgrade(root, release) : first;
  if (!options.allowDirty) refuseUnsaved(home, plan.changes, resumed);
  return writing(home, async (writer) => {
    writer.write(plan.changes);
    const loop = options.compiles && project.flavour === "cpp" ? await import("./cpp/compiler/loop.js") : undefined;
    const compiled = await loop?.mendByCompiler(root, release, writer, options);
    if (!compiled) return { ...plan, errors: [] };
    const { after, left } = await planUpgrade(root, release);
    return {
      before: plan.before,
      after,
      changes: writer.changes,
      left: withNew(left, compiled.left),
      errors: compiled.errors,
    };
  });
}
