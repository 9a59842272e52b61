import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { parseRelease } from "../ecosystem/releases.js";
import type { Plan } from "./plan.js";
import { previousRelease } from "./steps/pins.js";

const MADE_BY_TOOLS = /^(?:build|target|configure)$|(?:^|[\\/])(?:\.git|node_modules)$/;

/** The release on which the project's tests ran before: the one that it was tied to, or else the previous one. */
export function releaseBefore({ before: { project, release } }: Plan): string | undefined {
  const tiedTo = project.abiType === "C_STRUCT_UNSTABLE" ? parseRelease(project.targetVersion ?? "") : undefined;
  return tiedTo ?? previousRelease(release);
}

/** Gives `work` the folder of a copy of the project as it was before the edits. */
export async function inEarlierCopy<Result>(
  { before, changes }: Plan,
  work: (root: string) => Promise<Result>,
): Promise<Result> {
  const [home, root] = [before.project.repository.shownRoot, before.project.files.shownRoot];
  const scratch = mkdtempSync(join(tmpdir(), "duckext-before-"));
  const inCopy = (path: string): string => join(scratch, relative(home, path));
  try {
    cpSync(home, scratch, {
      recursive: true,
      verbatimSymlinks: true,
      filter: (path) => !MADE_BY_TOOLS.test(relative(root, path)),
    });
    for (const { path, before: bytes } of changes) {
      rmSync(inCopy(path), { force: true });
      if (bytes) writeFileSync(inCopy(path), bytes);
    }
    return await work(inCopy(root));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
