import { defineCommand } from "../../command.js";
import { probeFlags } from "./flags.js";

export const probeCommand = defineCommand({
  usage: "probe [dir]",
  summary: "Look for crashes and wrong answers that the tests miss",
  options: probeFlags,
  run: async (args, streams) => (await import("./run.js")).runProbe(args, streams),
});
