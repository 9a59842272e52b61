import type { Diagnostic } from "../diagnostics.js";
import type { Lack, ProjectBuild } from "../job.js";

/** What a failed step knows of its surroundings. */
export interface Scene extends ProjectBuild {
  /** The folder of DuckDB's headers, in a C++ build. */
  duckdbHeaders?: string;
  /** The compiler was told to look in a part of DuckDB's sources that is not at hand. */
  missesDuckdbSources?: boolean;
}

/**
 * A way in which this build falls short of the registry's. It follows from what the project declares and what this
 * machine has. An error that no gap explains is the project's.
 */
export interface Gap extends Lack {
  explains(error: Diagnostic): boolean;
  /** vcpkg's ports, in place of this machine's libraries, would close it. */
  isOfPorts?: boolean;
}

export const ONLY_THERE = "Only that platform's own toolchain can tell.";

/** A missing file or tool shows in too many ways to list, but never as a fault in code that the compiler has read. */
export const isNotOfCode = ({ kind }: Diagnostic): boolean => kind !== "code";

export const mentions = ({ text }: Diagnostic, word: string): boolean =>
  text.toLowerCase().includes(word.toLowerCase());

/** How the tools say that a file is not there. */
export const MISSING_FILE =
  /No such file|not found|not exist|non-existent|missing and no|No rule to make|(?:not|n't|failed to) (?:find|read|load|get)/i;
