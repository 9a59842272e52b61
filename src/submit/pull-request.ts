import { REGISTRY_BRANCH, REGISTRY_REPOSITORY } from "../ecosystem/registry.js";
import { NEWEST_LINE } from "../ecosystem/releases.js";
import { markdownText } from "../formats/quoting.js";
import { type GitRemote, isRemoteOf } from "../project/git-remotes.js";
import { UserError } from "../support/errors.js";
import { printable, quote } from "../support/text.js";
import { isBuilt } from "./builds.js";
import type { Submission } from "./prepare.js";
import { short } from "./source.js";

const NEW_REMOTE = "fork";

export interface PullRequest {
  title: string;
  body: string;
  branch: string;
}

/** A program and its arguments, run in the checkout. */
export type Step = readonly [program: string, ...args: string[]];

export function describePullRequest(submission: Submission): PullRequest {
  const { name, github, commit, lines, isUpdate, descriptor } = submission;
  const oneLine = (key: string): string =>
    printable((descriptor.text("extension", key) ?? "").trim().replace(/\s+/g, " "));
  const isOlderLine = !lines.includes(NEWEST_LINE);
  const keys = lines.map(({ refKey }) => refKey);
  const version = (isUpdate && isOlderLine ? "" : oneLine("version")) || short(commit);
  const builds = submission.builds.filter(isBuilt);
  const paragraphs = [
    oneLine("description") && markdownText(oneLine("description")),
    `Sets ${keys.map(quote).join(", ")} to https://github.com/${github}/commit/${commit}`,
    builds.map((build) => `- DuckDB ${build.line.duckdb}: ${build.platforms.join(", ")}`).join("\n") ||
      "This change starts no build.",
  ];
  return {
    title: `${isUpdate ? `Update ${name} to` : `Add ${name}`} ${version}${isOlderLine ? ` for DuckDB ${lines.map(({ duckdb }) => duckdb).join(", ")}` : ""}`,
    body: paragraphs.filter(Boolean).join("\n\n"),
    branch: [isUpdate ? "update" : "add", name, ...(isOlderLine ? keys : []), short(commit)].join("-"),
  };
}

/** The remote to push to: the one named, or the user's fork. `undefined` when the checkout has no fork yet. */
export function chooseFork(remotes: readonly GitRemote[], named: string | undefined): GitRemote | undefined {
  const forks = remotes.filter((remote) => !isRemoteOf(remote, REGISTRY_REPOSITORY));
  if (named === undefined) {
    // Any other remote may be someone else's fork, fetched for a review.
    return forks.find(({ name }) => name === "origin") ?? forks.find(({ name }) => name === NEW_REMOTE);
  }
  const found = remotes.find(({ name }) => name === named && !name.startsWith("-"));
  if (found) return found;
  throw new UserError(
    `The checkout has no remote ${quote(named)}.`,
    "Give --remote a name that `git remote` lists there, or leave it out.",
  );
}

export const commitMessage = ({ title, body }: PullRequest): string => `${title}\n\n${body}\n`;

/** `fork` is the repository that holds the branch. Without it, gh takes the branch that was just pushed. */
export function openingStep({ title, body, branch }: PullRequest, fork: string | undefined): Step {
  const head = fork ? ["--head", `${fork.split("/")[0]}:${branch}`] : [];
  const target = ["--repo", REGISTRY_REPOSITORY, "--base", REGISTRY_BRANCH, ...head];
  return ["gh", "pr", "create", ...target, "--title", title, "--body", body];
}

export function publishingSteps(request: PullRequest, fork: GitRemote | undefined): Step[] {
  return [
    ...(fork ? [] : [["gh", "repo", "fork", "--remote", "--remote-name", NEW_REMOTE] as const]),
    ["git", "push", "--set-upstream", fork?.name ?? NEW_REMOTE, request.branch],
    openingStep(request, fork?.github),
  ];
}
