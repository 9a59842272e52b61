import { relative, resolve } from "node:path";
import { lineEndOfProject } from "../scaffold/line-ends.js";
import { ENCODING_NAMES } from "../support/decode.js";
import { encodeText } from "../support/encode.js";
import { UserError } from "../support/errors.js";
import { once } from "../support/once.js";
import { quote } from "../support/text.js";
import { diskTree, readDiskFile } from "../tree/disk.js";
import { Files } from "../tree/files.js";
import { isInside, withSlashes } from "../tree/paths.js";
import type { SourceFile } from "../tree/source-file.js";
import type { Tree } from "../tree/tree.js";
import { editedText, fitted } from "./edit-file.js";
import type { Rewrite, TextEdit } from "./step.js";

export interface Change {
  /** As reached from the user's arguments. */
  path: string;
  /** `undefined` for a new file. */
  before: Uint8Array | undefined;
  after: Uint8Array;
  summaries: Set<string>;
}

const keyOf = (file: SourceFile): string => resolve(file.shown);

const samePlace = ({ at: a }: TextEdit, { at: b }: TextEdit): boolean => a.start === b.start && a.end === b.end;

const clash = (a: TextEdit, b: TextEdit): boolean =>
  samePlace(a, b) || (a.at.start < b.at.end && b.at.start < a.at.end);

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
    const edited = new Map(Array.from(this.changed, ([path, { after }]) => [withSlashes(relative(dir, path)), after]));
    const added = [...edited.keys()].filter((path) => disk.read(path) === undefined);
    const list: Tree["list"] = (folder) => {
      const below = added.filter((path) => isInside(folder, path));
      const rests = below.map((path) => path.slice(folder ? folder.length + 1 : 0).split("/"));
      const entries = rests.map(([name = "", ...more]) => [name, more.length > 0 ? "dir" : "file"] as const);
      return below.length === 0 ? disk.list(folder) : new Map([...entries, ...disk.list(folder)]);
    };
    return new Files({ source: "disk", list, read: (path) => edited.get(path) ?? disk.read(path) }, dir);
  }

  /** Makes each rewrite that overlaps no earlier one, and tells whether any changed something. */
  apply(rewrites: readonly Rewrite[]): boolean {
    const taken = new Map<string, { file: SourceFile; edits: TextEdit[]; summaries: string[] }>();
    const othersIn = ({ at }: TextEdit): TextEdit[] => taken.get(keyOf(at.file))?.edits ?? [];
    for (const { summary, edits } of rewrites) {
      const fresh = edits
        .filter(({ at, text }) => at.file.text.slice(at.start, at.end) !== text)
        .map((edit) => fitted(edit, this.usualEnd))
        .filter(({ at, text }) => at.file.text.slice(at.start, at.end) !== text)
        .filter((edit) => !othersIn(edit).some((other) => samePlace(edit, other) && edit.text === other.text));
      if (fresh.some((edit) => othersIn(edit).some((other) => clash(edit, other)))) continue;
      for (const edit of fresh) {
        const { file } = edit.at;
        const inFile = taken.get(keyOf(file)) ?? { file, edits: [], summaries: [] };
        inFile.edits.push(edit);
        inFile.summaries.push(summary);
        taken.set(keyOf(file), inFile);
      }
    }
    for (const { file, edits, summaries } of taken.values()) this.record(file, editedText(file, edits), summaries);
    return taken.size > 0;
  }

  private record(file: SourceFile, text: string, summaries: readonly string[]): void {
    const earlier = this.changed.get(keyOf(file));
    const now = earlier?.after ?? readDiskFile(file.shown);
    // Unless the text gives back the very bytes, writing it would change more than was meant.
    if (now && !(now instanceof Uint8Array && encodeText(file.decoded).equals(now))) throw cannotEdit(file);
    this.changed.set(keyOf(file), {
      path: file.shown,
      before: earlier ? earlier.before : now,
      after: encodeText({ ...file.decoded, text }),
      summaries: new Set([...(earlier?.summaries ?? []), ...summaries]),
    });
  }
}
