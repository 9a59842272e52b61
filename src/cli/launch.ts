import { main, mainCreate } from "./main.js";
import { ownStreams } from "./streams.js";

async function start(entry: typeof main, args: readonly string[]): Promise<void> {
  // Prompts and the compilers' output go straight to this stream.
  process.stderr.on("error", () => {});
  process.exitCode = await entry(args, ownStreams());
}

export const launch = (args: readonly string[]): Promise<void> => start(main, args);
export const launchCreate = (args: readonly string[]): Promise<void> => start(mainCreate, args);
