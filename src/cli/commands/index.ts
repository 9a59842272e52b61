import type { Command } from "../command.js";
import { inspectCommand } from "./inspect.js";

/** In the order of `--help`. */
export const COMMANDS: readonly Command[] = [
  // Create
  // Check
  // Build
  inspectCommand,
  // Publish
];
