import { HighlightStyle, StreamLanguage, type StreamParser, syntaxHighlighting } from "@codemirror/language";
import { cpp } from "@codemirror/legacy-modes/mode/clike";
import { cmake } from "@codemirror/legacy-modes/mode/cmake";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { shell } from "@codemirror/legacy-modes/mode/shell";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { yaml } from "@codemirror/legacy-modes/mode/yaml";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/** These read line by line. A parser that builds a tree overflows its stack on deeply nested text. */
const MODES: [path: RegExp, mode: StreamParser<unknown>][] = [
  [/\.yml$/, yaml],
  [/\.toml$/, toml],
  [/\.rs$/, rust],
  [/\.[ch](?:pp)?$/, cpp],
  [/CMakeLists|\.cmake$/, cmake],
  [/Makefile$/, shell],
];

function languageOf(path: string): Extension {
  const mode = MODES.find(([pattern]) => pattern.test(path))?.[1];
  return mode ? StreamLanguage.define(mode) : [];
}

/** The colours are in the style sheet, so that they follow light and dark. */
const COLORS = HighlightStyle.define([
  { tag: tags.comment, color: "var(--code-comment)" },
  { tag: [tags.propertyName, tags.atom, tags.definition(tags.variableName), tags.typeName], color: "var(--code-name)" },
  { tag: [tags.keyword, tags.number], color: "var(--code-keyword)" },
  { tag: tags.string, color: "var(--code-string)" },
]);

/** How a file is shown, whether or not it can be edited. */
export const showing = (path: string): Extension => [
  lineNumbers(),
  EditorView.lineWrapping,
  highlightSpecialChars(),
  languageOf(path),
  syntaxHighlighting(COLORS),
  EditorView.contentAttributes.of({ "aria-label": path, tabindex: "0" }),
];
