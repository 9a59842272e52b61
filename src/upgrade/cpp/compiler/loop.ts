import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { COMPAT_HEADER } from "../../../ecosystem/cpp-build.js";
import { lineOf } from "../../../ecosystem/releases.js";
import type { Log } from "../../../engines/engine.js";
import { ensureHeaders } from "../../../engines/headers.js";
import { withHeaders } from "../../../project/code/headers.js";
import { cppCodeOf } from "../../../project/cpp/for-release.js";
import { summarizeProject } from "../../../project/summary.js";
import { interruptibly } from "../../../support/interrupt.js";
import { onceEach } from "../../../support/once.js";
import { withProgress } from "../../../support/progress.js";
import { plural } from "../../../support/text.js";
import type { Change } from "../../draft.js";
import type { Left } from "../../left.js";
import { realPathOf } from "../../links.js";
import { openUpgrading, settle } from "../../plan.js";
import type { Upgrading } from "../../step.js";
import { previousRelease } from "../../steps/pins.js";
import { keptReleases } from "../../steps/workflow-pins.js";
import type { Writer, Written } from "../../write.js";
import { RELEASE_MACRO } from "../header.js";
import { cppStep, hasRewrites } from "../index.js";
import type { Scene } from "../rewrite.js";
import { scenesOf } from "../scenes.js";
import { byName } from "../syntax/source.js";
import { PRELUDE_2_0 } from "../v2.0/mends/index.js";
import { harmful, newErrors, tracer, useless } from "./blame.js";
import { Checker, type Unit } from "./checker.js";
import { compileCommandsOf } from "./commands.js";
import type { Complaint } from "./complaints.js";
import { formattedNames } from "./formats.js";
import { leftByComplaints } from "./leftovers.js";
import { type Proposals, propose } from "./proposals.js";

const MAX_ROUNDS = 40;

export interface LoopOptions {
  debug: boolean;
  log: Log;
}

export interface Compiled {
  /** The errors on the new release that have a cure. They count only if the real build fails too. */
  errors: Left[];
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

/** By the path of each unit. */
type Found = ReadonlyMap<string, Complaint[]>;

const all = (found: Found): Complaint[] => [...found.values()].flat();

interface State {
  upgrading: Upgrading;
  /** Those that changed on the way here. */
  units: Unit[];
  /** On the new release. */
  found: Found;
  written: Written;
}

/** Compiles, mends what the compiler points at, and compiles again, as `cargo fix` does. */
class Loop {
  private readonly refused = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly release: string,
    private readonly previous: string,
    private readonly writer: Writer,
    private readonly options: LoopOptions & { scratch: string; cancel: AbortSignal },
  ) {}

  private readonly checkerFor = onceEach(async (release: string): Promise<Checker | undefined> => {
    const commands = await compileCommandsOf({
      ...this.options,
      project: summarizeProject(this.root),
      duckdb: release,
    });
    const prelude = release === this.release ? PRELUDE_2_0 : "";
    return commands.length > 0 ? new Checker({ ...this.options, commands, prelude }) : undefined;
  });

  private async check(release: string, units: readonly Unit[], scenes: readonly Scene[] = []): Promise<Found> {
    const checker = units.length > 0 ? await this.checkerFor(release) : undefined;
    const compiled = units.filter(({ path }) => checker?.compiles(path));
    if (!checker || compiled.length === 0) return new Map();
    const readings = byName(scenes, ({ source }) => realPathOf(source.code.file.shown));
    const further = async (unit: Unit): Promise<Complaint[]> => {
      const [scene] = readings.get(unit.path) ?? [];
      return scene ? formattedNames(unit, scene, checker) : [];
    };
    const title = `Checking ${plural(compiled.length, "source")} on DuckDB ${release}`;
    return withProgress(title, () => checker.check(compiled, further));
  }

  /** The project as it is on disk. Of what the compiler said `earlier`, that about the other units still holds. */
  private async look(changes?: readonly Change[], earlier: Found = new Map()): Promise<State> {
    const upgrading = openUpgrading(this.root, this.release);
    const [units, scenes] = [unitsOf(upgrading, changes), await scenesOf(upgrading)];
    const found = new Map([...earlier, ...(await this.check(this.release, units, scenes))]);
    return { upgrading, units, found, written: this.writer.written };
  }

  private async propose({ upgrading, found }: State): Promise<Proposals> {
    const headersOf = (release: string): string => join(ensureHeaders(release, this.options.log), "src", "include");
    const headers = { newer: headersOf(this.release), older: headersOf(this.previous) };
    return propose(all(found), await scenesOf(upgrading), { headers, refused: this.refused });
  }

