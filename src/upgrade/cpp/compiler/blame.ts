import { decodeText } from "../../../support/decode.js";
import { onceEach } from "../../../support/once.js";
import type { Change } from "../../draft.js";
import { meet, type Origin, originsOf } from "../../lines.js";
import { realPathOf } from "../../links.js";
import { type Complaint, type Spot, wordsOf } from "./complaints.js";
import type { Proposed } from "./proposals.js";

/** Leads from a spot in the changed files back to the lines that it comes from. */
export function tracer(changes: readonly Change[]): (spot: Spot) => Origin & { path: string } {
  const changed = new Map(changes.map((change) => [realPathOf(change.path), change]));
  const inFile = onceEach((shown: string) => {
    const path = realPathOf(shown);
    const { before = new Uint8Array(), after } = changed.get(path) ?? {};
    return { path, origins: after && originsOf(decodeText(before).text, decodeText(after).text) };
  });
  return ({ path: shown, line }) => {
    const { path, origins } = inFile(shown);
    return { path, ...(origins?.(line) ?? { first: line, last: line, isChanged: false }) };
  };
}

export type Trace = ReturnType<typeof tracer>;

const isAt = (mend: Proposed, { spots }: Complaint, trace: Trace): boolean =>
  spots.map(trace).some((origin) => origin.path === mend.path && meet(origin, mend));

/** An error of syntax, or in the use of one of the header's helpers. */
const BOTCHED = /^expected |duckext_compat::/;

/**
 * The mends that did not help on the new release. `open` are the errors that no further mend answers. Another error
 * at a mend's place is no fault of it, as it is often the next one that the first had hidden.
 */
export const useless = (mends: readonly Proposed[], open: readonly Complaint[], trace: Trace): Proposed[] =>
  mends.filter((mend) => {
    const isWorse = (error: Complaint): boolean =>
      !mend.complaint.isError || BOTCHED.test(error.text) || wordsOf(error) === wordsOf(mend.complaint);
    return open.some((error) => isAt(mend, error, trace) && isWorse(error));
  });

/** The mends behind new errors on the previous release: those at the place, else those in the file, else all. */
export function harmful(mends: readonly Proposed[], errors: readonly Complaint[], trace: Trace): Proposed[] {
  const isInFile = (mend: Proposed, { spots }: Complaint) => spots.some((spot) => trace(spot).path === mend.path);
  const suspects = [(mend: Proposed, error: Complaint) => isAt(mend, error, trace), isInFile, () => true];
  const found = suspects.map((fits) => mends.filter((mend) => errors.some((error) => fits(mend, error))));
  return found.find(({ length }) => length > 0) ?? [];
}

/** The errors of `now` beyond those of `before`. */
export function newErrors(now: readonly Complaint[], before: readonly Complaint[]): Complaint[] {
  const known = before.map(({ text }) => text);
  return now.filter(({ text }) => !known.includes(text) || !known.splice(known.indexOf(text), 1));
}
