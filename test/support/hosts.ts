import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { once } from "../../src/support/once.js";
import { tempDir } from "./files.js";
import { TOOLS } from "./tools.js";

/** Something that scripts/setup-hosts.js installs. */
export const hostTool = (...path) => join(TOOLS, "hosts", ...path);

const PYTHON_PROGRAM = /^(?:py|pip|uv)/;

/** A folder with every program of the PATH, but for Pythons and what finds them. */
export const pathWithoutPython = once(() => {
  const dir = tempDir();
  const taken = new Set();
  for (const folder of process.env.PATH.split(delimiter).filter((each) => existsSync(each) && !/pyenv/.test(each))) {
    for (const name of readdirSync(folder).filter((each) => !PYTHON_PROGRAM.test(each) && !taken.has(each))) {
      taken.add(name);
      symlinkSync(join(folder, name), join(dir, name));
    }
  }
  return dir;
});
