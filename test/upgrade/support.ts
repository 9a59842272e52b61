import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { onceEach } from "../../src/support/once.js";
import { planUpgrade } from "../../src/upgrade/plan.js";
import { writing } from "../../src/upgrade/write.js";
import { readTree } from "../scaffold/support.js";
import { ROOT, tempDir } from "../support/files.js";
import { projectFiles, withChanges } from "../support/fixtures.js";
import { mustRun, run } from "../support/run.js";

export const WORKFLOW = ".github/workflows/ci.yml";

export const job = (id, release, tools = "v1.5-variegata", workflow = "distribution") => `  ${id}:
    uses: duckdb/extension-ci-tools/.github/workflows/_extension_${workflow}.yml@${tools}
    with:
      extension_name: my_ext
      duckdb_version: ${release}
      ci_tools_version: ${tools}
`;

export const workflowOf = (...jobs) => `on: push\njobs:\n${jobs.join("")}`;

/** The files of a project on the unstable C API of DuckDB 1.5.2. */
export function unstableFiles(flavour, changes = {}) {
  const files = withChanges(projectFiles(flavour), {
    Makefile: ["v1.2.0\nUSE_UNSTABLE_C_API = 0", "v1.5.2\nUSE_UNSTABLE_C_API = 1"],
    [WORKFLOW]: workflowOf(job("build", "v1.5.2")),
    ...(flavour === "rust" && {
      "Cargo.toml": ['libduckdb-sys = { version = "1.4.4"', 'duckdb = { version = "=1.10502.0"'],
    }),
  });
  return withChanges(files, changes);
}

/** Upgrades a new folder, and sees that a second run would change nothing. `files` are then as they were written. */
export async function upgraded(given, { release = "v2.0.0", steps, encoding } = {}) {
  const dir = tempDir(given);
  const plan = await planUpgrade(dir, release, steps);
  await writing(dir, (writer) => writer.write(plan.changes));
  const again = await planUpgrade(dir, release, steps);
  if (again.changes.length > 0) throw new Error(`A second run changes ${again.changes[0].path}`);
  const left = plan.left.map(({ file, line, message, cure }) => `${relative(dir, file)}:${line} ${message} ${cure}`);
  return { dir, plan, left, files: readTree(dir, encoding) };
}

/** A module as it was released at a commit. */
export async function importReleased(context, commit, path) {
  if (run("git", ["cat-file", "-e", commit], { cwd: ROOT }).status !== 0) {
    if (process.env.CI) throw new Error(`This clone lacks commit ${commit}`);
    context.skip(`this clone lacks commit ${commit}`);
  }
  return import(join(exported(commit), path));
}

const exported = onceEach((commit) => {
  const dir = tempDir();
  const archive = join(dir, "released.tar");
  mustRun("git", ["archive", "--output", archive, commit, "bin", "package.json", "src", "templates"], { cwd: ROOT });
  mustRun("tar", ["-xf", "released.tar"], { cwd: dir });
  symlinkSync(join(ROOT, "node_modules"), join(dir, "node_modules"), "junction");
  return dir;
});

/** `generateScaffold` as it was released, at first or at a later commit. */
export async function releasedGenerator(context, commit = "25cc067") {
  const { generateScaffold } = await importReleased(context, commit, "src/scaffold/generate.ts");
  return (options) => Object.fromEntries(generateScaffold(options).map(({ path, content }) => [path, content]));
}
