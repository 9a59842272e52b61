import type { Frame } from "../engines/frames.js";
import type { Answer } from "./lab/answer.js";
import type { Lab, Script } from "./lab/lab.js";
import type { Sample } from "./sample.js";

/** A query that must not crash, and must agree with its `reference` if it has one. Both then give `id, answer`. */
export interface Experiment extends Script {
  reference?: string | undefined;
  /** The query gives a scalar the same row several times, so two answers for one `id` prove a fault. */
  repeatsRows?: true;
  /** The items of a list or a map may come in any order. */
  isUnordered?: true;
  /** The call behind an `id`, or behind the whole query, as it starts a sentence. */
  subject(id?: string): string;
  /** How the query asks, as in "in a column". */
  how?: string;
  /** How the reference asks, as in "alone". */
  usually?: string;
  /** The same question with less input. */
  smaller?(): Experiment[];
}

/** A likely bug that no comparison can prove. */
export interface Suspicion extends Script {
  message: string;
  /** What the query would give without the bug. */
  expected?: string;
  frames?: readonly Frame[];
}

export interface Bench {
  /** Runs a script after the sample's setup. */
  ask(script: Script): Promise<Answer>;
  lab: Lab;
  /** The kinds of finding that the function has had so far. */
  found: ReadonlySet<string>;
  /** Says that the check could not do all that it should. */
  cutShort(reason: string): void;
}

export interface Check {
  /** The `kind` of its findings. */
  kind: string;
  of: readonly ("scalar" | "aggregate" | "table")[];
  /** The usual mistake behind a finding. */
  mistake: string;
  /** A finding of one of these would show again here, so the check is then left out. */
  maskedBy?: readonly Check[];
  /** It passes only the author's own arguments, and only a few times, so it may run on any function. */
  isGentle?: true;
  /** It costs so much that only the function's first sample gets it. */
  isCostly?: true;
  /** An internal error is only a warning. */
  passesNull?: true;
  /** Its input is no larger than one that worked, so running into a limit suggests an endless loop. */
  mustEnd?: true;
  /** The smallest come first. The first that shows a fault ends the check. */
  run(sample: Sample, bench: Bench): Iterable<Experiment | Suspicion> | AsyncIterable<Experiment | Suspicion>;
}
