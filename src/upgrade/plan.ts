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
import { meet } from "./lines.js";
import type { Leftover, Proposal, Rewrite, Step, Upgrading } from "./step.js";
import { STEPS } from "./steps/index.js";

const MAX_ROUNDS = 30;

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

export function openUpgrading(dir: string, release: string): Upgrading {
  if (!existsSync(dir)) throw new UserError(`There is no folder ${quote(dir)}.`, "Give the project's own folder.");
  return { release, line: lineFor(release), ...openProject(dir) };
}

/** A kind of rewrite that went on for ever at one place. */
type Stuck = { summary: string; shown: string } & ReturnType<Draft["originOf"]>;

const leftByStuck = ({ summary, edits }: Rewrite): Leftover[] =>
  edits.slice(0, 1).map(({ at }) => ({
    at,
    message: `duckext could not finish a rewrite here (${summary}), and left the place as it was.`,
    cure: "Make that change by hand, or simplify the declaration and run `duckext upgrade` again.",
  }));

/** Makes `first`, and then asks the steps until they have no more. It starts again without what does not end. */
export async function settle(
  before: Upgrading,
  steps: readonly Step[],
  first: readonly Rewrite[] = [],
  stuck: readonly Stuck[] = [],
): Promise<{ after: Upgrading; changes: Change[]; leftovers: Leftover[] }> {
  const draft = new Draft(before.project.repository.shownRoot);
  const placesOf = ({ summary, edits }: Rewrite): Stuck[] =>
    edits.map(({ at }) => ({ summary, shown: at.file.shown, ...draft.originOf(at) }));
  const isStuck = (rewrite: Rewrite): boolean =>
    stuck.some(
      (each) =>
        each.summary === rewrite.summary && placesOf(rewrite).some((at) => at.shown === each.shown && meet(at, each)),
    );
  let after: Upgrading = { ...(draft.apply(first).length > 0 ? withEdits(before, draft) : before), isStuck };
  for (let round = 1; ; round++, after = { ...withEdits(before, draft), isStuck }) {
    const proposals: Proposal[] = [];
    for (const step of steps) proposals.push(...(await step(after)));
    const { project } = after;
    const rewrites = proposals
      .filter((proposal) => "edits" in proposal)
      .filter(({ edits }) => !edits.some(({ at }) => project.isOutOfSight(at.file.path)));
    const made = draft.apply(rewrites.filter((rewrite) => !isStuck(rewrite)));
    if (made.length === 0) {
      const leftovers = proposals.filter((proposal) => "cure" in proposal);
      return {
        after,
        changes: draft.changes,
        leftovers: [...leftovers, ...rewrites.filter(isStuck).flatMap(leftByStuck)],
      };
    }
    if (round === MAX_ROUNDS) return settle(before, steps, first, [...stuck, ...made.flatMap(placesOf)]);
  }
}

/** Works out every edit that needs no compiler, and writes nothing. */
export async function planUpgrade(dir: string, release: string, steps: readonly Step[] = STEPS): Promise<Plan> {
  const before = openUpgrading(dir, release);
  const { after, changes, leftovers } = await settle(before, steps);
  return { before, after, changes, left: withNew(leftovers.map(leftAt), blockers(after)) };
}
