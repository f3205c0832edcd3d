// A note's view, around a real CodeMirror. It saves only when told to.

import { Compartment, EditorState, type Extension, StateField } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type * as api from "obsidian";

import { whole } from "./core";

export const editorInfoField: typeof api.editorInfoField = StateField.define({
  create: () => whole<api.MarkdownFileInfo>({}),
  update: (owner) => owner,
});

type Positions = "posToOffset" | "offsetToPos" | "getCursor" | "setCursor" | "scrollIntoView";
type Texts = "getValue" | "setValue" | "getLine" | "lastLine" | "transaction" | "replaceRange";

class Editor implements Pick<api.Editor, Positions | Texts> {
  constructor(readonly cm: EditorView) {}

  getValue(): string {
    return this.cm.state.doc.toString();
  }

  setValue(insert: string): void {
    this.cm.dispatch({ changes: { from: 0, to: this.cm.state.doc.length, insert } });
  }

  getLine(line: number): string {
    return this.cm.state.doc.line(line + 1).text;
  }

  lastLine(): number {
    return this.cm.state.doc.lines - 1;
  }

  posToOffset({ line, ch }: api.EditorPosition): number {
    return this.cm.state.doc.line(line + 1).from + ch;
  }

  offsetToPos(offset: number): api.EditorPosition {
    const line = this.cm.state.doc.lineAt(offset);
    return { line: line.number - 1, ch: offset - line.from };
  }

  getCursor(): api.EditorPosition {
    return this.offsetToPos(this.cm.state.selection.main.to);
  }

  setCursor(at: api.EditorPosition): void {
    this.cm.dispatch({ selection: { anchor: this.posToOffset(at) } });
  }

  scrollIntoView({ from }: api.EditorRange): void {
    this.cm.dispatch({ effects: EditorView.scrollIntoView(this.posToOffset(from)) });
  }

  replaceRange(text: string, from: api.EditorPosition, to = from): void {
    this.transaction({ changes: [{ from, to, text }] });
  }

  transaction({ changes = [] }: api.EditorTransaction): void {
    const located = ({ from, to = from, text }: api.EditorChange) => ({
      from: this.posToOffset(from),
      to: this.posToOffset(to),
      insert: text,
    });
    this.cm.dispatch({ changes: changes.map(located) });
  }
}

export class MarkdownView implements Pick<api.MarkdownView, "file" | "getMode"> {
  readonly editor: Editor;
  private readonly plugins = new Compartment();

  constructor(
    readonly file: api.TFile,
    doc: string,
    parent: HTMLElement,
    fromPlugins: Extension[],
  ) {
    const extensions = [
      editorInfoField.init(() => whole(this)),
      EditorView.lineWrapping,
      this.plugins.of(fromPlugins),
    ];
    this.editor = new Editor(new EditorView({ parent, state: EditorState.create({ doc, extensions }) }));
  }

  getMode(): api.MarkdownViewModeType {
    return "source";
  }

  configure(fromPlugins: Extension[]): void {
    this.editor.cm.dispatch({ effects: this.plugins.reconfigure([...fromPlugins]) });
  }
}
