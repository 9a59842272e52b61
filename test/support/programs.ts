import { chmodSync } from "node:fs";
import { join } from "node:path";
import { host } from "../../src/support/host.js";
import { tempDir } from "./files.js";

/** A folder for the PATH with programs that stand in for real ones. Each is given as a shell script. */
export function pathWith(context, scripts) {
  if (host.system === "windows") context.skip("the stand-ins are shell scripts");
  const dir = tempDir(
    Object.fromEntries(Object.entries(scripts).map(([name, body]) => [name, `#!/bin/sh\n${body}\n`])),
  );
  for (const name of Object.keys(scripts)) chmodSync(join(dir, name), 0o755);
  return dir;
}

/** A script that answers as a Python does when duckext asks what it is. */
export function pythonStandIn(facts) {
  const usual = { command: "%s", interpreter: "%s", hasPip: true, isUsual: true };
  const machine = process.arch === "x64" ? "x86_64" : process.arch;
  return `printf '${JSON.stringify({ ...usual, machine, ...facts })}\\n' "$0" "$0"`;
}
