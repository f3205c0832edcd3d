import { type Editor, getFrontMatterInfo, Notice, type TFile } from "obsidian";
import type { Mention, Suggestion } from "vaultmd";

import { attempt } from "../changes";
import { editorOf, positionIn } from "../content";
import { appendMessage } from "../text";
import { type Drawing, onActivate, Pane, remark } from "./pane";

export const SUGGESTIONS_VIEW = "vaultmd-suggestions";

/** The links that the current note is missing. */
export class SuggestionsView extends Pane {
  getViewType(): string {
    return SUGGESTIONS_VIEW;
  }

  getDisplayText(): string {
    return "Suggested links";
  }

  override getIcon(): string {
    return "link";
  }

  protected build(): void {
    this.registerEvent(this.app.workspace.on("file-open", () => this.refresh()));
  }

  protected async compute(): Promise<Drawing> {
    const note = this.app.workspace.getActiveFile();
    if (note?.extension !== "md") return remark("open a note to see links for it");
    const engine = await this.session.settled();
    const suggestions = await engine.ask("suggest", note.path, Number(this.settings.suggestions));
    return (body) => {
      remark(`${suggestions.length > 0 ? "links" : "no links to suggest"} for \`${note.basename}\``)(body);
      for (const suggestion of suggestions) this.draw(body, note, suggestion);
    };
  }

  private draw(body: HTMLElement, note: TFile, { path, title, evidence, mention }: Suggestion): void {
    const target = this.app.vault.getFileByPath(path);
    if (!target) return;
    const row = body.createDiv("vaultmd-suggestion");
    const name = row.createDiv({ cls: "vaultmd-title", text: title, attr: { "aria-label": path } });
    onActivate(name, () => attempt(this.app.workspace.getLeaf(false).openFile(target)));
    row
      .createEl("button", { text: mention ? "Link mention" : "Insert link" })
      .addEventListener("click", () => {
        const editor = editorOf(this.app, note);
        if (!editor) {
          new Notice("Switch the note to editing view first.");
          return;
        }
        if (!mention || !linkMention(editor, mention)) {
          insert(editor, this.app.fileManager.generateMarkdownLink(target, note.path));
        }
        row.remove();
      });
    const reasons = row.createEl("ul", "vaultmd-muted");
    for (const reason of evidence) appendMessage(reasons.createEl("li"), reason);
  }
}

/** Turns the mention into a link, if it still stands where it was found. */
function linkMention(editor: Editor, { line, column, text, edit }: Mention): boolean {
  const from = positionIn(editor, line, column);
  if (!editor.getLine(from.line).startsWith(text, from.ch)) return false;
  editor.replaceRange(edit.text, from, { line: from.line, ch: from.ch + text.length });
  return true;
}

/** At the cursor; or on a new last line, if the cursor has not been placed in the note's text. */
function insert(editor: Editor, link: string): void {
  const text = editor.getValue();
  const cursor = editor.posToOffset(editor.getCursor("to"));
  const isPlaced = cursor > getFrontMatterInfo(text).contentStart;
  const at = isPlaced ? cursor : text.length;
  const before = isPlaced ? (/\s/.test(text.charAt(at - 1)) ? "" : " ") : /(^|\n)$/.test(text) ? "" : "\n";
  editor.replaceRange(before + link, editor.offsetToPos(at));
  editor.setCursor(editor.offsetToPos(at + before.length + link.length));
}
