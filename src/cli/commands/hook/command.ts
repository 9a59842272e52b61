import { defineCommand, EXIT } from "../../command.js";

export const hookCommand = defineCommand({
  usage: "hook <action>",
  summary: "Install or remove a git hook that validates each commit",
  options: (parser) =>
    parser
      .positional("action", { choices: ["install", "uninstall"] as const, demandOption: true })
      .example("$0 hook install", "Check what is staged before each commit"),
  async run({ action }, { stdout }) {
    const { installHook, uninstallHook } = await import("../../../hook/install.js");
    const { describeInstall, describeUninstall } = await import("./describe.js");
    stdout.write(action === "install" ? describeInstall(installHook(".")) : describeUninstall(uninstallHook(".")));
    return EXIT.ok;
  },
});
