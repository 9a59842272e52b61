import { DESCRIPTOR_NAME } from "../../../project/descriptor.js";
import { quote } from "../../../support/text.js";
import type { Place } from "../../../tree/source-file.js";
import { defineCheck, described, type Fault, type Rule } from "../../check.js";
import type { Failure, RevisionFacts } from "../../online/facts.js";
import type { Subject } from "../../subject.js";

const rules = {
  "repo/not-public": {
    impact: "blocker",
    summary: "The repository cannot be cloned without signing in. Only `--online` finds this.",
    example: described("a `github` that is private or misspelt", "a public repository"),
  },
  "repo/ref-not-on-remote": {
    impact: "blocker",
    summary: "The repository on GitHub does not have the commit that the descriptor names. Only `--online` finds this.",
    example: described("a `ref` that was never pushed", "the same after `git push`"),
  },
  "repo/remote-lacks-makefile": {
    impact: "blocker",
    summary:
      "On GitHub, the commit that the descriptor names has no Makefile. Only `--online` finds this, and it needs no clone.",
    example: described("a `ref` from before the Makefile was pushed", "a `ref` from after it"),
  },
  "repo/submodule-not-on-remote": {
    impact: "blocker",
    summary: "A submodule's commit, at any depth, cannot be fetched anonymously. Only `--online` finds this.",
    example: described("a submodule at a commit that was never pushed", "the same after `git push` in the submodule"),
  },
  "repo/not-checked": {
    impact: "fragile",
    summary:
      "`--online` got no answer from GitHub, so a check was not made. The extension may or may not have a fault there.",
    example: described("a run with no network, or past a rate limit", "the same run once GitHub answers"),
  },
} satisfies Record<string, Rule>;

type OnlineFault = Fault<keyof typeof rules>;

const notChecked = (what: string, { reason }: Failure, at: Place): OnlineFault => ({
  rule: "repo/not-checked",
  at,
  message: `duckext could not check ${what}: ${reason}.`,
  help: reason.includes("did not answer")
    ? "Run it again later, or allow more seconds in DUCKEXT_ONLINE_TIMEOUT."
    : "Run it again once that has changed, or check this by hand.",
});

function* revisionFaults(facts: RevisionFacts, at: Place, { history, project }: Subject): Generator<OnlineFault> {
  const { key, revision, found } = facts;
  // `ref_next` is built only ahead of a release, so it cannot stop a submission.
  const impact = key === "ref_next" ? "invalid" : undefined;
  if ("state" in found) {
    if (found.state === "unknown") yield notChecked(`that \`${key}\` is on the remote`, found, at);
    else
      yield {
        rule: "repo/ref-not-on-remote",
        at,
        message: `${quote(revision)} is not on the remote, so the registry's checkout fails.`,
        help: history?.resolve(revision)
          ? "It is only in this clone. Push it with `git push`."
          : "Push it, or name a commit that is there.",
        impact,
      };
    return;
  }
  const foundOffline = project?.makefile && revision === found.commit && history?.resolve(revision);
  if (!found.hasMakefile && !foundOffline) {
    const message = `On the remote, ${quote(revision)} has no Makefile, so the registry's build fails at its first step.`;
    yield {
      rule: "repo/remote-lacks-makefile",
      at,
      message,
      help: "Push a commit that has one, and name that.",
      impact,
    };
  }
  for (const submodule of found.submodules) {
    const what = `the submodule ${quote(submodule.path)} of \`${key}\``;
    if (submodule.state === "unknown") yield notChecked(what, submodule, at);
    else
      yield {
        rule: "repo/submodule-not-on-remote",
        at,
        message: `The registry's checkout fails at ${what}: ${submodule.reason}.`,
        help: "Push the submodule's commit to a public repository, and give its HTTPS URL in `.gitmodules`.",
        impact,
      };
  }
}

export const remoteState = defineCheck({
  needs: ["remote"],
  rules,
  *run(subject) {
    const { remote, descriptor, project } = subject;
    if (!descriptor) {
      const at = project?.files.named(DESCRIPTOR_NAME).at();
      if (at && remote.repository) yield notChecked("the repository and the name", remote.repository, at);
      return;
    }
    const at = descriptor.placeOf("repo", "github");
    if (remote.repository?.state === "no") {
      yield {
        rule: "repo/not-public",
        at,
        message: `${quote(descriptor.text("repo", "github") ?? "")} is private or does not exist, so the registry cannot clone it.`,
        help: "Check the spelling, and make the repository public.",
      };
    } else if (remote.repository) yield notChecked("the repository and its revisions", remote.repository, at);
    for (const facts of remote.revisions) yield* revisionFaults(facts, descriptor.placeOf("repo", facts.key), subject);
    if (remote.registry)
      yield notChecked("the name in today's registry", remote.registry, descriptor.placeOf("extension", "name"));
  },
});
