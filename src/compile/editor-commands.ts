import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../support/atomic-write.js";

interface Command {
  command: string;
}

/** Ends each command that we wrote. clangd refuses a key that it does not know, so the mark is a macro. */
const MARK = " -DDUCKEXT_EDITOR";
/** clangd cannot read the header that another compiler has precompiled. */
const PRECOMPILED_HEADER =
  / -Winvalid-pch| (?:-Xclang )?-include(?:-pch)? (?:-Xclang )?(?:"[^"]*cmake_pch[^"]*"|\S*cmake_pch\S*)/g;

/**
 * Writes `build/compile_commands.json`, where clangd and most editors look without being told. It leaves alone a
 * file there that another tool has written.
 */
export function writeEditorCommands(root: string, commands: readonly Command[]): void {
  const path = join(root, "build", "compile_commands.json");
  const forEditor = commands
    .filter(({ command }) => !/cmake_pch\.h\w*\.c\w*"?$/.test(command))
    .map((each) => ({ ...each, command: each.command.replace(PRECOMPILED_HEADER, "") + MARK }));
  if (forEditor.length === 0) return;
  const text = `${JSON.stringify(forEditor, null, 2)}\n`;
  const old = existsSync(path) ? readFileSync(path, "utf8") : undefined;
  if (old === undefined || (old !== text && old.includes(`${MARK}"`))) writeAtomically(path, text);
}
