// Applies a plan through Obsidian's API: all of it or none.

import type { App, TFile } from "obsidian";
import type { Plan, Step, TextEdit } from "vaultmd";

import { areEqual, contentOf, editorOf, isAhead, utf8 } from "./content";
import type { Engine } from "./engine";
import { messageOf } from "./text";

/** A file that the plan touches. One that it creates has no `file`. */
interface Subject {
  file?: TFile;
  before: Uint8Array;
  after: Uint8Array;
  rounds: TextEdit[][];
}

type Undo = () => Promise<unknown>;

const stale = (path: string): Error => new Error(`\`${path}\` changed after this change was planned`);

export async function applyPlan(app: App, engine: Engine, plan: Plan): Promise<void> {
  const rehearsed = await rehearse(app, engine, plan);
  const undos: Undo[] = [];
  try {
    for (const subject of new Set(rehearsed.map(([, subject]) => subject))) {
      const { file, before, after, rounds } = subject;
      if (file && !areEqual(before, after)) undos.push(await rewrite(app, file, before, after, rounds));
    }
    for (const [step, subject] of rehearsed) undos.push(await rearrange(app, step, subject));
  } catch (error) {
    const stuck: string[] = [];
    for (const undo of undos.reverse()) await undo().catch((cause: unknown) => stuck.push(messageOf(cause)));
    const outcome =
      stuck.length > 0 ? `not all could be taken back: ${stuck.join("; ")}` : "nothing was changed";
    throw new Error(`${messageOf(error)}; ${outcome}`);
  }
}

/** Runs the plan on copies, so that a file that has changed refuses it before anything is written. */
async function rehearse(app: App, engine: Engine, plan: Plan): Promise<[Step, Subject][]> {
  // Null where the plan has vacated a path.
  const subjects = new Map<string, Subject | null>();
  const take = async (path: string): Promise<Subject> => {
    const [known, file] = [subjects.get(path), app.vault.getFileByPath(path)];
    if (known) return known;
    if (known === null || !file) throw stale(path);
    const before = await contentOf(app, file);
    return { file, before, after: before, rounds: [] };
  };
  const requireFree = async (path: string, leaving = ""): Promise<void> => {
    // Where letter case is ignored, a file seems to be in the way of its own new spelling.
    const exactly = path.toLowerCase() === leaving.toLowerCase();
    const isTaken = subjects.has(path) ? subjects.get(path) : await app.vault.adapter.exists(path, exactly);
    if (isTaken) throw new Error(`\`${path}\` already exists, and is never overwritten`);
  };

  const rehearsed: [Step, Subject][] = [];
  for (const step of plan.steps) {
    let subject: Subject;
    if (step.kind === "create") {
      await requireFree(step.path);
      subject = { before: new Uint8Array(), after: new TextEncoder().encode(step.text), rounds: [] };
    } else {
      subject = await take(step.kind === "move" ? step.from : step.path);
      subject.after = await engine.ask("applyStep", step, subject.after);
    }
    if (step.kind === "edit") subject.rounds.push(step.edits);
    if (step.kind === "move") {
      await requireFree(step.to, step.from);
      subjects.set(step.from, null).set(step.to, subject);
    } else {
      subjects.set(step.path, step.kind === "remove" ? null : subject);
    }
    rehearsed.push([step, subject]);
  }
  return rehearsed;
}

/** An open note is changed in its editor, where the cursor stays and undo works. */
async function rewrite(
  app: App,
  file: TFile,
  before: Uint8Array,
  after: Uint8Array,
  rounds: TextEdit[][],
): Promise<Undo> {
  const editor = editorOf(app, file);
  const text = utf8(before);
  if (editor && text !== undefined && editor.getValue() === text && !text.startsWith("\uFEFF")) {
    for (const edits of rounds) {
      const changes = edits.map(({ range, text }) => ({
        from: editor.offsetToPos(range.start_utf16),
        to: editor.offsetToPos(range.end_utf16),
        text,
      }));
      editor.transaction({ changes });
    }
    return async () => {
      if (editorOf(app, file) !== editor) return replaceStored(app, file, after, before);
      if (isAhead(editor, after)) throw stale(file.path);
      editor.setValue(text);
    };
  }
  if (editor && isAhead(editor, before)) throw stale(file.path);
  await replaceStored(app, file, before, after);
  return () => replaceStored(app, file, after, before);
}

async function replaceStored(app: App, file: TFile, before: Uint8Array, after: Uint8Array): Promise<void> {
  const [old, fresh] = [utf8(before), utf8(after)];
  if (old !== undefined && fresh !== undefined) {
    await app.vault.process(file, (present) => {
      // Obsidian may hand the text over without its byte order mark.
      if (present !== old && `\uFEFF${present}` !== old) throw stale(file.path);
      return fresh;
    });
  } else {
    // `process` reads UTF-8 only, and would spoil any other encoding.
    if (!areEqual(new Uint8Array(await app.vault.readBinary(file)), before)) throw stale(file.path);
    await app.vault.modifyBinary(file, after.slice().buffer);
  }
}

/** Creates, moves or removes. Edits have been made by now. */
async function rearrange(app: App, step: Step, subject: Subject): Promise<Undo> {
  const { vault, fileManager } = app;
  const create = async (path: string): Promise<TFile> => {
    await makeFolderFor(app, path);
    return vault.createBinary(path, subject.after.slice().buffer);
  };
  if (step.kind === "create") {
    const created = (subject.file = await create(step.path));
    return () => fileManager.trashFile(created);
  }
  const { file } = subject;
  if (step.kind === "edit" || !file) return () => Promise.resolve();
  if (step.kind === "remove") {
    if (!areEqual(await contentOf(app, file), subject.after)) throw stale(step.path);
    await fileManager.trashFile(file);
    return () => create(step.path);
  }
  await makeFolderFor(app, step.to);
  // Not through FileManager, which would rewrite the links that the plan has already rewritten.
  await vault.rename(file, step.to);
  return () => vault.rename(file, step.from);
}

async function makeFolderFor({ vault }: App, path: string): Promise<void> {
  const folder = path.split("/").slice(0, -1).join("/");
  if (folder && !(await vault.adapter.exists(folder))) await vault.createFolder(folder);
}
