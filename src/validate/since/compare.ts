import { groupBy } from "../../support/group-by.js";
import type { Place } from "../../tree/source-file.js";
import type { Graded } from "../diagnostics.js";

/** One of the places that a finding stands for. */
interface Occurrence {
  finding: Graded;
  at: Place;
}

/** How much of a long line is compared, on each side of a finding. */
const REACH = 200;

const occurrencesOf = (finding: Graded): Occurrence[] =>
  [finding.at, ...(finding.others ?? [])].map((at) => ({ finding, at }));

const withoutSpaces = (text: string): string => text.replace(/\s+/g, "");

function lineOf({ file, start }: Place): string {
  const line = file.lineAt(start);
  const [from, to] = [file.lineStart(line), file.lineStart(line + 1)];
  return withoutSpaces(file.text.slice(Math.max(from, start - REACH), Math.min(to, start + REACH)));
}

const markedBy = ({ file, start, end }: Place): string =>
  withoutSpaces(file.text.slice(start, Math.min(end, start + REACH)));

/** What a finding says, without the line numbers and platforms in its message. */
function faultOf({ rule, message, platforms }: Graded): string {
  const said = platforms ? message.slice(0, message.lastIndexOf(" on ")) : message;
  return `${rule} ${said.replace(/\bline \d+/g, "")}`;
}

/** The surest first: the same line of the same file, the same line in any file, and the same words on an edited line. */
const LIKENESSES: readonly ((at: Place) => string)[] = [
  (at) => `${at.file.shown}\0${lineOf(at)}`,
  (at) => (at.end > 0 ? lineOf(at) : at.file.shown),
  (at) => `${at.file.shown}\0${markedBy(at)}`,
];

const WEIGHTS = { note: 1, warning: 2, error: 3 } as const;

/** A fault that has become graver, or now stops one more platform, is a new one. */
const covers = (old: Graded, { severity, platforms = [] }: Graded): boolean =>
  WEIGHTS[severity] <= WEIGHTS[old.severity] && platforms.every((platform) => old.platforms?.includes(platform));

/** Splits findings into those that an earlier revision lacked and those that it had. Each old one excuses one new one. */
export function compareFindings(
  now: readonly Graded[],
  before: readonly Graded[],
): { added: Graded[]; older: Graded[] } {
  const added = new Set(now.flatMap(occurrencesOf));
  const unmatched = new Set(before.flatMap(occurrencesOf));
  for (const likeness of LIKENESSES) {
    const keyOf = ({ finding, at }: Occurrence): string => `${faultOf(finding)}\0${likeness(at)}`;
    const candidates = groupBy(unmatched, keyOf);
    for (const occurrence of added) {
      const old = candidates.get(keyOf(occurrence))?.pop();
      if (!old || !covers(old.finding, occurrence.finding)) continue;
      unmatched.delete(old);
      added.delete(occurrence);
    }
  }
  const byFinding = groupBy(added, ({ finding }) => finding);
  return {
    added: Array.from(byFinding, ([finding, [{ at }, ...rest]]) => ({
      ...finding,
      at,
      others: rest.map((each) => each.at),
    })),
    older: now.filter((finding) => !byFinding.has(finding)),
  };
}
