import { REGISTRY_BRANCH, REGISTRY_REPOSITORY } from "../../../ecosystem/registry.js";
import { classifyRevision } from "../../../fields/revision.js";
import { formatDiff } from "../../../report/diff.js";
import { type Build, isBuilt } from "../../../submit/builds.js";
import type { EntryFile, Submission } from "../../../submit/prepare.js";
import type { PullRequest, Step } from "../../../submit/pull-request.js";
import { short } from "../../../submit/source.js";
import { host } from "../../../support/host.js";
import type { Style } from "../../../support/style.js";
import { inert, printable } from "../../../support/text.js";
import { wrap } from "../../../support/wrap.js";

export const PIN_ALL = "One binary serves every DuckDB release, so add `--duckdb all` to have each built.";

const TRY_FIRST = "`duckext preflight` tries these builds on this machine, and --rehearse on GitHub's.";

const linesOf = (text: string): string[] => text.trimEnd().split(/\r?\n/).map(printable);

const section = (heading: string, lines: readonly string[], style: Style): string =>
  `\n${style.bold(heading)}\n${lines.map((line) => `${line}\n`).join("")}`;

const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);

export function formatChanges(files: readonly EntryFile[], style: Style): string {
  const paint = (line: string): string =>
    line[0] === "+" ? style.green(line) : line[0] === "-" ? style.red(line) : line;
  const lines = files.flatMap(({ path, before = "", content }) =>
    linesOf(formatDiff({ path, before, after: content })),
  );
  return section("Changes to the registry", lines.map(paint), style);
}

function describeBuild(build: Build, width: number): string[] {
  const { duckdb, refKey } = build.line;
  if (build.state !== "built") {
    const reason =
      build.state === "unpinned" ? `the descriptor has no \`${refKey}\` key` : `\`${refKey}\` is unchanged`;
    return [`  DuckDB ${duckdb}: nothing, as ${reason}`];
  }
  const { revision, platforms } = build;
  return [
    `  DuckDB ${duckdb}, from ${refKey} ${classifyRevision(revision) === "hash" ? short(revision) : printable(revision)}`,
    wrap(platforms.join(" ") || "no platform", width, "    "),
  ];
}

export function formatBuilds(
  { builds, couldPinAll }: Submission,
  style: Style,
  width: number,
  mayRehearse: boolean,
): string {
  const advice = [...(couldPinAll ? [PIN_ALL] : []), ...(mayRehearse && builds.some(isBuilt) ? [TRY_FIRST] : [])];
  const lines = builds.flatMap((build) => describeBuild(build, width));
  return section("The registry will build", [...lines, ...indented(advice)], style);
}

export const formatPullRequest = ({ title, body }: PullRequest, style: Style): string =>
  section("Pull request", indented([title, "", ...linesOf(body)].map(inert)), style);

/** Not indented, as a pasted indent would end up in the body. */
export const formatSteps = (steps: readonly Step[], style: Style, heading = "To open it"): string =>
  section(
    heading,
    steps.flatMap((step) => linesOf(step.map((word) => host.shellQuote(word)).join(" "))),
    style,
  );

/** A path that starts with a hyphen would be taken for an option. */
export const asOperand = (path: string): string => (path.startsWith("-") ? `./${path}` : path);

/** From files in `out` to a branch in a fresh clone of the user's fork. */
export function stepsFromFolder(out: string, { branch, title }: PullRequest): Step[] {
  const clone = REGISTRY_REPOSITORY.split("/")[1] ?? "";
  return [
    ["gh", "repo", "fork", REGISTRY_REPOSITORY, "--clone"],
    ["git", "-C", clone, "switch", "--no-track", "--create", branch, `upstream/${REGISTRY_BRANCH}`],
    ["cp", "-R", `${asOperand(out)}/extensions`, clone],
    ["cd", clone],
    ["git", "add", "extensions"],
    ["git", "commit", "--message", title],
  ];
}
