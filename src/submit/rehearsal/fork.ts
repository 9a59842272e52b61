import { REGISTRY_BRANCH, REGISTRY_REPOSITORY } from "../../ecosystem/registry.js";
import { repositoryOf } from "../../fields/repository.js";
import type { GitRemote } from "../../project/git-remotes.js";
import { UserError } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { plural, quote } from "../../support/text.js";
import type { Checkout } from "../checkout.js";
import type { GitHub } from "../github/api.js";
import { BUILD_WORKFLOW } from "./workflows.js";

/** The author's fork of the registry. */
export interface Fork {
  remote: string;
  /** As `owner/repo`. */
  repository: string;
  defaultBranch: string;
}

interface RepositoryReply {
  full_name: string;
  default_branch: string;
  /** The root of its network of forks. */
  source?: { full_name: string };
}

const isSame = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase();

export const enableActions = (repository: string): string =>
  `Open https://github.com/${repository}/actions, and enable the workflows there.`;

/** The fork that a remote leads to. It refuses whatever would send a push anywhere else. */
export async function findFork(github: GitHub, checkout: Checkout, remote: GitRemote | undefined): Promise<Fork> {
  const help =
    "Run `gh repo fork --remote --remote-name fork` in the checkout, or give --remote the name of your fork's remote.";
  if (!remote?.github) throw new UserError("The checkout has no remote that is your fork on GitHub.", help);
  const { name, github: repository } = remote;
  const elsewhere = checkout.pushAddresses(name).find((url) => !isSame(repositoryOf(url), repository));
  if (elsewhere !== undefined) {
    throw new UserError(
      `The remote ${quote(name)} fetches from ${repository}, but pushes to ${quote(elsewhere)}.`,
      "Give --remote a remote that has your fork as its only address.",
    );
  }
  // GitHub follows a repository that was renamed or handed over, so only its answer tells which one this is.
  const found = await github.optional<RepositoryReply>(`repos/${repository}`);
  if (!found) throw new UserError(`GitHub shows this account no repository ${repository}.`, help);
  if (isSame(found.full_name, REGISTRY_REPOSITORY))
    throw new UserError(`The remote ${quote(name)} is the registry itself, and a rehearsal never pushes there.`, help);
  if (!isSame(found.source?.full_name, REGISTRY_REPOSITORY))
    throw new UserError(`${repository} is not a fork of ${REGISTRY_REPOSITORY}.`, help);
  return { remote: name, repository: repositoryOf(found.full_name) ?? repository, defaultBranch: found.default_branch };
}

/** The workflow compares the branch's name without regard to case. */
export function refuseDeployingBranch(branch: string, { defaultBranch }: Fork): void {
  if (!isSame(branch, REGISTRY_BRANCH) && branch !== defaultBranch) return;
  throw new UserError(
    `A rehearsal never pushes to ${quote(branch)}, as the registry's workflow deploys from its main branch.`,
    "Give another --branch, or leave the flag out.",
  );
}

/** What GitHub does not show is taken to be on. If it is not, no run starts, and that is reported in its turn. */
export async function demandActions(github: GitHub, { repository }: Fork): Promise<void> {
  const actions = `repos/${repository}/actions`;
  const policy = await github.optional<{ enabled: boolean; allowed_actions?: string }>(`${actions}/permissions`);
  if (policy && (!policy.enabled || policy.allowed_actions === "local_only")) {
    throw new UserError(
      `GitHub Actions is ${policy.enabled ? "limited to your own actions" : "off"} in ${repository}, so the registry's workflow cannot run there.`,
      `Choose "Allow all actions and reusable workflows" at https://github.com/${repository}/settings/actions.`,
    );
  }
  const workflow = await github.optional<{ state: string }>(`${actions}/workflows/${BUILD_WORKFLOW}`);
  if (workflow && workflow.state !== "active")
    throw new UserError(
      `The registry's workflow is off in ${repository}, as it is in a new fork.`,
      enableActions(repository),
    );
}

/** A fork that is behind has an older workflow than the one that will judge the pull request. */
export async function demandUpToDate(github: GitHub, fork: Fork, checkout: Checkout): Promise<void> {
  const { repository, remote, defaultBranch } = fork;
  const range = `${REGISTRY_BRANCH}...${repository.split("/")[0]}:${encodeURIComponent(defaultBranch)}`;
  const { behind_by: behind, base_commit: newest } = await github.json<{
    behind_by: number;
    base_commit: { sha: string };
  }>(`repos/${REGISTRY_REPOSITORY}/compare/${range}?per_page=1`);
  const fetch = `\`git -C ${host.shellQuote(checkout.dir)} fetch --all\``;
  const effect = "so the rehearsal might not run the registry's current workflow";
  if (behind > 0) {
    throw new UserError(
      `Your fork ${repository} is ${plural(behind, "commit")} behind the registry, ${effect}.`,
      `Run \`gh repo sync ${repository}\` and ${fetch}, and then this command again.`,
    );
  }
  if (!checkout.isBasedOn(newest.sha)) {
    throw new UserError(
      `The branch would start from an older commit than the registry's newest, ${effect}.`,
      `Run ${fetch}, and then this command again, without --base or with \`--base ${remote}/${defaultBranch}\`.`,
    );
  }
}
