import { join, relative } from "node:path";
import { lineEndOfProject } from "../scaffold/line-ends.js";
import { decodeText, ENCODING_NAMES } from "../support/decode.js";
import { encodeText } from "../support/encode.js";
import { UserError } from "../support/errors.js";
import { once, oncePer } from "../support/once.js";
import { quote } from "../support/text.js";
import { diskTree, readDiskFile } from "../tree/disk.js";
import { Files } from "../tree/files.js";
import { isInside, withSlashes } from "../tree/paths.js";
import type { Place, SourceFile } from "../tree/source-file.js";
import type { Tree } from "../tree/tree.js";
import { editedText, fitted } from "./edit-file.js";
import { type Lines, originsOf } from "./lines.js";
import { realPathOf } from "./links.js";
import type { Rewrite, TextEdit } from "./step.js";

export interface Change {
  /** As reached from the user's arguments. */
  path: string;
  /** `undefined` for a new file. */
  before: Uint8Array | undefined;
  after: Uint8Array;
  summaries: Set<string>;
}

/** Through a link, one file may have two paths. */
const keyOf = oncePer((file: SourceFile): string => realPathOf(file.shown));

/** The edits that one round makes to a file. */
class Taken {
  readonly edits: TextEdit[] = [];
  readonly summaries = new Set<string>();
  private readonly texts = new Map<string, string>();
  /** Marks each character that is replaced, and each gap in which text is put or that lies within such characters. */
  private readonly marks: Uint8Array;

  constructor(readonly file: SourceFile) {
    this.marks = new Uint8Array(2 * file.text.length + 1);
  }

  private marksOf({ at: { start, end } }: TextEdit): Uint8Array {
    return start === end ? this.marks.subarray(2 * start, 2 * start + 1) : this.marks.subarray(2 * start + 1, 2 * end);
  }

  holds({ at, text }: TextEdit): boolean {
    return this.texts.get(`${at.start} ${at.end}`) === text;
  }

  clashesWith(edit: TextEdit): boolean {
    return this.marksOf(edit).includes(1);
  }

  add(edit: TextEdit, summary: string): void {
    this.edits.push(edit);
    this.summaries.add(summary);
    this.texts.set(`${edit.at.start} ${edit.at.end}`, edit.text);
    this.marksOf(edit).fill(1);
  }
}

function cannotEdit({ shown, unread, decoded }: SourceFile): UserError {
  const reason = unread?.detail ?? `its bytes are not sound ${ENCODING_NAMES[decoded.encoding]} text`;
  return new UserError(`${quote(shown)} cannot be edited, as ${reason}. Nothing was written.`, "Save it as UTF-8.");
}

/** The edits so far, in memory. */
export class Draft {
  private readonly changed = new Map<string, Change>();
  private readonly usualEnd = once(() => lineEndOfProject(this.home));

  constructor(private readonly home: string) {}

  get changes(): Change[] {
    return [...this.changed.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** The repository as it would be with the edits written. */
  open(): Files {
    const dir = this.home;
    const disk = diskTree(dir);
    const edited = (path: string) =>
      this.changed.size > 0 ? this.changed.get(realPathOf(join(dir, path))) : undefined;
    const added = this.changes.flatMap(({ path, before }) => (before ? [] : withSlashes(relative(dir, path))));
    const list: Tree["list"] = (folder) => {
      const below = added.filter((path) => isInside(folder, path));
      const rests = below.map((path) => path.slice(folder ? folder.length + 1 : 0).split("/"));
      const entries = rests.map(([name = "", ...more]) => [name, more.length > 0 ? "dir" : "file"] as const);
      return below.length === 0 ? disk.list(folder) : new Map([...entries, ...disk.list(folder)]);
    };
    return new Files({ source: "disk", list, read: (path) => edited(path)?.after ?? disk.read(path) }, dir);
  }

  /** Makes each rewrite that overlaps no earlier one, and gives those that changed something. */
  apply(rewrites: readonly Rewrite[]): Rewrite[] {
    const taken = new Map<string, Taken>();
    const inFile = ({ at }: TextEdit): Taken | undefined => taken.get(keyOf(at.file));
    const made = rewrites.filter(({ summary, edits }) => {
      const fresh = edits
        .filter(({ at, text }) => at.file.text.slice(at.start, at.end) !== text)
        .map((edit) => fitted(edit, this.usualEnd))
        .filter(
          (edit) => edit.at.file.text.slice(edit.at.start, edit.at.end) !== edit.text && !inFile(edit)?.holds(edit),
        );
      if (fresh.some((edit) => inFile(edit)?.clashesWith(edit))) return false;
      for (const edit of fresh) {
        if (!inFile(edit)) taken.set(keyOf(edit.at.file), new Taken(edit.at.file));
        inFile(edit)?.add(edit, summary);
      }
      return fresh.length > 0;
    });
    for (const { file, edits, summaries } of taken.values()) this.record(file, editedText(file, edits), summaries);
    return made;
  }

  /** The lines on disk that a place in the draft comes from. */
  readonly originOf = ({ file, start }: Place): Lines => this.origins(file)(file.position(start).line);

  private readonly origins = oncePer((file: SourceFile) => {
    const before = this.changed.get(keyOf(file))?.before;
    return originsOf(before ? decodeText(before).text : file.text, file.text);
  });

  private record(file: SourceFile, text: string, summaries: Iterable<string>): void {
    const earlier = this.changed.get(keyOf(file));
    const now = earlier?.after ?? readDiskFile(file.shown);
    // Unless the text gives back the very bytes, writing it would change more than was meant.
    if (now && !(now instanceof Uint8Array && encodeText(file.decoded).equals(now))) throw cannotEdit(file);
    this.changed.set(keyOf(file), {
      path: join(this.home, relative(realPathOf(this.home), keyOf(file))),
      before: earlier ? earlier.before : now,
      after: encodeText({ ...file.decoded, text }),
      summaries: new Set([...(earlier?.summaries ?? []), ...summaries]),
    });
  }
}
