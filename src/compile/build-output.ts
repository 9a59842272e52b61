import { stripVTControlCharacters } from "node:util";

const UNUSED_VARIABLES =
  /^CMake Warning.*:\r?\n +Manually-specified variables were not used.*(?:\r?\n(?: .*)?(?=\r?$))*/gm;

/** The flag that turns this warning off has changed its name, and each CMake warns of or ignores the other one. */
export const withoutUnusedVariables = (warnings: string): string => warnings.replace(UNUSED_VARIABLES, "");

/**
 * Passes on what a build prints, less the lines that Ninja puts before an error: the failed step's name, and then its
 * command with every flag. `end` passes on a last line that has no line end.
 */
export function withoutCommands(output: (text: string) => void): { write(text: string): void; end(): void } {
  let rest = "";
  let isCommandNext = false;
  const keeps = (line: string): boolean => {
    const isCommand = isCommandNext;
    const plain = stripVTControlCharacters(line);
    isCommandNext = plain.startsWith("FAILED: ");
    return !isCommand && !isCommandNext && !plain.startsWith("ninja: build stopped");
  };
  return {
    write(text) {
      const lines = (rest + text).split(/(?<=\n)/);
      rest = lines.at(-1)?.endsWith("\n") ? "" : (lines.pop() ?? "");
      output(lines.filter(keeps).join(""));
    },
    end: () => void (rest && output(rest)),
  };
}
