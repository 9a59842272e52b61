import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { compileProject } from "../../../compile/build.js";
import type { CompileCommand } from "../../../compile/cmake.js";
import { COMPAT_HEADER } from "../../../ecosystem/cpp-build.js";
import { lineOf } from "../../../ecosystem/releases.js";
import type { Log } from "../../../engines/engine.js";
import { ensureHeaders } from "../../../engines/headers.js";
import { withHeaders } from "../../../project/code/headers.js";
import { cppCodeOf } from "../../../project/cpp/for-release.js";
import { summarizeProject } from "../../../project/summary.js";
import { UserError } from "../../../support/errors.js";
import { interruptibly } from "../../../support/interrupt.js";
import { onceEach } from "../../../support/once.js";
import { withProgress } from "../../../support/progress.js";
import { plural } from "../../../support/text.js";
import type { Change } from "../../draft.js";
import type { Left } from "../../left.js";
import { realPathOf } from "../../links.js";
import { openUpgrading, settle } from "../../plan.js";
import type { Upgrading } from "../../step.js";
import { keptReleases } from "../../steps/workflow-pins.js";
import type { Writer } from "../../write.js";
import { cppStep, hasRewrites } from "../index.js";
import { previousRelease, scenesOf } from "../scenes.js";
import { PRELUDE_2_0 } from "../v2.0/mends/index.js";
import { harmful, newErrors, tracer, useless } from "./blame.js";
import { Checker, type Unit } from "./checker.js";
import type { Complaint } from "./complaints.js";
import { leftByComplaints } from "./leftovers.js";
import { type Proposals, propose } from "./proposals.js";

const MAX_ROUNDS = 40;

export interface LoopOptions {
  debug: boolean;
  log: Log;
}

export interface Compiled {
  /** The new release's compiler still has errors, so a build would be time lost. */
  fails: boolean;
  left: Left[];
}

/** The sources, or only those that read one of `changes`. A helper more in our header changes nothing for the rest. */
function unitsOf({ project, release }: Upgrading, changes?: readonly Change[]): Unit[] {
  const { files, preprocess } = cppCodeOf(project, release);
  const changed =
    changes && new Set(changes.filter(({ path }) => !path.endsWith(COMPAT_HEADER)).map(({ path }) => realPathOf(path)));
  const real = onceEach(realPathOf);
  const units = files.flatMap((code) => {
    const parts = [...withHeaders([[code, "yes"]], preprocess).keys()];
    if (changed && !parts.some(({ file }) => changed.has(real(file.shown)))) return [];
    const hasDuckdb = parts.some((part) => preprocess(part).includes.some(({ header }) => header === "duckdb.hpp"));
    return { path: real(code.file.shown), hasDuckdb };
  });
  return [...new Map(units.map((unit) => [unit.path, unit])).values()];
}

const all = (found: ReadonlyMap<string, Complaint[]>): Complaint[] => [...found.values()].flat();

/** Compiles, mends what the compiler points at, and compiles again, as `cargo fix` does. */
class Loop {
  private readonly refused = new Set<string>();
  /** The units that the previous release compiles, as they are now. */
  private readonly soundBefore = new Set<string>();

  constructor(
    private upgrading: Upgrading,
    private readonly writer: Writer,
    private readonly options: LoopOptions & { scratch: string; cancel: AbortSignal },
  ) {}

  private get root(): string {
    return this.upgrading.project.files.shownRoot;
  }

