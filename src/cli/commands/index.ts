import type { Command } from "../command.js";
import { addCommand } from "./add/command.js";
import { buildCommand } from "./build.js";
import { doctorCommand } from "./doctor/command.js";
import { explainCommand } from "./explain.js";
import { hookCommand } from "./hook/command.js";
import { initCommand } from "./init/command.js";
import { inspectCommand } from "./inspect.js";
import { newCommand } from "./new/command.js";
import { packageCommand } from "./package.js";
import { preflightCommand } from "./preflight/command.js";
import { probeCommand } from "./probe/command.js";
import { shellCommand } from "./shell/command.js";
import { submitCommand } from "./submit/command.js";
import { testCommand } from "./test/command.js";
import { upgradeCommand } from "./upgrade/command.js";
import { validateCommand } from "./validate/command.js";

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
  probeCommand,
  shellCommand,
  packageCommand,
  inspectCommand,
  // Publish
  preflightCommand,
  submitCommand,
  // Maintain
  upgradeCommand,
  doctorCommand,
];
