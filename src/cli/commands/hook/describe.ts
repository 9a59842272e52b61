import type { HookChange } from "../../../hook/install.js";
import { printable } from "../../../support/text.js";

export function describeInstall({ path, kept, manager, judgesAll }: HookChange): string {
  if (manager) {
    return `${manager.name} manages this repository's hooks, so nothing was changed. Add this to ${manager.file}:\n\n${manager.lines}\n`;
  }
  const earlier = kept ? `The hook that was there is now ${printable(kept)}, and runs first.\n` : "";
  const stops = judgesAll
    ? "As before, any error stops it. To stop for new errors only, run `duckext hook uninstall` and install again."
    : "Only an error that the commit brings will stop it.";
  return `Installed ${printable(path)}. Each commit now checks what is staged.\n${stops}\n${earlier}`;
}

export function describeUninstall(change: HookChange | undefined): string {
  if (!change) return "duckext's hook is not installed here.\n";
  return `Removed duckext's hook from ${printable(change.path)}${change.kept ? ", and put the earlier hook back" : ""}.\n`;
}
