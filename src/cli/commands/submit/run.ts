import { REGISTRY_REPOSITORY } from "../../../ecosystem/registry.js";
import { lineOf, NEWEST_LINE, RELEASE_LINES, type ReleaseLine } from "../../../ecosystem/releases.js";
import { RELEASE_HELP } from "../../../fields/release.js";
import { formatPretty } from "../../../report/pretty.js";
import { optionProblems, refuseErrors } from "../../../scaffold/checks.js";
import { isBuilt } from "../../../submit/builds.js";
import { Checkout, CLONE_HELP } from "../../../submit/checkout.js";
import { missingFrom, writeOut } from "../../../submit/out-folder.js";
import { ownCiWarnings } from "../../../submit/own-ci.js";
import { changesOf, prepareSubmission, type Submission } from "../../../submit/prepare.js";
import { demandGh, publish } from "../../../submit/publish.js";
import {
  chooseFork,
  commitMessage,
  describePullRequest,
  type PullRequest,
  publishingSteps,
} from "../../../submit/pull-request.js";
import { readSource, short } from "../../../submit/source.js";
import { Stopped } from "../../../submit/stopped.js";
import { Cancelled, UserError } from "../../../support/errors.js";
import { styleFor } from "../../../support/style.js";
import { plural, printable, quote } from "../../../support/text.js";
import { fitted, widthOf } from "../../../support/wrap.js";
import { EXIT, type Streams } from "../../command.js";
import { reportFailure } from "../../failure.js";
import { warn } from "../../warn.js";
import type { SubmitFlags } from "./flags.js";
import {
  asOperand,
  formatBuilds,
  formatChanges,
  formatPullRequest,
  formatSteps,
  PIN_ALL,
  stepsFromFolder,
} from "./print.js";
import { hasTerminal, mayPush } from "./terminal.js";

function refuseConflicts(flags: SubmitFlags, streams: Streams): void {
  const { registry, out } = flags;
  if (registry !== undefined && out !== undefined)
    throw new UserError("--registry and --out name two places to write to.", "Give one of them.");
  if (flags.open && flags.rehearse)
    throw new UserError("--rehearse opens no pull request, and --open does.", "Rehearse first, and then give --open.");
  const needsCheckout = (["open", "rehearse", "branch", "base", "remote"] as const).find((flag) => flags[flag]);
  if (registry === undefined && needsCheckout)
    throw new UserError(`--${needsCheckout} needs a checkout of the registry.`, CLONE_HELP);
  if (registry === undefined && out === undefined && !flags["dry-run"]) {
    throw new UserError(
      "There is no place to write the submission to.",
      `Give --registry a clone of ${REGISTRY_REPOSITORY}, or give --out DIR, or look first with --dry-run.`,
    );
  }
  const pushing = (["open", "rehearse"] as const).find((flag) => flags[flag]);
  if (pushing && !flags.yes && !flags["dry-run"] && !hasTerminal(streams))
    throw new UserError(`--${pushing} asks before it pushes, and there is no terminal to ask in.`, "Add --yes.");
  refuseErrors(optionProblems({ version: flags["ext-version"] }));
}

function chooseLines(releases: readonly string[] = [NEWEST_LINE.duckdb]): ReleaseLine[] {
  const unbuilt = releases.find((release) => !lineOf(release));
  if (unbuilt) throw new UserError(`The registry does not build for DuckDB ${unbuilt}.`, RELEASE_HELP);
  return RELEASE_LINES.filter((line) => releases.some((release) => lineOf(release) === line));
}

async function deliverToFolder({ files }: Submission, request: PullRequest, flags: SubmitFlags, streams: Streams) {
  const { stdout, stderr } = streams;
  if (flags.out !== undefined) {
    if (flags["dry-run"]) missingFrom(flags.out, files);
    else await writeOut(flags.out, files);
  }
  const steps = publishingSteps(request, { name: "origin", github: undefined });
  stdout.write(formatSteps([...stepsFromFolder(flags.out ?? "DIR", request), ...steps], styleFor(stdout)));
  if (flags.out === undefined) stderr.write("\nNothing was written. Give --registry DIR or --out DIR to write it.\n");
  else if (flags["dry-run"]) stderr.write("\nNothing was written.\n");
  else stdout.write(`\nWrote ${plural(files.length, "file")} in ${quote(flags.out)}.\n`);
}

