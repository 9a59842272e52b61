import { basename, dirname } from "node:path";
import { hasBuildFiles } from "../../project/project.js";
import { UserError } from "../../support/errors.js";
import { once, onceEach } from "../../support/once.js";
import { Files } from "../../tree/files.js";
import { commitTree } from "../../tree/git.js";
import { memoryTree } from "../../tree/listed.js";
import type { SourceFile } from "../../tree/source-file.js";
import { type Graded, toDiagnostics } from "../diagnostics.js";
import { type Outcome, outcomeOf } from "../outcome.js";
import type { Subject } from "../subject.js";
import type { Target } from "../targets/classify.js";
import type { Context } from "../targets/context.js";
import { load } from "../targets/load.js";
import { compareFindings } from "./compare.js";

type FindIn = (subject: Subject) => Promise<Graded[]>;

/** Gives `undefined` where the revision lacks what is asked for. */
async function ifThere<Value>(read: () => Value | Promise<Value>): Promise<Value | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** The lacks of a folder that was not yet an extension excuse nothing. */
function withoutAbsent(subject: Subject): Subject {
  const { project, entry } = subject;
  return {
    ...subject,
    project: project && hasBuildFiles(project.files.tree) ? project : undefined,
    entry: entry && entry.files.tree.list(entry.dir).size > 0 ? entry : undefined,
  };
}

/** One target as an earlier revision had it. It is read only once there is a finding to compare. */
export class Baseline {
  private readonly dir: string;

  constructor(
    private readonly revision: string,
    private readonly target: Target,
    private readonly context: Context,
    private readonly findIn: FindIn,
  ) {
    this.dir = "files" in target ? target.files.shownRoot : dirname(target.path);
    // A wrong revision is refused even in a clean run. The hook's needs no look-up, as any HEAD will do.
    const isHooks = revision === "HEAD" && context.options.staged;
    if (!isHooks && !context.repositoryOf(this.dir).resolve(revision)) this.filesOf(this.dir);
  }

  private readonly filesOf = onceEach((dir: string): Files => {
    const repository = this.context.repositoryOf(dir);
    const isFirstCommit = this.revision === "HEAD" && !repository.resolve("HEAD");
    if (isFirstCommit) repository.demand("--since");
    const tree = isFirstCommit ? memoryTree([]) : commitTree(repository, this.revision, "--since");
    const { target } = this;
    const today = "files" in target ? target.files : undefined;
    // Some rules are stricter with a commit than with the index or the disk, and both sides must be judged alike.
    const { source, submodules } = today?.tree ?? tree;
    const alike = { ...tree, source, submodules: submodules && tree.submodules };
    return new Files(alike, dir, undefined, dir === this.dir ? today : undefined);
  });

  /** The file that `--descriptor` names, as the revision had it. Another repository's history says nothing of it. */
  private readonly namedDescriptor = once(async (): Promise<SourceFile | undefined> => {
    const { repositoryOf, options } = this.context;
    if (options.descriptor === undefined) return undefined;
    const [dir, name] = [dirname(options.descriptor), basename(options.descriptor)];
    if (repositoryOf(dir).resolve(this.revision) !== repositoryOf(this.dir).resolve(this.revision)) return undefined;
    return ifThere(() => this.filesOf(dir).get(name));
  });

  private readonly subjects = once(async (): Promise<Map<string, Subject>> => {
    const { target, context, filesOf } = this;
    if (target.kind === "binary") return new Map();
    const { descriptor: path = "" } = context.options;
    const named = await this.namedDescriptor();
    const earlier: Context = {
      ...context,
      options: { ...context.options, ref: this.revision },
      overrides: named?.content instanceof Uint8Array ? new Map([[path, named.content]]) : undefined,
      filesOf,
    };
    const loaded = await ifThere(() =>
      load("files" in target ? { ...target, files: filesOf(this.dir) } : target, earlier),
    );
    return new Map(Array.from(loaded ?? [], (subject) => [subject.path, withoutAbsent(subject)]));
  });

  private async findingsOf({ path }: Subject): Promise<Graded[]> {
    const subject = (await this.subjects()).get(path);
    const found = subject ? await this.findIn(subject) : [];
    // The project is then judged by today's descriptor, whose own faults the revision cannot excuse.
    const isTodays =
      subject &&
      this.target.kind === "project" &&
      this.context.options.descriptor !== undefined &&
      !(await this.namedDescriptor());
    return isTodays ? found.filter(({ at }) => at.file !== subject.descriptor?.file) : found;
  }

  /** The outcome with only the findings that the revision did not have. */
  async judge(subject: Subject, found: readonly Graded[]): Promise<Outcome> {
    const { added, older } = compareFindings(found, found.length > 0 ? await this.findingsOf(subject) : []);
    return { ...outcomeOf(subject, added), older: { revision: this.revision, diagnostics: toDiagnostics(older) } };
  }
}
