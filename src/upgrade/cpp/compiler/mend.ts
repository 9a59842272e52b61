import type { Edit, Scene } from "../rewrite.js";
import type { Node } from "../syntax/nodes.js";
import type { Complaint, Spot } from "./complaints.js";

/** A complaint, at one of its spots in a file of the project. */
export interface Site extends Scene {
  complaint: Complaint;
  /** What the compiler points at. */
  token: Node;
  /** The complaint itself lies in a template or macro, to which this spot led. */
  isOnTheWay: boolean;
  /** What it points at with a note, if that lies in this file. */
  tokenAt(spot: Spot): Node | undefined;
  /** DuckDB's `src/include` of the release to move to, and of the one before. */
  headers: { newer: string; older: string };
}

/** Answers one kind of complaint. It need not be sure, as the compiler judges what it gives. */
export interface Mend {
  summary: string;
  /** Each list of edits is made together. None, if the complaint is of another kind. */
  find(site: Site): Iterable<readonly Edit[]>;
}

/** The named groups of the first pattern that matches. */
export function groupsIn(text: string, patterns: readonly RegExp[]): Record<string, string | undefined> | undefined {
  for (const pattern of patterns) {
    const match = pattern.exec(text);
    if (match) return match.groups ?? {};
  }
  return undefined;
}
