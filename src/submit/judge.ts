import { RELEASE_LINES, type ReleaseLine } from "../ecosystem/releases.js";
import type { Preset } from "../fields/problem.js";
import type { Descriptor } from "../project/descriptor.js";
import { trackingBranchWith } from "../project/git-remotes.js";
import { plural, quote } from "../support/text.js";
import type { Diagnostic } from "../validate/diagnostics.js";
import { failed, type RemoteFacts } from "../validate/online/facts.js";
import { checkSubject, type Outcome } from "../validate/run.js";
import type { Subject } from "../validate/subject.js";
import { type Source, short } from "./source.js";
import { Stopped } from "./stopped.js";

export const errorsOf = ({ diagnostics }: Outcome): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === "error");

/** Checks the entry that would be sent. A fault that the author's descriptor has too is shown there, to be mended. */
function judge(subject: Subject, own: Descriptor | undefined, preset: Preset | undefined): Outcome {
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

const forLine = (subject: Subject, { duckdb }: ReleaseLine): Subject => ({
  ...subject,
  settings: { ...subject.settings, duckdb },
});

/** As `judge`, on each line that is pinned. What several lines find alike is said once. */
export function judgeOn(
  lines: readonly ReleaseLine[],
  subject: Subject,
  own: Descriptor | undefined,
  preset?: Preset,
): Outcome {
  const outcomes = lines.map((line) => judge(forLine(subject, line), own, preset));
  const found = outcomes.flatMap(({ diagnostics }) => diagnostics);
  const keyOf = ({ rule, at, message }: Diagnostic): string => [rule, message, at.file.shown, at.start].join();
  const diagnostics = found.filter((each, index) => found.findIndex((other) => keyOf(other) === keyOf(each)) === index);
  return { ...(outcomes[0] as Outcome), diagnostics };
}

const errorsOn = (line: ReleaseLine, subject: Subject, preset?: Preset): Diagnostic[] =>
  errorsOf(checkSubject(forLine(subject, line), preset));

/** What would fail on `lines`, which the registry builds from this commit though the user did not name them. */
export function failuresOn(lines: readonly ReleaseLine[], subject: Subject, preset?: Preset): string[] {
  return lines.flatMap((line) => {
    const errors = errorsOn(line, subject, preset);
    if (errors.length === 0) return [];
    const rules = [...new Set(errors.map(({ rule }) => rule))].join(", ");
    return `The registry also builds this commit for DuckDB ${line.duckdb}, where it has ${plural(errors.length, "error")} (${rules}). \`duckext submit --duckdb ${line.duckdb} --ref REV\` submits another one there.`;
  });
}

/** The project makes one binary that every line loads. */
export function servesEveryLine(subject: Subject, preset?: Preset): boolean {
  const { abiType, targetVersion } = subject.project ?? {};
  if (abiType !== "C_STRUCT" || targetVersion === undefined) return false;
  return RELEASE_LINES.every((line) => errorsOn(line, subject, preset).length === 0);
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
