import { defaultKeymap, history, historyKeymap, insertTab, isolateHistory } from "@codemirror/commands";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import type { PastedFinding } from "../../../src/browser/pasted.js";
import type { PastedName } from "../../../src/browser/reach.js";
import { MAX_FILE_BYTES } from "../../../src/tree/tree.js";
import { showing } from "../shared/editor.js";

const PROMPTS: Record<PastedName, string> = {
  "description.yml": "Paste your description.yml here.",
  "Cargo.toml": "For a Rust extension, paste Cargo.toml here to run more rules.",
  Makefile: "Paste your Makefile here to run more rules. The Tab key types a tab, so press Escape first to move on.",
};

/** One pasted file, with its findings drawn on its lines. */
export class FileEditor {
  private readonly view: EditorView;

  constructor(
    private readonly name: PastedName,
    listeners: { changed(isTyping: boolean): void; refused(reason: string): void },
  ) {
    const withinLimit = EditorState.transactionFilter.of((change) => {
      if (!change.docChanged || new Blob([change.newDoc.toString()]).size <= MAX_FILE_BYTES) return change;
      listeners.refused(`That text was not taken, as ${name} may be at most ${MAX_FILE_BYTES >> 20} MB.`);
      return [];
    });
    this.view = new EditorView({
      extensions: [
        lintGutter(),
        showing(name),
        placeholder(PROMPTS[name]),
        history(),
        keymap.of([
          ...defaultKeymap,
          ...historyKeymap,
          ...(name === "Makefile" ? [{ key: "Tab", run: insertTab }] : []),
        ]),
        withinLimit,
        EditorView.updateListener.of(({ docChanged, transactions }) => {
          if (docChanged)
            listeners.changed(
              transactions.some((each) => each.isUserEvent("input.type") || each.isUserEvent("delete")),
            );
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** One undo takes it back. */
  set text(insert: string) {
    if (insert === this.text) return;
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  placeIn(parent: unknown): void {
    if (parent instanceof Element && !parent.contains(this.view.dom)) parent.append(this.view.dom);
  }

  mark(findings: readonly PastedFinding[]): void {
    const marks = findings
      .filter(({ file }) => file === this.name)
      .map(({ start, end, severity, message, help, rule }) => ({
        from: start,
        to: end,
        severity: severity === "note" ? ("info" as const) : severity,
        message: `${message} ${help}`,
        source: rule,
      }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  select({ start, end }: PastedFinding): void {
    const { length } = this.view.state.doc;
    const selection = { anchor: Math.min(start, length), head: Math.min(end, length) };
    this.view.dispatch({ selection, effects: EditorView.scrollIntoView(selection.anchor, { y: "center" }) });
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }
}
