import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type BuildOptions, compileProject } from "../../../compile/build.js";
import type { CompileCommand } from "../../../compile/cmake.js";
import { UserError } from "../../../support/errors.js";
import { run } from "../../../support/process.js";

const LIST = "compile_commands.json";

/** A folder from an earlier build learns of edits to the CMake files only when it next builds, so it is told now. */
function refreshed([first]: readonly CompileCommand[]): CompileCommand[] {
  let folder = first?.directory;
  while (folder && !existsSync(join(folder, LIST))) folder = dirname(folder) === folder ? undefined : dirname(folder);
  if (!folder || !run("cmake", [folder]).ok) return [];
  return JSON.parse(readFileSync(join(folder, LIST), "utf8")) as CompileCommand[];
}

/** Empty where CMake cannot be set up without `make`, or at all. The build then says why. */
export async function compileCommandsOf(options: BuildOptions): Promise<CompileCommand[]> {
  let commands: CompileCommand[] = [];
  const onConfigured = (found: readonly CompileCommand[]): void => {
    commands = refreshed(found);
  };
  try {
    await compileProject({ ...options, output() {}, onConfigured });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  return commands;
}
