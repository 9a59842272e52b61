import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { writeAtomically } from "../support/atomic-write.js";
import { UserError } from "../support/errors.js";
import { git } from "../support/git.js";
import { quote } from "../support/text.js";
import { isTaken } from "../support/transaction.js";
import { readDiskFile } from "../tree/disk.js";
import type { Change } from "./draft.js";
import { realPathOf } from "./links.js";

export const JOURNAL = ".duckext-upgrade.json";

interface Entry {
  path: string;
  /** A digest of what the file held, or `null` for a new file. */
  before: string | null;
  /** In base64. */
  after: string;
}

const digestOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

/** Says what is about to be written. It lies in the project only while an upgrade is under way. */
export class Journal {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly root: string) {}

  note(changes: readonly Change[]): void {
    for (const { path, before, after } of changes) {
      const entry = { before: before ? digestOf(before) : null, after: Buffer.from(after).toString("base64") };
      this.entries.set(path, { path: relative(this.root, path), ...entry });
    }
    if (changes.length > 0) writeAtomically(join(this.root, JOURNAL), JSON.stringify([...this.entries.values()]));
  }

  close(): void {
    rmSync(join(this.root, JOURNAL), { force: true });
  }
}

export const wasKilled = (root: string): boolean => existsSync(join(root, JOURNAL));

function entriesIn(root: string): Entry[] {
  const isOwn = ({ path, after }: Entry): boolean =>
    typeof after === "string" &&
    realPathOf(join(root, path)).startsWith(realPathOf(root) + sep) &&
    !/(?:^|[\\/])\.git[\\/]/i.test(path);
  try {
    const entries = JSON.parse(readFileSync(join(root, JOURNAL), "utf8")) as Entry[];
    // One that came with a clone is not from a run on this machine.
    if (entries.every(isOwn) && !git(root, ["ls-files", "--error-unmatch", JOURNAL]).ok) return entries;
  } catch {
    // It is damaged, which the error below says.
  }
  throw new UserError(
    `${quote(join(root, JOURNAL))} is not a record that an earlier upgrade left here.`,
    "Delete it, check the project with `git status`, and run the command again.",
  );
}

/** Writes what a killed run did not get to, and gives the files that are as it meant them. Others have been edited. */
export function finishKilled(root: string): string[] {
  return entriesIn(root).flatMap((entry) => {
    const [path, after] = [join(root, entry.path), Buffer.from(entry.after, "base64")];
    const bytes = readDiskFile(path);
    const now = bytes instanceof Uint8Array ? digestOf(bytes) : isTaken(path) ? "unread" : null;
    if (now === entry.before) writeAtomically(path, after);
    return now === entry.before || now === digestOf(after) ? path : [];
  });
}
