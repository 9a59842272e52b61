import { Cancelled, errorCode, errorMessage, UserError } from "../support/errors.js";
import { styleFor } from "../support/style.js";
import { inert, printable } from "../support/text.js";
import { EXIT, type Output } from "./command.js";

const SYSTEM_CURES: Record<string, string> = {
  EACCES: "Check the permissions of that path.",
  EPERM: "Check the permissions of that path.",
  EROFS: "Choose a place that can be written to.",
  ENOSPC: "Free some disk space and try again.",
  ENOENT: "Check the path.",
  ENOTDIR: "Check the path: a part of it is a file, not a folder.",
  EISDIR: "Give a file, not a folder.",
  ENAMETOOLONG: "Choose a shorter path.",
  ELOOP: "Remove the symbolic link that points at itself.",
};

function cure(error: unknown): string | undefined {
  if (error instanceof UserError) return error.help;
  return (
    SYSTEM_CURES[errorCode(error) ?? ""] ?? "This is a fault in duckext. DUCKEXT_DEBUG=1 shows where, for a report."
  );
}

/** Prints why a command stopped, and returns its exit code. */
export function reportFailure(error: unknown, stderr: Output): number {
  if (error instanceof Cancelled || (error instanceof Error && error.name === "ExitPromptError")) {
    stderr.write("Cancelled.\n");
    return EXIT.cancelled;
  }
  const style = styleFor(stderr);
  const lines = (text: string): string => inert(text.split(/\r?\n/).map(printable).join("\n"));
  const help = cure(error);
  stderr.write(`${style.red("error")}: ${lines(errorMessage(error))}\n`);
  if (help) stderr.write(`${style.cyan("help")}: ${lines(help)}\n`);
  if (process.env.DUCKEXT_DEBUG && error instanceof Error) stderr.write(`${error.stack}\n`);
  return EXIT.usage;
}
