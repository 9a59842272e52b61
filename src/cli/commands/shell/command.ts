import { UserError } from "../../../support/errors.js";
import { defineCommand } from "../../command.js";

export const shellCommand = defineCommand({
  usage: "shell [dir]",
  summary: "Not built yet",
  options: (parser) => parser,
  run: () => Promise.reject(new UserError("This command is not built yet.")),
});