async function deliverToCheckout(
  checkout: Checkout,
  submission: Submission,
  request: PullRequest,
  flags: SubmitFlags,
  streams: Streams,
) {
  const { stdout, stderr } = streams;
  const wanted = flags.branch ?? request.branch;
  const changed = changesOf(submission);
  const found = flags["dry-run"] ? undefined : checkout.findBranch(changed, wanted, flags.branch !== undefined);
  if (found) checkout.commit(found, commitMessage(request));
  const branch = found?.name ?? wanted;
  const fork = chooseFork(checkout.remotes, flags.remote);
  const steps = publishingSteps({ ...request, branch }, fork);
  stdout.write(formatSteps([["cd", asOperand(checkout.dir)], ...steps], styleFor(stdout)));
  if (flags["dry-run"]) return void stderr.write("\nNothing was written.\n");
  stdout.write(
    `\nCommitted ${plural(changed.length, "file")} on the branch ${quote(branch)} in ${quote(checkout.dir)}.\n`,
  );
  if (!flags.open) return void stderr.write("Nothing was pushed. Run the commands above, or add --open.\n");

  const destination = fork ? (fork.github ?? fork.name) : "a new fork";
  const question = `Push to ${printable(destination)}, and open this pull request in ${REGISTRY_REPOSITORY}?`;
  if (!(await mayPush(question, flags))) throw new Cancelled();
  stdout.write(`Opened ${printable(publish(checkout.dir, steps, hasTerminal(streams)))}\n`);
}

async function submit(flags: SubmitFlags, streams: Streams): Promise<number> {
  const { stdout, stderr } = streams;
  const say = (message: string): void => warn(message, stderr);
  refuseConflicts(flags, streams);
  const lines = chooseLines(flags.duckdb);
  const source = readSource(flags.dir, flags);
  const checkout = flags.registry === undefined ? undefined : new Checkout(flags.registry, flags.base);
  if (checkout) {
    chooseFork(checkout.remotes, flags.remote);
    if (flags.branch !== undefined) checkout.refuseBadBranchName(flags.branch);
    checkout.refuseUncommitted();
  }
  if (flags.open && !flags["dry-run"]) demandGh();
  [...source.warnings, ...(checkout?.warnings ?? [])].forEach(say);

  stderr.write(`Checking commit ${source.commit} for DuckDB ${lines.map(({ duckdb }) => duckdb).join(", ")}.\n`);
  const { outcome, submission } = await prepareSubmission({
    source,
    lines,
    checkout: checkout?.files,
    version: flags["ext-version"],
    preset: flags.preset,
    warn: say,
  });
  const style = styleFor(stdout);
  stdout.write(fitted(formatPretty([outcome], style), stdout));
  if (!submission) {
    throw new Stopped(
      `Commit ${short(source.commit)} has errors, so nothing was written.`,
      "Mend them, then commit and push, and run this again.",
    );
  }
  const changed = changesOf(submission);
  if (changed.length === 0) {
    stdout.write(
      `\nThe registry already has ${submission.name} at ${short(source.commit)}, so there is nothing to submit.\n`,
    );
    if (submission.couldPinAll) stdout.write(`${PIN_ALL}\n`);
    return EXIT.ok;
  }
  if (!submission.builds.some(isBuilt))
    say(
      "The registry will build nothing, as it builds for a DuckDB release only when the commit named for it changes. To have a new platform or toolchain built, submit a new commit.",
    );
  const request = describePullRequest(submission);
  stdout.write(formatChanges(changed, style) + formatBuilds(submission, style, widthOf(stdout), !flags.rehearse));
  if (checkout && flags.rehearse)
    return (await import("./rehearse.js")).rehearse(checkout, submission, request, flags, streams);
  stdout.write(formatPullRequest(request, style));
  (await ownCiWarnings(submission.github, submission.commit)).forEach(say);
  if (checkout) await deliverToCheckout(checkout, submission, request, flags, streams);
  else await deliverToFolder(submission, request, flags, streams);
  return EXIT.ok;
}

export async function runSubmit(flags: SubmitFlags, streams: Streams): Promise<number> {
  try {
    return await submit(flags, streams);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    reportFailure(error, streams.stderr);
    return EXIT.failed;
  }
}
