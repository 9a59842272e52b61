import type { ReleaseLine } from "../ecosystem/releases.js";
import type { Descriptor } from "../project/descriptor.js";
import type { Project } from "../project/project.js";
import type { Place } from "../tree/source-file.js";

/** The project as the edits so far leave it, though nothing is written yet. */
export interface Upgrading {
  project: Project;
  descriptor: Descriptor | undefined;
  /** The release to move to, and its line. */
  release: string;
  line: ReleaseLine;
  /** The rewrite is one that never came to an end, and will not be made. */
  isStuck?(rewrite: Rewrite): boolean;
}

/** At `files.named(path).at()` it makes a new file. Each `\n` in `text` becomes the file's own line end. */
export interface TextEdit {
  at: Place;
  text: string;
}

/** Edits that are made together or not at all. */
export interface Rewrite {
  /** A few words for the report, the same for every rewrite of one kind. */
  summary: string;
  edits: readonly TextEdit[];
}

/** What only a person can do. */
export interface Leftover {
  at: Place;
  message: string;
  cure: string;
}

export type Proposal = Rewrite | Leftover;

/**
 * A step is asked again, on the edited project, until it proposes no rewrite. So a rewrite that overlaps an earlier
 * one waits for the next round, and the leftovers that count are those of the last round.
 */
export type Step = (upgrading: Upgrading) => Iterable<Proposal> | Promise<Iterable<Proposal>>;