  /** The errors on the previous release that `after`, which is on disk, has beyond those of `before`. */
  private async harmBetween(before: State, after: State, units: readonly Unit[]) {
    const found = await this.check(this.previous, units);
    const failing = units.filter(({ path }) => found.get(path)?.length);
    if (failing.length === 0 || before === after) return { found, harm: [] };
    this.writer.goBackTo(before.written);
    const known = await this.check(this.previous, failing);
    this.writer.goBackTo(after.written);
    return { found, harm: newErrors(all(found), all(known)) };
  }

  /** Goes on until no complaint has a mend. A careful run tries each round on the previous release too. */
  private async mend(start: State, isCareful: boolean): Promise<State> {
    let state = start;
    let { mends } = await this.propose(state);
    for (let round = 1; mends.length > 0 && round <= MAX_ROUNDS; round++) {
      this.options.log(`Mending ${plural(mends.length, "place")} that the compiler points at`);
      const { changes } = await settle(state.upgrading, [cppStep], mends);
      if (changes.length === 0) break;
      this.writer.write(changes);
      const [after, trace] = [await this.look(changes, state.found), tracer(changes)];
      const next = await this.propose(after);
      const open = all(after.found).filter((each) => each.isError && !next.answered.has(each));
      let blamed = useless(mends, open, trace);
      if (blamed.length === 0 && isCareful)
        blamed = harmful(mends, (await this.harmBetween(state, after, after.units)).harm, trace);
      if (blamed.length === 0) {
        [state, mends] = [after, next.mends];
        continue;
      }
      this.options.log(`Taking back ${blamed.length} of them`);
      this.writer.goBackTo(state.written);
      for (const { key } of blamed) this.refused.add(key);
      ({ mends } = await this.propose(state));
    }
    return state;
  }

  /** Of the errors on a release that the project goes on serving, those on a line that the upgrade wrote. */
  private brokenOn(release: string, found: Found): Left[] {
    const trace = tracer(this.writer.changes);
    return all(found).flatMap(({ text, spots }) => {
      const edited = spots.findLast((spot) => trace(spot).isChanged);
      const cure = `Keep the old code for that release under \`#ifndef ${RELEASE_MACRO}\`, or stop building for it.`;
      const message = `After the upgrade this no longer compiles on DuckDB ${release}: ${text}`;
      return edited ? { file: this.shown(edited.path), line: edited.line, message, cure } : [];
    });
  }

  private readonly shown = (path: string): string => join(this.root, relative(realPathOf(this.root), realPathOf(path)));

  async run(): Promise<Compiled | undefined> {
    const { release, previous } = this;
    if (!(await this.checkerFor(release))) return undefined;
    this.options.log(`Asking the compiler what DuckDB ${release} needs`);
    const start = await this.look();
    // Mends seldom harm the previous release, so at first that is asked only once, at the end.
    let end = await this.mend(start, false);
    const edited = (): Unit[] => unitsOf(end.upgrading, this.writer.changes);
    let { found: older, harm } = await this.harmBetween(start, end, edited());
    if (harm.length > 0) {
      this.options.log(`That harms DuckDB ${previous}. Starting again, and trying each step on both releases`);
      this.writer.goBackTo(start.written);
      end = await this.mend(start, true);
      older = await this.check(previous, edited());
    }
    const { declined } = await this.propose(end);
    const own = new Set(end.upgrading.project.code().map(({ file }) => realPathOf(file.shown)));
    const listed = (fits: (complaint: Complaint) => boolean): Left[] =>
      leftByComplaints(all(end.found).filter(fits), release, (path) =>
        own.has(realPathOf(path)) ? this.shown(path) : undefined,
      );
    const broken = this.brokenOn(previous, older);
    for (const kept of new Set(keptReleases(end.upgrading).map((each) => lineOf(each)?.duckdb)))
      if (kept && kept !== previous) broken.push(...this.brokenOn(kept, await this.check(kept, edited())));
    return {
      errors: listed(({ isError }) => isError).filter(({ cure }) => cure),
      left: [...listed((each) => !each.isError && declined.has(each)), ...broken],
    };
  }
}

/** Edits the project on disk. It gives `undefined` where the compiler cannot be asked. */
export async function mendByCompiler(
  root: string,
  release: string,
  writer: Writer,
  options: LoopOptions,
): Promise<Compiled | undefined> {
  const previous = previousRelease(release);
  if (!previous || !hasRewrites(release)) return undefined;
  const scratch = mkdtempSync(join(tmpdir(), "duckext-upgrade-"));
  try {
    return await interruptibly((cancel) =>
      new Loop(root, release, previous, writer, { ...options, scratch, cancel }).run(),
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
