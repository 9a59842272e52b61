import { errorCode } from "../support/errors.js";
import { main, mainCreate } from "./main.js";

async function start(entry: typeof main, args: readonly string[]): Promise<void> {
  // A reader such as `head` may close the pipe early, which is no failure.
  process.stdout.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") throw error;
  });
  process.exitCode = await entry(args, process);
}

export const launch = (args: readonly string[]): Promise<void> => start(main, args);
export const launchCreate = (args: readonly string[]): Promise<void> => start(mainCreate, args);
