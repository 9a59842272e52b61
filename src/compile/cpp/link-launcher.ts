// CMake starts this in place of each link command of a C++ build. `prebuilt/linking.cmake` gives the arguments.
import { UserError } from "../../support/errors.js";
import type { System } from "../cross/targets.js";
import { linkWithoutDuckdb } from "./link.js";
import { notLinked } from "./link-messages.js";

const [system, duckdbHeaders = "", library, ...command] = process.argv.slice(2);
const settings = { system: system as System, duckdbHeaders, library: library === "none" ? undefined : library };

try {
  const { ok, messages } = linkWithoutDuckdb(command, settings, (line) => process.stderr.write(`${line}\n`));
  process.stderr.write(messages);
  process.exitCode = ok ? 0 : 1;
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  process.stderr.write(notLinked(error.message));
  process.exitCode = 1;
}
