import { basename, dirname, join, resolve } from "node:path";
import { extensionNameOf } from "../binary/loader.js";
import { buildProject } from "../compile/build.js";
import type { Engine, Log } from "../engines/engine.js";
import { ensureEngine } from "../engines/ensure.js";
import { ensureNewestEngine } from "../engines/newest.js";
import { isSanitized, launchFor } from "../engines/sanitizers.js";
import { symbolSharing } from "../engines/share-symbols.js";
import type { ProjectSummary } from "../project/summary.js";
import { interruptibly } from "../support/interrupt.js";
import { CrashLocator } from "../testing/locate-crash.js";
import { onlyReleaseOf } from "../testing/test-project.js";
import { holdsOutside, literalsIn } from "./calls/outside.js";
import { mentions, sitesOf } from "./calls/sites.js";
import { exampleSource, readSources } from "./calls/sources.js";
import type { Finding } from "./finding.js";
import { listFunctions } from "./functions.js";
import { WorkFolder } from "./lab/folder.js";
import { inLab, type LabOptions, type Limits } from "./lab/lab.js";
import { mergeFindings } from "./merge.js";
import { type FunctionResult, type Locate, probeFunction } from "./probe-function.js";
import { type Selection, selectFunctions } from "./select.js";

export interface ProbeOptions {
  project: ProjectSummary;
  /** The test files, from the project's folder. */
  files: readonly string[];
  /** By default the newest release that the binary is made for. */
  release: string | undefined;
  /** A binary to probe, instead of building one. */
  extension: string | undefined;
  sanitize: boolean;
  selection: Selection;
  limits: Limits;
  log: Log;
  warn(message: string): void;
  onResult(name: string, result: FunctionResult): void;
}

export interface Remark {
  function: string;
  reason: string;
}

export interface ProbeReport {
  release: string;
  probed: string[];
  /** The functions for which no working call was found. */
  unreached: string[];
  skipped: Remark[];
  /** The checks that a probed function did not get in full. */
  incomplete: Remark[];
  findings: Finding[];
}

/** A sanitizer or a debugger takes several times the time, and more memory. */
const eased = ({ seconds, megabytes }: Limits): Limits => ({ seconds: 5 * seconds, megabytes: 3 * megabytes });

function engineFor(release: string | undefined, { log, warn }: ProbeOptions): Engine {
  if (release) return ensureEngine(release, log);
  const { engine, passedOver } = ensureNewestEngine(log);
  if (passedOver) warn(`DuckDB ${passedOver.release} is not probed. ${passedOver.message} ${passedOver.help ?? ""}`);
  return engine;
}

function locatorFor({ project, extension, log }: ProbeOptions, lab: LabOptions, binary: string): Locate {
  const { engine, launch, cancel } = lab;
  const keepBinary = extension !== undefined;
  const locator = new CrashLocator({ project, release: engine.release, binary, keepBinary, launch, log, cancel });
  return (failure, script) =>
    locator.locate(failure, (how) =>
      inLab({ ...lab, ...how, limits: eased(lab.limits), keepsSpare: false }, async (watched) => {
        const { is } = await watched.ask(script);
        if (is === "rows" || is === "refused") await watched.finish();
      }),
    );
}

async function probeBinary(options: ProbeOptions, settings: LabOptions, path: string): Promise<ProbeReport> {
  const { project, files, selection, warn, onResult } = options;
  const extension = { name: extensionNameOf(basename(path)), path };
  const functions = await inLab({ ...settings, extension: undefined }, (lab) => listFunctions(lab, extension));
  const { chosen, skipped, forbidden } = selectFunctions(functions, selection);

  const examples = new Set(functions.flatMap((added) => added.examples));
  const sources = [
    ...readSources(project, files, warn),
    ...[...examples].map((sql) => exampleSource(sql, project.name)),
  ]
    // Whole statements go, as one may call a skipped function for another's argument.
    .map((source) => source.filter(({ sql }) => !forbidden.some((name) => mentions(sql, name))));
  const texts = sources.flat().flatMap(({ sql }) => literalsIn(sql));
  const paths = [...texts, basename(project.testDir)].filter((text) => text !== "" && !holdsOutside(text));
  settings.folder.copyInputs(new Set(paths));

  const release = settings.engine.release;
  const report: ProbeReport = { release, probed: [], unreached: [], skipped, incomplete: [], findings: [] };
  const locate = locatorFor(options, settings, path);
  await inLab({ ...settings, keepsSpare: true }, async (lab) => {
    for (const added of chosen) {
      const { name, kind } = added;
      const result = await probeFunction(added, [...sitesOf(name, kind === "table", sources)], lab, locate);
      const list = result.isReached ? report.probed : report.unreached;
      if (!list.includes(name)) list.push(name);
      report.incomplete.push(...result.gaps.map((reason) => ({ function: name, reason })));
      report.findings.push(...result.findings);
      onResult(name, result);
    }
  });
  return { ...report, findings: mergeFindings(report.findings, functions) };
}

/** Builds the extension, and asks each function that it adds the same questions in ways that must agree. */
export function probeProject(options: ProbeOptions): Promise<ProbeReport> {
  const { project, extension, sanitize, log } = options;
  return interruptibly(async (cancel) => {
    const instrument = sanitize ? "sanitizers" : undefined;
    const binary = extension
      ? resolve(extension)
      : await buildProject({ project, duckdb: options.release, instrument, log, cancel });
    const onlyRelease = onlyReleaseOf(binary);
    const engine = engineFor(options.release ?? onlyRelease, options);
    log(`Probing on DuckDB ${engine.release}`);
    const folder = new WorkFolder(join(project.root, dirname(project.testDir)));
    try {
      const temporary = { TMPDIR: folder.root, TMP: folder.root, TEMP: folder.root };
      const env = { ...project.testEnvironment().variables, ...symbolSharing(project.flavour), ...temporary };
      const plainLaunch = { cwd: folder.root, env, sourceRoot: project.root };
      const launch = launchFor(binary, plainLaunch);
      const limits = isSanitized(binary) ? eased(options.limits) : options.limits;
      return await probeBinary(
        options,
        { engine, launch, plainLaunch, extension: binary, folder, limits, cancel },
        binary,
      );
    } finally {
      folder.remove();
    }
  });
}
