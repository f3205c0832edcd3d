// A vault on a disk in memory. As in Obsidian, only the adapter sees hidden files.

import type * as api from "obsidian";

import { Events, whole } from "./core";

const isHidden = (path: string): boolean => /(^|\/)\./.test(path);
const parentOf = (path: string): string => path.split("/").slice(0, -1).join("/") || "/";
const bytesOf = (content: string | ArrayBuffer): ArrayBuffer =>
  typeof content === "string" ? new TextEncoder().encode(content).buffer : content;

export class TFolder implements Pick<api.TFolder, "path"> {
  constructor(public path: string) {}
}

export class TFile implements Pick<api.TFile, "path" | "stat" | "basename" | "extension"> {
  stat = { ctime: 0, mtime: 0, size: 0 };
  bytes = new ArrayBuffer(0);

  constructor(public path: string) {}

  get basename(): string {
    return this.path.replace(/^.*\/|\.[^./]*$/g, "");
  }

  get extension(): string {
    return this.path.replace(/^.*\./, "");
  }
}

type Reading = "getFiles" | "getFileByPath" | "getAllFolders" | "readBinary";
type Writing = "createBinary" | "createFolder" | "modifyBinary" | "process" | "rename";

export class Vault extends Events implements Pick<api.Vault, "on" | Reading | Writing> {
  readonly disk = new Map<string, TFile>();
  /** Paths at which a write fails. */
  readonly readOnly = new Set<string>();
  reads = 0;
  private readonly folders = new Set(["/"]);

  readonly adapter: Pick<api.DataAdapter, "exists" | "stat" | "list" | "readBinary"> = {
    exists: async (path) => this.disk.has(path) || this.folders.has(path),
    stat: async (path) => (this.disk.has(path) ? { type: "file", ...this.stored(path).stat } : null),
    list: async (folder) => {
      const inside = (paths: Iterable<string>): string[] =>
        [...paths].filter((path) => path !== "/" && parentOf(path) === folder);
      return { files: inside(this.disk.keys()), folders: inside(this.folders) };
    },
    readBinary: async (path) => this.stored(path).bytes.slice(0),
  };

  /** Writes a file, as any program might. */
  put(path: string, content: string | ArrayBuffer): TFile {
    if (this.readOnly.has(path)) throw new Error(`EACCES: ${path}`);
    const known = this.disk.get(path);
    const file = known ?? new TFile(path);
    file.bytes = bytesOf(content);
    file.stat = { ctime: 0, mtime: Date.now(), size: file.bytes.byteLength };
    this.disk.set(path, file);
    for (let folder = parentOf(path); folder !== "/"; folder = parentOf(folder)) this.folders.add(folder);
    if (!isHidden(path)) this.trigger(known ? "modify" : "create", file);
    return file;
  }

  remove(path: string): void {
    const file = this.stored(path);
    this.disk.delete(path);
    if (!isHidden(path)) this.trigger("delete", file);
  }

  /** Announces only the folder, which is the least that a plugin can count on. */
  renameFolder(from: string, to: string): void {
    for (const file of [...this.disk.values()].filter(({ path }) => path.startsWith(`${from}/`))) {
      this.disk.delete(file.path);
      this.disk.set((file.path = to + file.path.slice(from.length)), file);
    }
    this.folders.add(to).delete(from);
    this.trigger("rename", new TFolder(to), from);
  }

  text(path: string): string {
    return new TextDecoder().decode(this.stored(path).bytes);
  }

  getFiles(): api.TFile[] {
    return whole([...this.disk.values()].filter(({ path }) => !isHidden(path)));
  }

  getFileByPath(path: string): api.TFile | null {
    return this.disk.has(path) && !isHidden(path) ? whole<api.TFile>(this.stored(path)) : null;
  }

  getAllFolders(): api.TFolder[] {
    return whole(
      [...this.folders].filter((path) => path !== "/" && !isHidden(path)).map((path) => new TFolder(path)),
    );
  }

  async readBinary({ path }: api.TFile): Promise<ArrayBuffer> {
    this.reads += 1;
    return this.adapter.readBinary(path);
  }

  async createBinary(path: string, bytes: ArrayBuffer): Promise<api.TFile> {
    this.requireFree(path);
    return whole<api.TFile>(this.put(path, bytes));
  }

  async createFolder(path: string): Promise<api.TFolder> {
    for (let folder = path; folder !== "/"; folder = parentOf(folder)) this.folders.add(folder);
    return whole<api.TFolder>(new TFolder(path));
  }

  async modifyBinary({ path }: api.TFile, bytes: ArrayBuffer): Promise<void> {
    this.put(path, bytes);
  }

  async process({ path }: api.TFile, change: (text: string) => string): Promise<string> {
    const text = change(this.text(path));
    this.put(path, text);
    return text;
  }

  async rename({ path: from }: api.TAbstractFile, to: string): Promise<void> {
    this.requireFree(to);
    const file = this.stored(from);
    this.disk.delete(from);
    this.disk.set((file.path = to), file);
    this.trigger("rename", file, from);
  }

  private stored(path: string): TFile {
    const file = this.disk.get(path);
    if (!file) throw new Error(`ENOENT: ${path}`);
    return file;
  }

  private requireFree(path: string): void {
    if (this.disk.has(path)) throw new Error(`EEXIST: ${path}`);
    if (!this.folders.has(parentOf(path))) throw new Error(`ENOENT: ${parentOf(path)}`);
  }
}
