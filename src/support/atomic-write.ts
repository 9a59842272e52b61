import { chmodSync, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";

/** Replaces a file by rename, so that no reader sees half of it. It keeps the mode, and writes through a link. */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const exists = existsSync(path);
  const target = exists ? realpathSync(path) : path;
  const finalMode = mode ?? (exists ? statSync(target).mode & 0o7777 : undefined);
  const temporary = `${target}.${process.pid}.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    writeFileSync(temporary, content, { flag: "wx" });
    if (finalMode !== undefined) chmodSync(temporary, finalMode);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
