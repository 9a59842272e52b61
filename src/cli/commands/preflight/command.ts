import { defineCommand } from "../../command.js";
import { PREFLIGHT_FLAGS } from "./flags.js";

export const preflightCommand = defineCommand({
  usage: "preflight [dir]",
  summary: "Build and test a commit here, for each of the registry's platforms",
  options: (parser) =>
    parser
      .positional("dir", { type: "string", default: ".", describe: "The project's folder" })
      .options(PREFLIGHT_FLAGS)
      .example("$0 preflight", "HEAD, on each platform that is built")
      .example("$0 preflight --platform wasm_eh", "This machine, and one platform")
      .example("$0 preflight --strict", "For CI: every platform must be checked"),
  run: async (flags, streams) => (await import("./run.js")).runPreflight(flags, streams),
});
