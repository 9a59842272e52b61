import { installHook } from "../../../hook/install.js";
import { errorMessage } from "../../../support/errors.js";
import type { Streams } from "../../command.js";
import { warn } from "../../warn.js";
import { describeInstall } from "../hook/describe.js";

/** Tells whether it worked. The project is complete without the hook, so a failure is only a warning. */
export function addHook(dir: string, { stdout, stderr }: Streams): boolean {
  try {
    stdout.write(describeInstall(installHook(dir)));
    return true;
  } catch (error) {
    warn(`The git hook was not installed: ${errorMessage(error)}`, stderr);
    return false;
  }
}