  /** `undefined` where CMake cannot be set up for a release without `make`, or at all. The build then says why. */
  private readonly checkerFor = onceEach(async (release: string): Promise<Checker | undefined> => {
    let commands: readonly CompileCommand[] = [];
    const onConfigured = (found: readonly CompileCommand[]): void => {
      commands = found;
    };
    try {
      await compileProject({
        ...this.options,
        project: summarizeProject(this.root),
        duckdb: release,
        output() {},
        onConfigured,
      });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
    const prelude = release === this.upgrading.release ? PRELUDE_2_0 : "";
    return commands.length > 0 ? new Checker({ ...this.options, commands, prelude }) : undefined;
  });

  private async check(release: string | undefined, units: readonly Unit[]): Promise<Map<string, Complaint[]>> {
    const checker = release && units.length > 0 ? await this.checkerFor(release) : undefined;
    const compiled = units.filter(({ path }) => checker?.compiles(path));
    if (!checker || compiled.length === 0) return new Map();
    return withProgress(`Checking ${plural(compiled.length, "source")} on DuckDB ${release}`, () =>
      checker.check(compiled),
    );
  }

  private async propose(upgrading: Upgrading, found: ReadonlyMap<string, Complaint[]>): Promise<Proposals> {
    const headers = join(ensureHeaders(upgrading.release, this.options.log), "src", "include");
    return propose(all(found), await scenesOf(upgrading), { headers, refused: this.refused });
  }

  /** The errors that `changes`, which are on disk, bring to the previous release. */
  private async harmOf(changes: readonly Change[], units: readonly Unit[]): Promise<Complaint[]> {
    const previous = previousRelease(this.upgrading);
    const now = await this.check(previous, units);
    const failing = units.filter(({ path }) => now.get(path)?.length);
    const unknown = failing.filter(({ path }) => !this.soundBefore.has(path));
    if (unknown.length > 0) this.writer.takeBack(changes);
    const before = await this.check(previous, unknown);
    if (unknown.length > 0) this.writer.write(changes);
    for (const { path } of units) if (!now.get(path)?.length && failing.length === 0) this.soundBefore.add(path);
    return newErrors(all(now), all(before));
  }

  /** Gives what the new release still has against each unit. */
  private async mend(): Promise<Map<string, Complaint[]>> {
    const { release } = this.upgrading;
    let found = await this.check(release, unitsOf(this.upgrading));
    let { mends } = await this.propose(this.upgrading, found);
    for (let round = 1; mends.length > 0 && round <= MAX_ROUNDS; round++) {
      this.options.log(`Mending ${plural(mends.length, "place")} that the compiler points at`);
      const { changes } = await settle(this.upgrading, [cppStep], mends);
      if (changes.length === 0) break;
      this.writer.write(changes);
      const after = openUpgrading(this.root, release);
      const [units, trace] = [unitsOf(after, changes), tracer(changes)];
      const now = new Map([...found, ...(await this.check(release, units))]);
      const next = await this.propose(after, now);
      let blamed = useless(
        mends,
        all(now).filter((each) => each.isError && !next.answered.has(each)),
        trace,
      );
      if (blamed.length === 0) blamed = harmful(mends, await this.harmOf(changes, units), trace);
      if (blamed.length === 0) {
        [this.upgrading, found, mends] = [after, now, next.mends];
        continue;
      }
      this.options.log(`Taking back ${blamed.length} of them`);
      this.writer.takeBack(changes);
      for (const { key } of blamed) this.refused.add(key);
      ({ mends } = await this.propose(this.upgrading, found));
    }
    return found;
  }

  /** What the edits, with those made by reading, break on a release that the project goes on serving. */
  private async brokenOn(release: string, units: readonly Unit[]): Promise<Left[]> {
    const trace = tracer(this.writer.changes);
    return all(await this.check(release, units)).flatMap(({ text, spots }) => {
      const edited = spots.findLast((spot) => trace(spot).isChanged);
      const cure = `Keep the old code for that release under \`#ifndef DUCKEXT_DUCKDB_2\`, or stop building for it.`;
      const message = `After the upgrade this no longer compiles on DuckDB ${release}: ${text}`;
      return edited ? { file: this.shown(edited.path), line: edited.line, message, cure } : [];
    });
  }

  private readonly shown = (path: string): string => join(this.root, relative(realPathOf(this.root), realPathOf(path)));

  async run(): Promise<Compiled | undefined> {
    const { release, project } = this.upgrading;
    if (!(await this.checkerFor(release))) return undefined;
    this.options.log(`Asking the compiler what DuckDB ${release} needs`);
    const open = all(await this.mend());
    const own = new Set(project.code().map(({ file }) => realPathOf(file.shown)));
    const left = leftByComplaints(open, release, (path) => (own.has(realPathOf(path)) ? this.shown(path) : undefined));
    const previous = previousRelease(this.upgrading);
    const edited = unitsOf(this.upgrading, this.writer.changes);
    if (previous)
      left.push(
        ...(await this.brokenOn(
          previous,
          edited.filter(({ path }) => !this.soundBefore.has(path)),
        )),
      );
    for (const kept of new Set(keptReleases(this.upgrading).map((each) => lineOf(each)?.duckdb)))
      if (kept && kept !== previous) left.push(...(await this.brokenOn(kept, edited)));
    // A header that the build makes is not there yet, so only the build can judge a source that lacks one.
    const isSure = !open.some(
      ({ text }) => /No such file|file not found|^the compiler failed/.test(text) && !text.includes("duckdb/"),
    );
    return isSure ? { fails: open.some(({ isError }) => isError), left } : { fails: false, left: [] };
  }
}

/** Edits the project on disk. It gives `undefined` where the compiler cannot be asked. */
export async function mendByCompiler(
  root: string,
  release: string,
  writer: Writer,
  options: LoopOptions,
): Promise<Compiled | undefined> {
  if (!hasRewrites(release)) return undefined;
  const upgrading = openUpgrading(root, release);
  const scratch = mkdtempSync(join(tmpdir(), "duckext-upgrade-"));
  try {
    return await interruptibly((cancel) => new Loop(upgrading, writer, { ...options, scratch, cancel }).run());
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
