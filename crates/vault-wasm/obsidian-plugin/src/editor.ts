// Underlines, through CodeMirror's lint extension.

import { type Action, type Diagnostic as Underline, linter } from "@codemirror/lint";
import { type Extension, StateEffect, type Text } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import { debounce, editorInfoField, MarkdownView, Notice } from "obsidian";
import type { Diagnostic, Fix } from "vaultmd";

import { attempt, type Changes } from "./changes";
import type { Session } from "./session";
import type { Settings } from "./settings";
import { appendMessage, plainSentence } from "./text";

const TYPING_PAUSE_MS = 300;

/** Says that the findings may differ though the text is the same, as when a link's target is created. */
const vaultChanged = StateEffect.define();

export function underlines(session: Session, changes: Changes, settings: Settings): Extension {
  const source = async ({ state }: EditorView): Promise<Underline[]> => {
    const owner = state.field(editorInfoField, false);
    if (!settings.underline || !session.isIndexed || !(owner instanceof MarkdownView) || !owner.file)
      return [];
    const text = state.doc.toString();
    // A table's cell has an editor of its own, which holds only a part of the note.
    if (text !== owner.editor.getValue()) return [];
    // The status bar tells of a failure.
    const found = await session.check(owner.file, settings.least, text).catch(() => []);
    const shown = found.filter(({ cause }) => settings.underlineUnwritten || cause !== "unwritten");
    return shown.map((diagnostic) => underline(diagnostic, state.doc, changes));
  };

  const follower = ViewPlugin.define((view) => {
    const refresh = debounce(() => view.dispatch({ effects: vaultChanged.of(null) }), 100);
    const listener = session.on("changed", refresh);
    return {
      destroy() {
        refresh.cancel();
        session.off(listener);
      },
    };
  });

  return [
    follower,
    linter(source, {
      delay: TYPING_PAUSE_MS,
      needsRefresh: ({ transactions }) =>
        transactions.some(({ effects }) => effects.some((effect) => effect.is(vaultChanged))),
    }),
  ];
}

function underline(
  { range, severity, rule, message, help, fix, path }: Diagnostic,
  doc: Text,
  changes: Changes,
): Underline {
  return {
    from: offsetIn(doc, range.start_utf16),
    to: offsetIn(doc, range.end_utf16),
    severity,
    source: rule,
    message,
    markClass: "vaultmd-underline",
    actions: fix ? [action(fix, path, doc, changes)] : [],
    renderMessage() {
      const element = createDiv("vaultmd-message");
      appendMessage(element.createDiv(), message);
      if (help) appendMessage(element.createDiv("vaultmd-muted"), help);
      return element;
    },
  };
}

/** The core counts from after a byte order mark. */
function offsetIn(doc: Text, offset: number): number {
  return offset + Number(doc.sliceString(0, 1) === "\uFEFF");
}

function action(fix: Fix, path: string, checked: Text, changes: Changes): Action {
  return {
    name: plainSentence(fix.title),
    apply(view) {
      if (!view.state.doc.eq(checked)) {
        new Notice("The note has changed since it was checked. Try again in a moment.");
        return;
      }
      const edits = fix.edits.map(({ range, text }) => ({
        from: offsetIn(checked, range.start_utf16),
        to: offsetIn(checked, range.end_utf16),
        insert: text,
      }));
      view.dispatch({ changes: edits });
      if (fix.move_to !== null) attempt(changes.move(path, fix.move_to));
    },
  };
}
