import { runValidate } from "../commands/validate/run.js";
import { reportFailure } from "../failure.js";
import { ownStreams } from "../streams.js";
import { parsePlainFlags } from "./parse-flags.js";

export function quickValidate(args: readonly string[]): Promise<void> | undefined {
  const flags = parsePlainFlags(args);
  if (!flags) return undefined;
  const streams = ownStreams();
  return runValidate(flags, streams)
    .catch((error: unknown) => reportFailure(error, streams.stderr))
    .then((exitCode) => {
      process.exitCode = exitCode;
    });
}
