import type { ReleaseLine } from "../ecosystem/releases.js";
import type { Preset } from "../fields/problem.js";
import type { Descriptor } from "../project/descriptor.js";
import { trackingBranchWith } from "../project/git-remotes.js";
import { plural, quote } from "../support/text.js";
import { failed, type RemoteFacts } from "../validate/online/facts.js";
import { checkSubject, type Diagnostic, type Outcome } from "../validate/run.js";
import type { Subject } from "../validate/subject.js";
import { buildsOf } from "./builds.js";
import { type Source, short } from "./source.js";
import { Stopped } from "./stopped.js";

export const errorsOf = ({ diagnostics }: Outcome): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === "error");

/** Checks the entry that would be sent. A fault that the author's descriptor has too is shown there, to be mended. */
export function judge(subject: Subject, own: Descriptor | undefined, preset: Preset | undefined): Outcome {
  const outcome = checkSubject(subject, preset);
  const originals = own
    ? checkSubject({ ...subject, descriptor: own, entry: undefined, remote: undefined }, preset).diagnostics
    : [];
  const diagnostics = outcome.diagnostics.map((found): Diagnostic => {
    const original = originals.find(({ rule, message }) => rule === found.rule && message === found.message);
    // A new project may have placeholders; a public listing may not.
    const severity = found.rule === "descriptor/placeholder" ? "error" : found.severity;
    return { ...(original ?? found), severity, fix: undefined };
  });
  return { ...outcome, diagnostics };
}

/** The other DuckDB releases for which the registry builds this commit, and would fail. */
export function failuresElsewhere(subject: Subject, pinned: ReleaseLine, commit: string, preset?: Preset): string[] {
  const builds = subject.descriptor ? buildsOf(subject.descriptor) : [];
  return builds.flatMap(({ line, revision }) => {
    if (line === pinned || revision !== commit) return [];
    const { duckdb } = line;
    const errors = errorsOf(checkSubject({ ...subject, settings: { ...subject.settings, duckdb } }, preset));
    if (errors.length === 0) return [];
    const rules = [...new Set(errors.map(({ rule }) => rule))].join(", ");
    return `The registry also builds this commit for DuckDB ${duckdb}, where it has ${plural(errors.length, "error")} (${rules}). \`duckext submit --duckdb ${duckdb} --ref REV\` pins another one there.`;
  });
}

/** No preset or config lifts this. With no answer from the remote, the last fetch or push must vouch for the commit. */
export function demandPushed(remote: RemoteFacts, github: string, { repository, commit }: Source): string[] {
  const found = remote.repository ?? remote.revisions[0]?.found;
  if (found && !failed(found)) return [];
  if (remote.repository?.state === "no") {
    throw new Stopped(
      `${quote(github)} is private or does not exist, so commit ${short(commit)} is not on a remote that the registry can clone.`,
      "Check `github` in the descriptor, make the repository public, and push the commit.",
    );
  }
  if (found?.state === "no") {
    throw new Stopped(
      `Commit ${short(commit)} is not on the remote ${quote(github)}, so the registry could not check it out.`,
      "Push it with `git push`, or give --ref a commit that is there.",
    );
  }
  const branch = trackingBranchWith(repository, commit, github);
  if (branch)
    return [`Commit ${short(commit)} is taken as pushed, because ${branch} held it at the last fetch or push.`];
  throw new Stopped(
    `Commit ${short(commit)} is not on the remote as far as this clone knows, and duckext could not check ${quote(github)}${found ? `: ${found.reason}` : ""}.`,
    "Push it with `git push`, and run this again.",
  );
}
