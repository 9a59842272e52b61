import type { Argv } from "yargs";

export const EXIT = { ok: 0, failed: 1, usage: 2, cancelled: 130 } as const;

export interface Output {
  write(text: string | Uint8Array): unknown;
  isTTY?: boolean;
  columns?: number;
}

/** Results go to `stdout`; progress and prompts go to `stderr`. */
export interface Streams {
  stdout: Output;
  stderr: Output;
}

export interface Command {
  /** In yargs' notation, such as `add <kind> <function>`. */
  usage: string;
  summary: string;
  options(parser: Argv): Argv<unknown>;
  run(args: unknown, streams: Streams): Promise<number>;
}

/**
 * Ties a command's arguments to the function that receives them. `run` returns the exit code. It should
 * `import()` what it needs, so that one command does not load the code of the others.
 */
export function defineCommand<Args>(command: {
  usage: string;
  summary: string;
  options(parser: Argv): Argv<Args>;
  run(args: Args, streams: Streams): Promise<number>;
}): Command {
  return command as Command;
}
