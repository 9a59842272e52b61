import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../support/errors.js";
import { buildFailure } from "./failure.js";
import { BuildFailed, hasMakefile, type ProjectBuild } from "./job.js";
import { runStep } from "./run-step.js";

const isEmptyFolder = (path: string): boolean => existsSync(path) && readdirSync(path).length === 0;

const FULL_BUILD_NOTICE =
  "This builds all of DuckDB first, which takes roughly 15 minutes to an hour, and longer on one or two cores. " +
  "Later builds compile only what changed. Ctrl-C stops it, and the next build goes on from there.";

/** Builds as the registry does, and gives the path of the packaged extension. `reason` is a clause. */
export async function buildWithMake(build: ProjectBuild, reason: string): Promise<string> {
  const { project, target, rehearsal, log } = build;
  const { root: dir, name, flavour } = project;
  const profile = build.profile === "debug" ? "debug" : "release";
  if (!hasMakefile(project)) {
    throw new UserError(
      `There is no Makefile in ${dir}, and no Cargo package to build without one.`,
      "The registry builds through the Makefile too. `duckext new` writes one that you can copy.",
    );
  }
  const isCpp = flavour === "cpp";
  if (target || (rehearsal && isCpp)) {
    const job = target ? `cannot build for ${target.platform} here` : "would first build all of DuckDB";
    throw new UserError(
      `Only \`make\` can build this project, as ${reason}. It ${job}.`,
      "The project's GitHub workflow does that.",
    );
  }
  // A C API project's Python environment is slow to make, and lasts.
  const targets = isCpp || existsSync(join(dir, "configure", "venv")) ? [profile] : ["configure", profile];
  const command = `\`make ${targets.join(" ")}\``;
  log(`Running ${command}, because ${reason}`);
  const built = join(dir, "build", profile, "extension", name, `${name}.duckdb_extension`);
  if (isCpp && !existsSync(built)) log(FULL_BUILD_NOTICE);
  const { ok, messages } = await runStep(build, ["make", ...targets], { title: `Running make ${profile}` });
  if (!ok) {
    const submodules = isCpp ? ["extension-ci-tools", "duckdb"] : ["extension-ci-tools"];
    const absent = submodules.filter((path) => !existsSync(join(dir, path)) || isEmptyFolder(join(dir, path)));
    if (absent.length === 0)
      throw buildFailure(build, { summary: `${command} failed.`, messages, help: "Its messages are above." });
    throw new UserError(
      `${command} failed without ${absent.join(" and ")}. It was run because ${reason}.`,
      "Check out the submodules with `git submodule update --init --recursive`.",
    );
  }
  if (existsSync(built)) return built;
  throw new BuildFailed(`${command} did not write ${built}.`, "The registry takes the extension from there too.");
}
