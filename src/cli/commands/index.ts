import type { Command } from "../command.js";
import { addCommand } from "./add.js";
import { buildCommand } from "./build.js";
import { inspectCommand } from "./inspect.js";
import { newCommand } from "./new.js";
import { packageCommand } from "./package.js";
import { testCommand } from "./test.js";

/** In the order of `--help`. */
export const COMMANDS: readonly Command[] = [
  // Create
  newCommand,
  addCommand,
  // Check
  // Build
  buildCommand,
  testCommand,
  packageCommand,
  inspectCommand,
  // Publish
];
