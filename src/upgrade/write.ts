import { relative } from "node:path";
import { UserError } from "../support/errors.js";
import { git } from "../support/git.js";
import { quote } from "../support/text.js";
import { allOrNothing, remove, type Transaction } from "../support/transaction.js";
import { readDiskFile } from "../tree/disk.js";
import { withSlashes } from "../tree/paths.js";
import type { Change } from "./draft.js";
import { Journal } from "./journal.js";

const ANYWAY = "or pass --allow-dirty to go on with no way back";

/** Refuses unless git can show, and take back, all that the upgrade does. `ours` are from a run that was killed. */
export function refuseUnsaved(root: string, changes: readonly Change[], ours?: readonly string[]): void {
  const fromRoot = (path: string): string => withSlashes(relative(root, path));
  const spared = ours?.map(fromRoot) ?? [];
  const edited = changes.flatMap(({ path, before }) =>
    before && !spared.includes(fromRoot(path)) ? fromRoot(path) : [],
  );
  const ask = (...args: string[]) => git(root, ["--no-optional-locks", ...args]);
  const literal = edited.map((path) => `:(literal)${path}`);
  const paths = [".", ...literal, ...spared.map((path) => `:(exclude,literal)${path}`)];
  const status = ask(
    "status",
    "--porcelain",
    "-z",
    ours ? "-uno" : "-unormal",
    "--ignore-submodules=all",
    "--",
    ...paths,
  );
  if (status.missing) throw new UserError("git is not installed.", `Install it, ${ANYWAY}.`);
  if (!status.ok && !status.stderr.includes("not a git repository")) {
    throw new UserError(`git status failed: ${status.stderr.trim()}`, `Mend that, ${ANYWAY}.`);
  }
  if (!status.ok) throw new UserError(`${quote(root)} is not in a git repository.`, `Commit it to one, ${ANYWAY}.`);
  const [first] = status.stdout.split("\0");
  if (first) {
    throw new UserError(
      `There are uncommitted changes, such as ${quote(first.slice(3))}. Nothing was written.`,
      `Commit or stash them, ${ANYWAY}.`,
    );
  }
  const tracked = new Set(ask("ls-files", "-z", "--", ...literal).stdout.split("\0"));
  const ignored = edited.find((path) => !tracked.has(path));
  if (ignored) {
    throw new UserError(`git ignores ${quote(ignored)}, which needs an edit.`, `Commit it, ${ANYWAY}.`);
  }
}

const holds = (path: string, bytes: Uint8Array): boolean => {
  const now = readDiskFile(path);
  return now instanceof Uint8Array && Buffer.compare(now, bytes) === 0;
};

/** The sum of the changes to each file. */
export type Written = ReadonlyMap<string, Change>;

/** Writes one set of changes after another, and keeps their sum. */
export class Writer {
  private sum: Written = new Map();
  /** What each file held before its first change. */
  private readonly originals = new Map<string, Uint8Array | undefined>();

  constructor(
    private readonly transaction: Transaction,
    private readonly journal: Journal,
  ) {}

  get changes(): Change[] {
    return [...this.sum.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  write(changes: readonly Change[]): void {
    const stale = changes.find(({ path, before }) => before && !holds(path, before));
    if (stale)
      throw new UserError(`${quote(stale.path)} changed meanwhile, so nothing was written.`, "Run the command again.");
    this.journal.note(changes);
    const sum = new Map(this.sum);
    for (const change of changes) {
      const { path, before, after } = change;
      if (before) this.transaction.replace(path, after);
      else this.transaction.create(path, after);
      if (!this.originals.has(path)) this.originals.set(path, before);
      const first = sum.get(path) ?? change;
      sum.set(path, { ...first, after, summaries: new Set([...first.summaries, ...change.summaries]) });
    }
    this.sum = sum;
  }

  get written(): Written {
    return this.sum;
  }

  /** Makes the files as they were when `written` was taken. */
  goBackTo(written: Written): void {
    const changes = [...this.originals].flatMap(([path, original]): Change[] => {
      const [before, after] = [this.sum.get(path)?.after ?? original, written.get(path)?.after ?? original];
      if (before && !after) remove(path);
      return after && after !== before ? [{ path, before, after, summaries: new Set() }] : [];
    });
    this.write(changes);
    this.sum = written;
  }
}

/** An error or Ctrl-C takes back all that `work` wrote. After a kill, the journal lets the next run finish. */
export async function writing<Result>(
  root: string,
  work: (writer: Writer) => Result | Promise<Result>,
): Promise<Result> {
  const journal = new Journal(root);
  try {
    return await allOrNothing((transaction) => work(new Writer(transaction, journal)));
  } finally {
    journal.close();
  }
}
