import { statSync } from "node:fs";
import { join, relative } from "node:path";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { findRoot, isProjectFolder } from "./find-root.js";
import { summarizeProject } from "./summary.js";

const NAME_A_FILE = "name a file, as in `duckext inspect my_ext.duckdb_extension`.";

/** The newest extension that `duckext build` or `make` has written in the project around `dir`. */
export function lastBuiltFile(dir: string): string {
  if (!isProjectFolder(findRoot(dir)))
    throw new UserError("No <file> is named, and this folder is in no project.", `Run this in one, or ${NAME_A_FILE}`);
  const { root, name } = summarizeProject(dir);
  const [newest] = ["release", "debug"]
    .flatMap((profile) => [profile, join(profile, "extension", name)])
    .map((folder) => join(root, "build", folder, `${name}.duckdb_extension`))
    .flatMap((path) => {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats ? { path, written: stats.mtimeMs } : [];
    })
    .sort((a, b) => b.written - a.written);
  if (newest) return relative(".", newest.path);
  throw new UserError(`${quote(name)} has not been built.`, `Run \`duckext build\`, or ${NAME_A_FILE}`);
}
