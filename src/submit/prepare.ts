import { REVISION_KEYS } from "../ecosystem/descriptor-keys.js";
import { FUNCTION_CSV } from "../ecosystem/registry.js";
import { NEWEST_LINE, type ReleaseLine } from "../ecosystem/releases.js";
import { TAKEN_NAMES } from "../ecosystem/taken-names.js";
import { NAME_PATTERN } from "../fields/name.js";
import type { Preset } from "../fields/problem.js";
import type { Descriptor } from "../project/descriptor.js";
import { isRemoteOf, remotesOf } from "../project/git-remotes.js";
import { Project } from "../project/project.js";
import { ENTRIES_DIR, holdersIn, readEntry } from "../project/registry.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { Files } from "../tree/files.js";
import { memoryTree } from "../tree/listed.js";
import type { SourceFile } from "../tree/source-file.js";
import { configFinder } from "../validate/config.js";
import { failed } from "../validate/online/facts.js";
import { withRemoteFacts } from "../validate/online/gather.js";
import { Remotes } from "../validate/online/remotes.js";
import { checkSubject, type Outcome } from "../validate/run.js";
import type { Subject } from "../validate/subject.js";
import { type Build, buildsOf, isBuilt } from "./builds.js";
import { composeFirst, composeUpdate } from "./compose.js";
import { demandPushed, errorsOf, failuresOn, judgeOn, servesEveryLine } from "./judge.js";
import { demandText, entryPath, listedIn, refuseTaken, staleness } from "./listing.js";
import { regressions } from "./regressions.js";
import { demandMakefile, type Source } from "./source.js";
import { Stopped } from "./stopped.js";

export interface Request {
  source: Source;
  /** Those to pin the commit for, newest first. */
  lines: readonly ReleaseLine[];
  /** The files that the new branch starts from. Without them, today's registry stands in. */
  checkout?: Files;
  version?: string;
  preset?: Preset;
  warn(message: string): void;
}

export interface EntryFile {
  /** From the registry's root. */
  path: string;
  content: string;
  /** What the registry has there now. */
  before: string | undefined;
}

export interface Submission {
  name: string;
  github: string;
  commit: string;
  lines: readonly ReleaseLine[];
  builds: Build[];
  /** Some line is left without this commit, though one binary would serve them all. */
  couldPinAll: boolean;
  isUpdate: boolean;
  flavour: Project["flavour"];
  descriptor: Descriptor;
  files: EntryFile[];
}

/** There is a submission only when the outcome has no error. */
export interface Prepared {
  outcome: Outcome;
  submission?: Submission;
}

const contentOf = ({ decoded, text }: SourceFile): string => (decoded.bom ? `\ufeff${text}` : text);
const withPlainLineEnds = ({ text }: SourceFile): string => text.replaceAll("\r\n", "\n");

function functionCsv(name: string, own: SourceFile | undefined, registry: Files | undefined): EntryFile[] {
  const path = entryPath(name, FUNCTION_CSV);
  const listed = registry?.get(path);
  const before = listed && contentOf(listed);
  const fresh = own && withPlainLineEnds(demandText(own));
  const content = fresh === undefined || (listed && withPlainLineEnds(listed) === fresh) ? before : fresh;
  return content === undefined ? [] : [{ path, content, before }];
}

/** With no descriptor of its own, a project goes by the one in the registry, if a remote shows that it is its own. */
function repositoryByListing({ repository }: Source, listed: Descriptor | undefined): string {
  const holder = listed?.text("repo", "github");
  if (holder === undefined) {
    throw new UserError(
      "The project has no descriptor, and the registry is not known to have one for it.",
      "Write one with `duckext init`, or name one with --descriptor.",
    );
  }
  const remotes = remotesOf(repository);
  return remotes.some((remote) => isRemoteOf(remote, holder))
    ? holder
    : (remotes.find(({ github }) => github)?.github ?? holder);
}

