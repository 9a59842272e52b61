import { onceEach } from "../../../support/once.js";
import type { Lines } from "../../lines.js";
import { realPathOf } from "../../links.js";
import type { Rewrite } from "../../step.js";
import type { Scene } from "../rewrite.js";
import { admitter } from "../scenes.js";
import { byName } from "../syntax/source.js";
import { MENDS_2_0 } from "../v2.0/mends/index.js";
import { type Complaint, offsetOf, type Spot } from "./complaints.js";
import type { Site } from "./mend.js";

/** A mend for one complaint. */
export interface Proposed extends Rewrite, Lines {
  complaint: Complaint;
  path: string;
  /** The same for this mend in a later round, wherever its line has moved to. */
  key: string;
}

export interface Proposals {
  /** Those that can be made together now. */
  mends: Proposed[];
  /** The complaints that have a mend, if only in a later round. */
  answered: Set<Complaint>;
  /** Those whose mend was tried and taken back. */
  declined: Set<Complaint>;
}

/** After these, GCC goes on with a guess at what was meant, and its next errors on that line are about the guess. */
const MISLEADS = /did you mean/;

export function propose(
  complaints: readonly Complaint[],
  scenes: readonly Scene[],
  { headers, refused }: { headers: Site["headers"]; refused: ReadonlySet<string> },
): Proposals {
  const real = onceEach(realPathOf);
  const readings = byName(scenes, ({ source }) => real(source.code.file.shown));
  const admit = onceEach(admitter);
  const lineOf = ({ spot }: Complaint): string => `${spot.path}:${spot.line}`;
  const misled = new Set(complaints.filter(({ text }) => MISLEADS.test(text)).map(lineOf));

  function* sitesOf(complaint: Complaint): Generator<[Site, Scene, Spot]> {
    for (const spot of complaint.spots) {
      for (const scene of readings.get(real(spot.path)) ?? []) {
        const { source } = scene;
        const tokenAt = (at: Spot) =>
          at.path === spot.path ? source.tokenAt(offsetOf(source.code.file, at)) : undefined;
        const token = tokenAt(spot);
        if (token)
          yield [{ ...scene, complaint, token, tokenAt, headers, isOnTheWay: spot !== complaint.spot }, scene, spot];
      }
    }
  }

  const [mends, answered] = [new Map<string, Proposed>(), new Set<Complaint>()];
  const declined = new Set<Complaint>();
  const answer = (complaint: Complaint): void => {
    for (const [site, scene, spot] of sitesOf(complaint)) {
      const { file } = site.source.code;
      for (const { summary, find } of MENDS_2_0) {
        for (const found of find(site)) {
          const lines = found.map(({ start }) => file.position(start).line);
          const written = found.map(
            ({ start, text }, at) => `${file.line(lines[at] ?? 0)} ${file.position(start).column} ${text}`,
          );
          const key = `${file.path} ${written}`;
          if (refused.has(key)) declined.add(complaint);
          if (found.length === 0 || refused.has(key)) continue;
          answered.add(complaint);
          const edits = admit(scene)(found);
          const near = summary === "added includes" ? [spot.line] : [spot.line, ...lines];
          const where = { path: real(spot.path), first: Math.min(...near), last: Math.max(...near) };
          if (edits) mends.set(`${key} ${lines}`, { summary, edits, complaint, key, ...where });
        }
        if (answered.has(complaint)) return;
      }
    }
  };
  for (const complaint of complaints)
    if (MISLEADS.test(complaint.text) || !misled.has(lineOf(complaint))) answer(complaint);
  return { mends: [...mends.values()], answered, declined };
}
