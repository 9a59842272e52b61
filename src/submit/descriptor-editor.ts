import { yamlScalar } from "../formats/quoting.js";
import { entryOf, isNull, type Range, type YamlEntry, type YamlNode } from "../formats/yaml/nodes.js";
import { implicitType } from "../formats/yaml/resolve.js";
import { Descriptor, type Section } from "../project/descriptor.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { SourceFile } from "../tree/source-file.js";
import { rewriteScalar } from "../validate/yaml-edits.js";
import { indentOf, keepComments, linesOf, rangeOf } from "./entry-lines.js";

const USUAL_INDENT = 2;

/** A value as the registry receives it, whatever its quotes and layout. */
function meaningOf(node: YamlNode | undefined): string | undefined {
  if (!node || node.kind === "scalar") return node?.printed.replace(/\n\s*$/, "");
  if (node.kind === "list") return JSON.stringify(node.items.map(meaningOf));
  return JSON.stringify([...node.entries].map(([key, { value }]) => [key, meaningOf(value)]));
}

export function entriesOf(node: YamlNode | undefined): [string, YamlEntry][] {
  return node?.kind === "map" ? [...node.entries] : [];
}

/** From `section.key` to its meaning. */
function meanings({ root }: Descriptor): Map<string, string | undefined> {
  return new Map(
    entriesOf(root).flatMap(([section, { value }]) =>
      entriesOf(value).map(([key, entry]) => [`${section}.${key}`, meaningOf(entry.value)] as const),
    ),
  );
}

/** Changes a descriptor one key at a time, and leaves every other character as it is. */
export class DescriptorEditor {
  private readonly mark: string;

  constructor(public descriptor: Descriptor) {
    this.mark = descriptor.file.decoded.bom ? "\ufeff" : "";
  }

  get text(): string {
    return this.mark + this.descriptor.file.text;
  }

  /** The result is read back, as an alias or a flow mapping can carry an edit further than it was meant. */
  private replace({ start, end }: Range, lines: string[], section: Section, key: string, meaning?: string): void {
    const { path, shown, text } = this.descriptor.file;
    const lineEnd = /\r\n|\n|\r/.exec(text)?.[0] ?? "\n";
    const rest = lines.length > 0 ? text.slice(end) : text.slice(end).replace(/^\r?\n?/, "");
    const edited = new Descriptor(
      new SourceFile(path, shown, Buffer.from(text.slice(0, start) + lines.join(lineEnd) + rest)),
    );
    const [wanted, got] = [meanings(this.descriptor).set(`${section}.${key}`, meaning), meanings(edited)];
    if (![...wanted.keys(), ...got.keys()].every((each) => wanted.get(each) === got.get(each))) {
      throw new UserError(
        `${quote(key)} in ${quote(shown)} cannot be changed without changing something else.`,
        `Write each key under \`${section}:\` on a line of its own, with no braces and no aliases, and commit that.`,
      );
    }
    this.descriptor = edited;
  }

  /** `lines` gives the entry at an indent. A new key follows `after`, or else ends its section. */
  private put(section: Section, key: string, lines: (indent: number) => string[], meaning?: string, after = ""): void {
    const { file, root } = this.descriptor;
    const old = this.descriptor.entry(section, key);
    if (old) {
      const indent = indentOf(file, old);
      const kept = keepComments(linesOf(file, old), lines(indent), " ".repeat(indent));
      this.replace(rangeOf(file, old), kept, section, key, meaning);
      return;
    }
    const heading = entryOf(root, section);
    const sibling = this.descriptor.entry(section, after) ?? entriesOf(heading?.value).at(-1)?.[1];
    const added = lines(sibling ? indentOf(file, sibling) : USUAL_INDENT);
    if (heading && !sibling) {
      const whole = keepComments(linesOf(file, heading), [`${section}:`, ...added], "");
      this.replace(rangeOf(file, heading), whole, section, key, meaning);
      return;
    }
    const end = sibling ? rangeOf(file, sibling).end : file.text.replace(/[\r\n]+$/, "").length;
    this.replace({ start: end, end }, ["", ...(sibling ? [] : ["", `${section}:`]), ...added], section, key, meaning);
  }

  setText(section: Section, key: string, text: string, after?: string): void {
    const old = this.descriptor.entry(section, key)?.value;
    if (meaningOf(old) === text) return;
    const isFlowScalar = old?.kind === "scalar" && !isNull(old) && old.style !== "|" && old.style !== ">";
    const edit = isFlowScalar ? rewriteScalar(this.descriptor, old, text) : undefined;
    const written = /^\w+$/.test(text) && implicitType(text) === "str" ? text : yamlScalar(text);
    if (edit) this.replace(edit.at, [edit.text], section, key, text);
    else this.put(section, key, (indent) => [`${" ".repeat(indent)}${key}: ${written}`], text, after);
  }

  /** Takes a key's value from another descriptor, as it is written there. */
  copy(section: Section, entry: YamlEntry, from: SourceFile, after?: string): void {
    const { key, value } = entry;
    const old = this.descriptor.entry(section, key.text)?.value;
    const meaning = meaningOf(value);
    if (meaningOf(old) === meaning) return;
    const fitsOneLine = (file: SourceFile, node: YamlNode): boolean =>
      node.kind === "scalar" && /^[^|>].*$/.test(file.text.slice(node.start, node.end));
    if (old && fitsOneLine(this.descriptor.file, old) && fitsOneLine(from, value)) {
      this.replace(old, [from.text.slice(value.start, value.end)], section, key.text, meaning);
      return;
    }
    const codes = linesOf(from, entry).flatMap(({ code, comment }) => (comment && code === "" ? [] : code));
    const ownIndent = new RegExp(`^ {0,${indentOf(from, entry)}}`);
    const lines = (indent: number) =>
      codes.map((code) => (code === "" ? "" : code.replace(ownIndent, " ".repeat(indent))));
    this.put(section, key.text, lines, meaning, after);
  }

  remove(section: Section, key: string): void {
    this.put(section, key, () => []);
  }
}
