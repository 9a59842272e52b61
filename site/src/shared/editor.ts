import { yaml } from "@codemirror/lang-yaml";
import { HighlightStyle, StreamLanguage, type StreamParser, syntaxHighlighting } from "@codemirror/language";
import { cpp } from "@codemirror/legacy-modes/mode/clike";
import { cmake } from "@codemirror/legacy-modes/mode/cmake";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { shell } from "@codemirror/legacy-modes/mode/shell";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const MODES: [path: RegExp, mode: StreamParser<unknown>][] = [
  [/\.toml$/, toml],
  [/\.rs$/, rust],
  [/\.[ch](?:pp)?$/, cpp],
  [/CMakeLists|\.cmake$/, cmake],
  [/Makefile$/, shell],
];

function languageOf(path: string): Extension {
  const mode = MODES.find(([pattern]) => pattern.test(path))?.[1];
  if (mode) return StreamLanguage.define(mode);
  return path.endsWith(".yml") ? yaml() : [];
}

/** The colours are in the style sheet, so that they follow light and dark. */
const COLORS = HighlightStyle.define([
  { tag: tags.comment, color: "var(--code-comment)" },
  { tag: [tags.propertyName, tags.definition(tags.variableName), tags.typeName], color: "var(--code-name)" },
  { tag: [tags.keyword, tags.atom, tags.number, tags.meta], color: "var(--code-keyword)" },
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
