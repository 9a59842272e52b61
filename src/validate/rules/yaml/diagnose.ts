import { DESCRIPTOR_KEYS } from "../../../ecosystem/descriptor-keys.js";
import { YamlError } from "../../../formats/yaml/nodes.js";
import { tryParseYaml } from "../../../formats/yaml/parse.js";
import { quote } from "../../../support/text.js";
import type { SourceFile } from "../../../tree/source-file.js";
import type { Fault } from "../../check.js";
import { quoted } from "../../yaml-edits.js";

type Diagnosis = Pick<Fault, "at" | "help" | "fix"> & { cause: string };

export const ODD_SPACE = /[\xa0\u2000-\u200b\u202f\u3000\ufeff]/;
const ODD_SPACE_IN_LAYOUT = new RegExp(`^ *(?:[\\w-]+:)?${ODD_SPACE.source}`);
const KEY_LINE = /^( *)([\w-]+): +(\S.*)/;
const PROSE_KEYS = ["description", "extended_description", "hello_world"];

function oddSpace(file: SourceFile, line: number): Diagnosis | undefined {
  for (const near of [line, line - 1, line + 1]) {
    const end = ODD_SPACE_IN_LAYOUT.exec(file.line(near))?.[0].length;
    if (end === undefined) continue;
    const at = file.at(file.lineStart(near) + end - 1, file.lineStart(near) + end);
    return {
      at,
      cause: "this is a no-break space, which YAML does not take for a space",
      help: "Type plain spaces in its place.",
    };
  }
  return undefined;
}

function continuesBelow(file: SourceFile, line: number, indent: number): boolean {
  const next = /^( *)[^\s#]/m.exec(file.text.slice(file.lineStart(line + 1)));
  return (next?.[1]?.length ?? 0) > indent;
}

function unquotedText(file: SourceFile, line: number, error: YamlError): Diagnosis | undefined {
  const [whole = "", indent = "", key = "", value = ""] = KEY_LINE.exec(file.line(line).trimEnd()) ?? [];
  const start = file.lineStart(line) + whole.length - value.length;
  if (!value || /^["']|^[|>][+-]?$/.test(value) || error.offset < start) return undefined;
  const at = file.at(start, start + value.length);
  const mended = tryParseYaml(file.text.slice(0, at.start) + quoted(value) + file.text.slice(at.end));
  const mends = !(mended instanceof YamlError) || mended.offset > at.start + quoted(value).length;
  const oneLine = !continuesBelow(file, line, indent.length);
  return {
    at,
    cause: /^\[.*\]\(/.test(value) ? "a value that starts with a Markdown link is read as a list" : error.message,
    help: oneLine
      ? `Put the value in quotes: ${quote(`${key}: ${quoted(value)}`)}.`
      : `Write \`${key}: >-\`, and the text on the lines below.`,
    // After ` #` the author may have meant a comment, or more text.
    fix:
      mends && oneLine && PROSE_KEYS.includes(key) && !value.includes(" #") ? { at, text: quoted(value) } : undefined,
  };
}

function underIndented(file: SourceFile, line: number, error: YamlError): Diagnosis | undefined {
  const known = Object.entries(DESCRIPTOR_KEYS).flatMap(([section, keys]) => [section, ...Object.keys(keys)]);
  for (let above = line; above >= 1; above--) {
    const [, key = "", value = ""] = /^ *([\w-]+):(.*)/.exec(file.line(above)) ?? [];
    if (!known.includes(key)) continue;
    if (above === line || !/^ *[|>]/.test(value)) return undefined;
    return {
      at: file.at(error.offset),
      cause: `the text of ${quote(key)} ends early, as a line of it is not indented enough`,
      help: "Indent every line of the text further than its key, and at least as far as its first line.",
    };
  }
  return undefined;
}

/** The parser says where it stopped. This says what the author most likely did. */
export function diagnose(file: SourceFile, error: YamlError): Diagnosis {
  const { line } = file.position(error.offset);
  const plain = { at: file.at(error.offset), cause: error.message };
  if (file.text[error.offset] === "\t")
    return { ...plain, help: "Type spaces in its place, or remove it from the end of the line." };
  if (error.message.includes("control character")) return { ...plain, help: "Delete that character." };
  return (
    oddSpace(file, line) ??
    unquotedText(file, line, error) ??
    underIndented(file, line, error) ?? {
      ...plain,
      help: "Line up the keys of a section, and put text that has `: ` or starts with a symbol in quotes.",
    }
  );
}
