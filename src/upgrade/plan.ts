import { existsSync } from "node:fs";
import { relative } from "node:path";
import { lineOf, RELEASE_LINES, type ReleaseLine } from "../ecosystem/releases.js";
import { Descriptor } from "../project/descriptor.js";
import { Project } from "../project/project.js";
import { openProject } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { withSlashes } from "../tree/paths.js";
import { checkSubject } from "../validate/run.js";
import { contextOf } from "../validate/targets/context.js";
import { type Change, Draft } from "./draft.js";
import { type Left, leftAt, withNew } from "./left.js";
import type { Proposal, Step, Upgrading } from "./step.js";
import { STEPS } from "./steps/index.js";

const MAX_ROUNDS = 50;

export interface Plan {
  before: Upgrading;
  after: Upgrading;
  changes: Change[];
  left: Left[];
}

function lineFor(release: string): ReleaseLine {
  const line = lineOf(release);
  if (line) return line;
  const known = RELEASE_LINES.map(({ duckdb }) => duckdb).join(", ");
  throw new UserError(`The registry does not build for DuckDB ${release}.`, `Choose from: ${known}.`);
}

function withEdits(before: Upgrading, draft: Draft): Upgrading {
  const repository = draft.open();
  const described = before.descriptor?.file;
  const file = described && repository.get(withSlashes(relative(repository.shownRoot, described.shown)));
  const descriptor = file ? new Descriptor(file) : before.descriptor;
  return { ...before, descriptor, project: new Project(repository, descriptor) };
}

/** What `validate` still holds against this release, or against a Makefile that told the steps nothing. */
function blockers({ project, descriptor, release }: Upgrading): Left[] {
  const path = project.files.shownRoot;
  const settings = contextOf({ duckdb: release }).settingsOf(path);
  const areas = project.abiType ? ["abi/"] : ["abi/", "make/"];
  return checkSubject({ path, settings, descriptor, project })
    .diagnostics.filter(({ rule, severity }) => severity === "error" && areas.some((area) => rule.startsWith(area)))
    .map(({ at, message, help }) => leftAt({ at, message, cure: help }));
}

/** Works out every edit, and writes nothing. */
export async function planUpgrade(dir: string, release: string, steps: readonly Step[] = STEPS): Promise<Plan> {
  if (!existsSync(dir)) throw new UserError(`There is no folder ${quote(dir)}.`, "Give the project's own folder.");
  const before: Upgrading = { release, line: lineFor(release), ...openProject(dir) };
  const draft = new Draft(before.project.repository.shownRoot);
  for (let round = 1, after = before; round <= MAX_ROUNDS; round++, after = withEdits(before, draft)) {
    const proposals: Proposal[] = [];
    for (const step of steps) proposals.push(...(await step(after)));
    const { project } = after;
    const rewrites = proposals
      .filter((proposal) => "edits" in proposal)
      .filter(({ edits }) => !edits.some(({ at }) => project.isOutOfSight(at.file.path)));
    if (draft.apply(rewrites)) continue;
    const leftovers = proposals.filter((proposal) => "cure" in proposal).map(leftAt);
    return { before, after, changes: draft.changes, left: withNew(leftovers, blockers(after)) };
  }
  throw new Error("The rewrites did not come to an end, and nothing was written.");
}
