import { existsSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { hostPlatform } from "../binary/platform.js";
import { NEWEST_LINE } from "../ecosystem/releases.js";
import type { Log } from "../engines/engine.js";
import type { Descriptor } from "../project/descriptor.js";
import { locateProject } from "../project/find-root.js";
import { summarizeProject } from "../project/summary.js";
import { type Attempt, type Row, rowOf } from "../report/platform-rows.js";
import { UserError } from "../support/errors.js";
import { gitMissing } from "../support/git.js";
import { quote } from "../support/text.js";
import { findTests } from "../testing/find-tests.js";
import { Repository } from "../tree/repository.js";
import { type Outcome, runChecks } from "../validate/run.js";
import { attempt, duckdbSubmodule } from "./attempt.js";
import { exportCommit, originAt } from "./export.js";
import { type Choice, exclusionLine, matrixOf, pinnedLines } from "./matrix.js";
import { isOwnFault } from "./proof.js";
import type { Stage } from "./stage.js";
import { inWorkspace } from "./workspace.js";

export interface PreflightOptions extends Choice {
  dir: string;
  ref: string;
  descriptor?: string;
  timeoutSeconds: number;
  log: Log;
  onRow(row: Row): void;
  cancel: AbortSignal;
}

export interface Preflight {
  commit: string;
  /** What the registry would be given otherwise than it was rehearsed. */
  notes: string[];
  validation: Outcome[];
  rows: Row[];
  /** The platforms that the registry builds, and that were not asked for. */
  leftOut: string[];
  /** The descriptor's line that would leave these platforms out. */
  exclusionOf(platforms: readonly string[]): string;
}

function findCommit(dir: string, ref: string): { repository: Repository; commit: string } {
  if (!existsSync(dir)) throw new UserError(`${quote(dir)} does not exist.`, "Give the project's folder.");
  const { ok, missing, stdout, stderr } = new Repository(dir).run(["rev-parse", "--show-toplevel"]);
  if (missing) throw gitMissing();
  if (!ok) {
    throw new UserError(
      `preflight checks a commit, and git finds no working tree in ${quote(dir)}: ${stderr.trim()}`,
      "Run `git init`, `git add .` and `git commit` there. `duckext build --platform` needs no commit.",
    );
  }
  const repository = new Repository(realpathSync(stdout.replace(/\r?\n$/, "")));
  const commit = repository.resolve(ref);
  if (commit) return { repository, commit };
  throw ref === "HEAD"
    ? new UserError("The repository has no commit yet.", "Run `git add .` and `git commit`.")
    : new UserError(`${quote(ref)} is not a commit of this repository.`, "Give a branch, a tag or a hash.");
}

function notesOn(repository: Repository, commit: string, descriptor: Descriptor | undefined): string[] {
  const isDirty =
    commit === repository.resolve("HEAD") && repository.run(["--no-optional-locks", "status", "--porcelain"]).stdout;
  const otherPins = pinnedLines(descriptor).flatMap((line) => {
    const pin = line === NEWEST_LINE ? undefined : descriptor?.text("repo", line.refKey);
    if (!pin || repository.resolve(pin) === commit) return [];
    return `For DuckDB ${line.duckdb} the descriptor's \`${line.refKey}\` names ${quote(pin)}, not this commit. Check that one with --ref and --duckdb.`;
  });
  return [...(isDirty ? ["Uncommitted changes were left out."] : []), ...otherPins];
}

async function rehearse(stage: Stage, platform: string, releases: readonly string[]): Promise<Row> {
  // One binary of the C API serves every release, but here each release runs the tests.
  const isOneBuild = stage.project.flavour !== "cpp" && platform !== hostPlatform();
  const attempts: Attempt[] = [];
  stage.log(`Building for ${platform}`);
  for (const duckdb of isOneBuild ? [[...releases]] : releases.map((release) => [release])) {
    attempts.push({ duckdb, ...(await attempt(stage, platform, duckdb)) });
    // A signal that came during a blocking step is heard only now.
    await nextTurn();
    stage.cancel.throwIfAborted();
  }
  return rowOf(platform, attempts);
}

/** Does with one commit what the registry would, as far as this machine can. The working tree is only read. */
export async function preflight(options: PreflightOptions): Promise<Preflight> {
  const { dir, ref, log, cancel, timeoutSeconds } = options;
  const { repository, commit } = findCommit(dir, ref);
  const { home } = locateProject(dir);
  const opening = { descriptor: options.descriptor };
  const judging = { ...opening, ref: commit, preset: "registry", duckdb: options.releases?.[0] } as const;
  const validation = await runChecks([home], judging);

  return inWorkspace(realpathSync(home), options, async (workspace) => {
    const exportDir = join(workspace, "source");
    const exportedHome = join(exportDir, relative(repository.dir, realpathSync(home)));
    let linksDuckdb = false;
    const isDuckdb = (path: string): boolean => {
      const { flavour, root } = summarizeProject(exportedHome, opening);
      const matches = flavour === "cpp" && path === duckdbSubmodule({ root });
      linksDuckdb ||= matches;
      return matches;
    };
    log(`Exporting ${commit.slice(0, 7)}`);
    const { absent, layout } = exportCommit(originAt(repository.dir), commit, exportDir, isDuckdb);
    const project = summarizeProject(exportedHome, opening);
    const { descriptor } = project;
    const stage: Stage = {
      project,
      rehearsal: { buildDir: join(workspace, "build"), layout, absentSubmodules: absent },
      exportDir,
      workTree: repository.dir,
      linksDuckdb,
      testFiles: findTests([exportedHome], opening).files,
      timeoutSeconds,
      log,
      cancel,
    };
    const rows: Row[] = [];
    for (const [platform, releases] of matrixOf(descriptor, options)) {
      const row = await rehearse(stage, platform, releases);
      options.onRow(row);
      rows.push(row);
    }
    const exclusionOf = (platforms: readonly string[]): string => exclusionLine(descriptor, platforms);
    const built = [...matrixOf(descriptor, { releases: options.releases }).keys()];
    return {
      commit,
      notes: notesOn(repository, commit, descriptor),
      validation,
      rows: rows.map((row) => (isOwnFault(row, rows) ? { ...row, exclude: exclusionOf([row.platform]) } : row)),
      leftOut: built.filter((platform) => !rows.some((row) => row.platform === platform)),
      exclusionOf,
    };
  });
}
