import { closeSync, lstatSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { writeAtomically } from "./atomic-write.js";
import { Cancelled } from "./errors.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

export interface Transaction {
  /** Fails if the path is taken, even by a dangling link. */
  create(path: string, content: string | Uint8Array): void;
  replace(path: string, content: string | Uint8Array): void;
  /** For what another program is about to make. */
  onUndo(undo: () => void): void;
  /** Throws `Cancelled` if the user has interrupted. */
  checkpoint(): Promise<void>;
}

/** A dangling link takes a path too. */
export const isTaken = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

export const remove = (path: string): void => rmSync(path, { recursive: true, force: true });

/** Runs `work`, and takes back all that it did if it throws or the user interrupts. */
export async function allOrNothing<Result>(
  work: (transaction: Transaction) => Result | Promise<Result>,
): Promise<Result> {
  const undos: (() => void)[] = [];
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
  };
  const transaction: Transaction = {
    create(path, content) {
      const firstNewFolder = mkdirSync(dirname(path), { recursive: true });
      if (firstNewFolder) undos.push(() => remove(firstNewFolder));
      const file = openSync(path, "wx");
      undos.push(() => remove(path));
      try {
        writeFileSync(file, content);
      } finally {
        closeSync(file);
      }
    },
    replace(path, content) {
      const before = readFileSync(path);
      writeAtomically(path, content);
      undos.push(() => writeAtomically(path, before));
    },
    onUndo: (undo) => void undos.push(undo),
    async checkpoint() {
      // Signals arrive in the event loop's poll phase, which only the second turn is sure to follow.
      await nextTurn();
      await nextTurn();
      if (interrupted) throw new Cancelled();
    },
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const result = await work(transaction);
    await transaction.checkpoint();
    return result;
  } catch (error) {
    for (const undo of undos.reverse()) undo();
    await transaction.checkpoint();
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
