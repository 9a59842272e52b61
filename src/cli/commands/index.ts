import type { Command } from "../command.js";
import { addCommand } from "./add.js";
import { buildCommand } from "./build.js";
import { explainCommand } from "./explain.js";
import { hookCommand } from "./hook.js";
import { initCommand } from "./init.js";
import { inspectCommand } from "./inspect.js";
import { newCommand } from "./new.js";
import { packageCommand } from "./package.js";
import { submitCommand } from "./submit.js";
import { testCommand } from "./test.js";
import { validateCommand } from "./validate.js";

/** In the order of `--help`. */
export const COMMANDS: readonly Command[] = [
  // Create
  newCommand,
  addCommand,
  initCommand,
  // Check
  validateCommand,
  explainCommand,
  hookCommand,
  // Build
  buildCommand,
  testCommand,
  packageCommand,
  inspectCommand,
  // Publish
  submitCommand,
];
