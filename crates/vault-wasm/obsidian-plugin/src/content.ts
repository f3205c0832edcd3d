// What a file holds just now. An editor may be ahead of the disk, and has only LF for line endings.

import { type App, type Editor, type EditorPosition, MarkdownView, type TFile } from "obsidian";

const TEXT = /(^|\/)\.[^./]+$|\.(base|ya?ml|jsonl?|toml|txt|csv|log|sh|css)$/i;
const MOST_TEXT_BYTES = 4 << 20;

/** Whether the core could read this file. Of any other it only needs to know that it is there. */
export function isWorthReading(path: string, size: number): boolean {
  return /\.(md|canvas)$/i.test(path) || (TEXT.test(path) && size <= MOST_TEXT_BYTES);
}

/** The notes that are open for editing, rather than for reading or in a tab not yet loaded. */
export function editedNotes(app: App): MarkdownView[] {
  const views = app.workspace.getLeavesOfType("markdown").map((leaf) => leaf.view);
  return views.filter((view) => view instanceof MarkdownView).filter((view) => view.getMode() === "source");
}

export function editorOf(app: App, file: TFile): Editor | undefined {
  return editedNotes(app).find((view) => view.file === file)?.editor;
}

/** The core's lines and columns start at 1, and its columns count characters rather than UTF-16 units. */
export function positionIn(editor: Editor, line: number, column: number): EditorPosition {
  const row = Math.min(line - 1, editor.lastLine());
  return { line: row, ch: [...editor.getLine(row)].slice(0, column - 1).join("").length };
}

/** Whether the editor shows something other than these bytes. */
export function isAhead(editor: Editor, bytes: Uint8Array): boolean {
  const plain = (text: string): string => text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return plain(editor.getValue()) !== plain(new TextDecoder().decode(bytes));
}

/** The file's bytes, unless an editor has changes that are not saved yet. */
export async function contentOf(app: App, file: TFile): Promise<Uint8Array> {
  const bytes = new Uint8Array(await app.vault.readBinary(file));
  const editor = editorOf(app, file);
  return editor && isAhead(editor, bytes) ? new TextEncoder().encode(editor.getValue()) : bytes;
}

/** The bytes as text, mark included, if they are UTF-8. */
export function utf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function areEqual(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, at) => byte === other[at]);
}
