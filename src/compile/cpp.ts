import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { quote } from "../support/text.js";
import type { CMakeFolder } from "./cmake.js";
import { configure, missesDuckdbSources } from "./cpp/configure.js";
import { LINK_FAULT, reasonsNotLinked } from "./cpp/link-messages.js";
import { type StandIn, standInFor, type Variant } from "./cpp/stand-in.js";
import { BuildFailed, type BuildJob, type Compiled, type Compiler, Inconclusive, NeedsMake } from "./job.js";
import { planPrecompiledHeader } from "./precompiled.js";
import type { StepResult } from "./run-step.js";

/** The DLL exports only what DuckDB marks for that, where the registry's static library has everything. */
const NOT_IN_THE_DLL = /(?:unresolved external symbol|undefined symbol:) .*?\b(duckdb\w*::[\w:~]+)/;

const LINK_CURES: readonly [RegExp, string][] = [
  [
    /duckdb::Value::\w+<(?:unsigned )?long>/,
    "Write int64_t or uint64_t there. They are `long` and `size_t` only on Linux.",
  ],
  [
    /undefined (?:reference to|symbol)/,
    "Add the file or the library that defines it. The static and the loadable target each need their own.",
  ],
];

class LinkFailed extends BuildFailed {}

function explain(job: BuildJob, standIn: StandIn, folder: CMakeFolder, result: StepResult): BuildFailed {
  const hint = job.rehearsal
    ? ""
    : `It was compiled against DuckDB ${job.stamp.duckdbVersion}; --duckdb chooses another.`;
  const failure = folder.failure(result, { missesDuckdbSources: missesDuckdbSources(job, standIn, folder) }, hint);
  if (failure instanceof Inconclusive || !LINK_FAULT.test(failure.errors[0]?.message ?? "")) return failure;
  const errors = failure.errors.map((error) => ({
    ...error,
    cure: error.cure ?? LINK_CURES.find(([pattern]) => pattern.test(error.message))?.[1],
  }));
  return new LinkFailed("The extension did not link.", errors[0]?.cure ?? failure.help, errors);
}

/** Builds the loadable file. Gives the reasons why it was only compiled, which another platform's may be. */
async function buildLoadable(job: BuildJob, standIn: StandIn, folder: CMakeFolder): Promise<string[]> {
  const result = await folder.compile(`${job.project.name}_loadable_extension`);
  if (result.ok) return [];
  const [reason] = reasonsNotLinked(result.messages);
  if (reason && job.target) return [`not linked, as ${reason}`];
  if (reason) {
    const message = `The extension compiles, but ${reason}.`;
    throw new Inconclusive(message, "`make release` builds with the whole of DuckDB.");
  }
  const absent = standIn.isDll && NOT_IN_THE_DLL.exec(result.messages)?.[1];
  if (absent) throw new NeedsMake(`DuckDB's prebuilt DLL does not export ${quote(absent)}`);
  throw explain(job, standIn, folder, result);
}

/** The registry builds every target. One that needs what only the registry has is named, and is no failure. */
async function buildOtherTargets(job: BuildJob, standIn: StandIn, folder: CMakeFolder): Promise<string[]> {
  const result = await folder.compile();
  if (result.ok) return [];
  const failure = explain(job, standIn, folder, result);
  const [first] = failure.errors;
  if (failure instanceof LinkFailed || (!(failure instanceof Inconclusive) && first?.column)) throw failure;
  const reason = reasonsNotLinked(result.messages)[0] ?? first?.message ?? "a step of their own failed";
  return [`some of the project's other targets were not built (${reason})`];
}

/** A list that the stand-in wrote for us. */
const listIn = (folder: CMakeFolder, file: string): string[] =>
  readFileSync(join(folder.path, file), "utf8").split(";");

function fetchedExtensions(folder: CMakeFolder): string[] {
  const names = listIn(folder, "duckext-fetched.txt").join(", ");
  return names ? [`not built: ${names}, which the registry fetches from git`] : [];
}

async function build(job: BuildJob, standIn: StandIn, variant: Variant): Promise<Compiled> {
  const { rehearsal, target, thorough } = job;
  const folder = standIn.folder(variant);
  await configure(job, standIn, folder);
  if (job.onConfigured) {
    job.onConfigured(folder.compileCommands());
    return { library: undefined, caveats: [] };
  }
  // A thorough build is not one of many after small edits, so the header must pay for itself at once.
  if (!rehearsal && !target) planPrecompiledHeader(folder, standIn.duckdbHeaders, thorough ? 4 : 1);
  const notLinked = await buildLoadable(job, standIn, folder);
  const notBuilt = rehearsal ? [...(await buildOtherTargets(job, standIn, folder)), ...fetchedExtensions(folder)] : [];
  const caveats = [...(standIn.toolchain?.caveats ?? []), ...(notLinked.length > 0 ? notLinked : notBuilt)];
  if (!standIn.links || notLinked.length > 0) return { library: undefined, caveats };
  const library = folder.library();
  const [abiType, duckdbVersion] = listIn(folder, "duckext-footer.txt");
  const stamp = abiType && duckdbVersion ? { abiType, duckdbVersion } : undefined;
  if (!target) {
    if (!stamp)
      job.log(`Linked to the cached DuckDB ${job.stamp.duckdbVersion}: this file is for tests on this machine`);
    return { library, caveats, stamp };
  }
  // A CMake before 3.21 cannot start the link launcher, and writes an empty file.
  if (statSync(library).size === 0) return { library: undefined, caveats: [...caveats, "CMake 3.21 would link it"] };
  if (rehearsal) return { library, caveats, stamp };
  return { library: undefined, caveats: [...caveats, "it links, apart from DuckDB itself, which the registry adds"] };
}

/** Unoptimised code may refer to a symbol that the optimiser does without, such as a `static constexpr` member. */
async function buildAndConfirm(job: BuildJob, standIn: StandIn, whole: boolean): Promise<Compiled> {
  try {
    return await build(job, standIn, { whole });
  } catch (error) {
    if (!job.target || !(error instanceof LinkFailed)) throw error;
    job.log("Compiling again with the optimiser, to confirm the link error");
    return build(job, standIn, { whole, optimised: true });
  }
}

/** Why the project's tests or its other extensions cannot be declared without the whole of DuckDB, if they cannot. */
async function obstacleToWhole(job: BuildJob, standIn: StandIn): Promise<string | undefined> {
  try {
    await configure(job, standIn, standIn.folder({ whole: true }));
    return undefined;
  } catch (error) {
    if (error instanceof NeedsMake) return error.message;
    if (error instanceof Inconclusive) return error.errors[0]?.message ?? error.message.split("\n")[0];
    throw error;
  }
}

/** Compiles the extension against a prebuilt DuckDB. A rehearsal builds the project's other targets too. */
export const compileCpp: Compiler = (job) => {
  const standIn = standInFor(job);
  return async () => {
    if (!job.rehearsal) return buildAndConfirm(job, standIn, false);
    const obstacle = await obstacleToWhole(job, standIn);
    const compiled = await buildAndConfirm(job, standIn, !obstacle);
    const leftOut = obstacle ? [`the project's tests and other extensions were not built (${obstacle})`] : [];
    return { ...compiled, caveats: [...compiled.caveats, ...leftOut] };
  };
};