/** Works out and checks the registry's entry for a commit. It writes nothing. */
export async function prepareSubmission(request: Request): Promise<Prepared> {
  const { source, lines, checkout, version, preset, warn } = request;
  const { descriptor: own, commit, repository } = source;
  const takenNames = checkout ? holdersIn(checkout) : TAKEN_NAMES;
  const settings = { duckdb: (lines[0] ?? NEWEST_LINE).duckdb, config: configFinder()(repository.dir), takenNames };
  const local: Subject = { path: repository.dir, settings, project: new Project(source.files, own), descriptor: own };

  const name = (own ? own.text("extension", "name") : local.project?.name) ?? "";
  // The name becomes a path, so no config may wave a bad one through.
  if (own && (!NAME_PATTERN.test(name) || own.text("repo", "github") === undefined)) {
    const outcome = checkSubject(local, preset);
    if (errorsOf(outcome).length > 0) return { outcome };
    throw new Stopped(`${quote(own.file.shown)} lacks a valid \`name\` or \`github\`.`, "Write both.");
  }
  if (own) demandText(own.file);

  const remotes = new Remotes(repository.dir);
  const answer = await remotes.registry();
  const today = failed(answer) ? undefined : answer;
  const registry = checkout ?? today;
  const listed = listedIn(registry, name);
  const github = own?.text("repo", "github") ?? repositoryByListing(source, listed);
  for (const holders of [registry ? holdersIn(registry) : TAKEN_NAMES, today && holdersIn(today)])
    refuseTaken(name, github, holders?.get(name));
  if (checkout && today) staleness(name, checkout, today).forEach(warn);
  if (!registry && TAKEN_NAMES.has(name))
    warn("The registry's copy could not be read, so its comments and other revision keys are not kept.");

  // All lines share one descriptor, which an older line's commit must not take back.
  const followsAuthor = !listed || lines.includes(NEWEST_LINE);
  const pin = { lines, commit, version };
  const composed = listed
    ? composeUpdate(listed, followsAuthor ? own : undefined, pin)
    : composeFirst(own as Descriptor, pin);
  composed.warnings.forEach(warn);
  const files = [
    { path: entryPath(name), content: composed.text, before: listed && contentOf(listed.file) },
    ...functionCsv(name, followsAuthor ? source.functionCsv : undefined, registry),
  ];

  const entry = readEntry(new Files(memoryTree(files), registry?.shownRoot ?? ""), `${ENTRIES_DIR}/${name}`, name);
  // It is the entry that tells the registry which folder to build.
  demandMakefile(source, entry.descriptor);
  const project = new Project(source.files, entry.descriptor);
  // The pins that the registry has already are not this pull request's to answer for.
  const keys = [...new Set([...lines.map(({ refKey }) => refKey), ...(listed ? [] : REVISION_KEYS)])];
  const subject = await withRemoteFacts({ ...local, ...entry, project }, remotes, keys);
  const judged = (remote = subject.remote): Outcome => judgeOn(lines, { ...subject, remote }, own, preset);
  // A fault in the files comes first, as mending it makes a new commit to push.
  const offline = judged({ revisions: [] });
  if (errorsOf(offline).length > 0 || !subject.remote || !subject.descriptor) return { outcome: offline };
  demandPushed(subject.remote, github, source).forEach(warn);
  const outcome = judged();
  if (errorsOf(outcome).length > 0) return { outcome };

  const { descriptor } = subject;
  if (listed) new Set(lines.flatMap(({ refKey }) => regressions(listed, descriptor, refKey, source))).forEach(warn);
  const builds = buildsOf(descriptor, listed);
  const fromCommit = builds.filter(isBuilt).flatMap(({ line, revision }) => (revision === commit ? line : []));
  failuresOn(
    fromCommit.filter((line) => !lines.includes(line)),
    subject,
    preset,
  ).forEach(warn);
  const couldPinAll =
    builds.some(({ line }) => descriptor.text("repo", line.refKey) !== commit) && servesEveryLine(subject, preset);
  const isUpdate = listed !== undefined;
  const { flavour } = project;
  const submission = { name, github, commit, lines, builds, couldPinAll, isUpdate, flavour, descriptor, files };
  return { outcome, submission };
}

/** The files that the pull request changes. */
export const changesOf = ({ files }: Submission): EntryFile[] =>
  files.filter(({ before, content }) => before !== content);
