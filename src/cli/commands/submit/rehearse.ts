import type { Row } from "../../../report/platform-rows.js";
import { formatRow, formatTroubles, tallyRows } from "../../../report/platform-table.js";
import { isBuilt } from "../../../submit/builds.js";
import type { Checkout } from "../../../submit/checkout.js";
import { GitHub } from "../../../submit/github/api.js";
import { runsOf } from "../../../submit/github/runs.js";
import { changesOf, type Submission } from "../../../submit/prepare.js";
import { pushBranch } from "../../../submit/publish.js";
import { chooseFork, commitMessage, openingStep, type PullRequest } from "../../../submit/pull-request.js";
import { Follower, type Pushed } from "../../../submit/rehearsal/follow.js";
import { demandActions, demandUpToDate, findFork, refuseDeployingBranch } from "../../../submit/rehearsal/fork.js";
import { pollSeconds } from "../../../submit/rehearsal/poll.js";
import { short } from "../../../submit/source.js";
import { Cancelled, UserError } from "../../../support/errors.js";
import { interruptibly } from "../../../support/interrupt.js";
import { withProgress } from "../../../support/progress.js";
import { styleFor } from "../../../support/style.js";
import { inert, plural, printable, quote } from "../../../support/text.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { EXIT, type Streams } from "../../command.js";
import type { SubmitFlags } from "./flags.js";
import { formatSteps } from "./print.js";
import { hasTerminal, mayPush } from "./terminal.js";

const withGitHub = <Result>(work: (github: GitHub) => Promise<Result>): Promise<Result> =>
  interruptibly((cancel) => work(new GitHub(cancel)));

/** Pushes the entry to the fork, unless an earlier call did and its run is there. A dry run gives `undefined`. */
async function push(
  checkout: Checkout,
  submission: Submission,
  request: PullRequest,
  flags: SubmitFlags,
  streams: Streams,
) {
  const fork = await withGitHub((github) => findFork(github, checkout, chooseFork(checkout.remotes, flags.remote)));
  const { repository } = fork;
  const wanted = flags.branch ?? request.branch;
  refuseDeployingBranch(wanted, fork);
  const found = flags["dry-run"]
    ? undefined
    : checkout.findBranch(changesOf(submission), wanted, flags.branch !== undefined);
  const [branch, tip] = [found?.name ?? wanted, found?.tip];
  const place = `the branch ${quote(branch)} of ${repository}`;
  if (tip && (await withGitHub((github) => runsOf(github, repository, tip, branch))).length > 0) {
    streams.stderr.write(`\nThis entry is on ${place} already, so nothing is pushed.\n`);
    return { repository, branch, commit: tip, submission };
  }
  await withGitHub(async (github) => {
    await demandActions(github, fork);
    await demandUpToDate(github, fork, checkout);
  });
  if (!found) return void streams.stderr.write(`\nNothing was written. Without --dry-run, this goes to ${place}.\n`);
  if (!(await mayPush(`Push to ${place}, and run the registry's build there?`, flags))) throw new Cancelled();
  const commit = checkout.commit(found, commitMessage(request));
  pushBranch(checkout.dir, fork.remote, branch, hasTerminal(streams));
  streams.stderr.write(`\nPushed to ${place}.\n`);
  return { repository, branch, commit, submission };
}

async function follow(pushed: Pushed, { stdout, stderr }: Streams): Promise<Row[]> {
  stdout.write("\n");
  let hasStarted = false;
  try {
    return await withGitHub((github) =>
      withProgress("Waiting for GitHub", (detail) =>
        new Follower(github, pushed, {
          started({ html_url }) {
            hasStarted = true;
            stderr.write(`Following ${printable(html_url)}\n`);
          },
          ended: (row) => stdout.write(inert(`${formatRow(row, styleFor(stdout), widthOf(stdout))}\n`)),
          waiting: (jobs) => detail(jobs > 0 ? `${plural(jobs, "job")} running or queued` : ""),
        }).follow(),
      ),
    );
  } catch (error) {
    if (hasStarted || error instanceof Cancelled)
      stderr.write("\nThe run goes on in your fork. The same command picks it up again.\n");
    throw error;
  }
}

function conclude(rows: readonly Row[], pushed: Pushed, request: PullRequest, { stdout }: Streams): number {
  const [style, width] = [styleFor(stdout), widthOf(stdout)];
  const having = (status: Row["status"]): string[] => [
    ...new Set(rows.filter((row) => row.status === status).map(({ platform }) => printable(platform))),
  ];
  const [failed, unchecked] = [having("failed"), having("not checked")];
  const summary = [
    `Commit ${short(pushed.submission.commit)} in the registry's workflow: ${tallyRows(rows)}.`,
    ...(unchecked.length > 0 ? [`Not checked: ${unchecked.join(", ")}.`] : []),
    ...(failed.length > 0 ? ["Mend what failed, then commit and push, and rehearse again."] : []),
    ...(failed.length === 0 && unchecked.length > 0 ? ["To open the pull request all the same, give --open."] : []),
  ];
  stdout.write(inert(`\n${[...formatTroubles(rows, style, width), wrap(summary.join(" "), width)].join("\n\n")}\n`));
  if (failed.length > 0) return EXIT.failed;
  if (unchecked.length > 0) return EXIT.usage;
  const opening = openingStep({ ...request, branch: pushed.branch }, pushed.repository);
  stdout.write(formatSteps([opening], style, "Every job passed. To open the pull request from the same commit"));
  return EXIT.ok;
}

/** Runs the registry's own workflow in the author's fork, and gives the exit code. */
export async function rehearse(
  checkout: Checkout,
  submission: Submission,
  request: PullRequest,
  flags: SubmitFlags,
  streams: Streams,
): Promise<number> {
  if (!submission.builds.some(isBuilt))
    throw new UserError("This change starts no build, so there is nothing to rehearse.", "Submit a new commit.");
  // A bad setting must show before the push.
  pollSeconds();
  const pushed = await push(checkout, submission, request, flags, streams);
  return pushed ? conclude(await follow(pushed, streams), pushed, request, streams) : EXIT.ok;
}
