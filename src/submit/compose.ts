import { DESCRIPTOR_KEYS, REVISION_KEYS } from "../ecosystem/descriptor-keys.js";
import { NEWEST_LINE, type ReleaseLine } from "../ecosystem/releases.js";
import { classifyRevision } from "../fields/revision.js";
import { entryOf } from "../formats/yaml/nodes.js";
import { Descriptor, type Section } from "../project/descriptor.js";
import { quote } from "../support/text.js";
import { SourceFile } from "../tree/source-file.js";
import { DescriptorEditor, entriesOf } from "./descriptor-editor.js";

const SECTIONS = Object.keys(DESCRIPTOR_KEYS) as Section[];

/** The generator's comments speak to the author, and mean nothing in the registry. */
const OWN_COMMENT = /^(?:#.*`duckext validate`.*\n)|^ *#.*`duckext submit`.*\n(?= *ref:)/gm;

export interface Pin {
  /** Newest first. */
  lines: readonly ReleaseLine[];
  commit: string;
  /** In place of the descriptor's. */
  version?: string;
}

export interface Composed {
  text: string;
  warnings: string[];
}

function pin(editor: DescriptorEditor, { lines, commit, version }: Pin): void {
  // A new key goes right below `ref`, so the oldest is written first.
  for (const { refKey } of lines.toReversed()) editor.setText("repo", refKey, commit, NEWEST_LINE.refKey);
  if (version !== undefined) editor.setText("extension", "version", version, "description");
}

/** The author's descriptor with the commit pinned, and with plain line ends. */
export function composeFirst({ file }: Descriptor, wanted: Pin): Composed {
  const text = `${file.text.replace(/\r\n?/g, "\n").replace(OWN_COMMENT, "").replace(/\n*$/, "")}\n`;
  const editor = new DescriptorEditor(new Descriptor(new SourceFile(file.path, file.shown, Buffer.from(text))));
  const { refKey, duckdb } = NEWEST_LINE;
  const warnings: string[] = [];
  if (
    !wanted.lines.includes(NEWEST_LINE) &&
    classifyRevision(editor.descriptor.text("repo", refKey) ?? "") !== "hash"
  ) {
    editor.setText("repo", refKey, wanted.commit);
    warnings.push(`A new entry needs \`${refKey}\` too, so this commit is also submitted for DuckDB ${duckdb}.`);
  }
  pin(editor, wanted);
  return { text: editor.text, warnings };
}

/** What the website shows is better left than lost. What steers the build goes when the author drops it. */
function outlivesOmission(section: Section, key: string): boolean {
  const known = Object.hasOwn(DESCRIPTOR_KEYS[section], key);
  return known && (section === "docs" || DESCRIPTOR_KEYS[section][key]?.neededBy !== undefined);
}

function followAuthor(editor: DescriptorEditor, own: Descriptor, { lines }: Pin): string[] {
  const warnings: string[] = [];
  for (const section of SECTIONS) {
    const isPin = (key: string): boolean => section === "repo" && REVISION_KEYS.includes(key);
    let previous: string | undefined;
    for (const [key, entry] of entriesOf(entryOf(own.root, section)?.value)) {
      if (!isPin(key)) editor.copy(section, entry, own.file, previous);
      else if (
        !lines.some(({ refKey }) => refKey === key) &&
        own.text(section, key) !== editor.descriptor.text(section, key)
      )
        warnings.push(
          `${quote(key)} in ${own.file.shown} is not copied: an update changes the commit only for the releases that --duckdb names.`,
        );
      previous = key;
    }
    for (const [key] of entriesOf(entryOf(editor.descriptor.root, section)?.value)) {
      if (own.entry(section, key) || isPin(key) || outlivesOmission(section, key)) continue;
      editor.remove(section, key);
      warnings.push(`${quote(key)} is removed from the registry's copy, as ${own.file.shown} does not have it.`);
    }
  }
  return warnings;
}

/** The registry's copy with the commit pinned, and with the values that `own` has changed. */
export function composeUpdate(listed: Descriptor, own: Descriptor | undefined, wanted: Pin): Composed {
  const editor = new DescriptorEditor(listed);
  const warnings = own ? followAuthor(editor, own, wanted) : [];
  pin(editor, wanted);
  return { text: editor.text, warnings };
}
