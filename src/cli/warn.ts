import type { Problem } from "../fields/problem.js";
import { styleFor } from "../support/style.js";
import { inert, printable } from "../support/text.js";
import { fitted } from "../support/wrap.js";
import type { Output } from "./command.js";

export function warn(message: string, stderr: Output): void {
  stderr.write(fitted(`${styleFor(stderr).yellow("warning")}: ${inert(printable(message))}\n`, stderr));
}

export function warnOf(problems: readonly Problem[], stderr: Output): void {
  for (const { severity, message, help } of problems) if (severity === "warning") warn(`${message} ${help}`, stderr);
}
