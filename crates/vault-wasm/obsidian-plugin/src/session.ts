import { type App, type EventRef, Events, type TAbstractFile, type TFile, TFolder } from "obsidian";
import type { Diagnostic, Severity } from "vaultmd";

import { editedNotes } from "./content";
import { Engine, Stopped } from "./engine";
import { Feeder } from "./feeder";

const ROOT = "/";
const HIDDEN_SCAN_PAUSE_MS = 10_000;

/** `changed`: what anything shows may be out of date. `drafted`: only a note that is being typed in. */
type Signal = "changed" | "drafted";

/** The indexed vault, as the rest of the plugin sees it. */
export class Session {
  private running: { engine: Engine; feeder: Feeder } | undefined;
  private readonly events = new Events();
  /** The notes for which the engine holds an editor's text. */
  private readonly drafts = new Set<string>();
  private lastScan = 0;
  private indexed = false;

  constructor(private readonly app: App) {}

  /** Whether the first indexing is over, for better or worse. */
  get isIndexed(): boolean {
    return this.indexed;
  }

  /** Why some files could not be read. */
  get warnings(): string[] {
    return [...(this.running?.feeder.failures.values() ?? [])].map(({ message }) => message);
  }

  on(signal: Signal, listener: () => void): EventRef {
    return this.events.on(signal, listener);
  }

  off(listener: EventRef): void {
    this.events.offref(listener);
  }

  announce(signal: Signal = "changed"): void {
    this.events.trigger(signal);
  }

  /** Indexes the vault afresh, in a new worker. */
  start(): void {
    this.stop();
    const engine = new Engine();
    const feeder = new Feeder(this.app, engine);
    this.running = { engine, feeder };
    for (const file of this.app.vault.getFiles()) feeder.mark(file.path);
    this.lastScan = Date.now();
    void feeder.scanHidden(this.folders());
    this.announce();
    void this.catchUp(() => (this.indexed = true));
  }

  stop(): void {
    this.running?.engine.stop();
    this.running = undefined;
    this.indexed = false;
  }

  /** Takes note that something was created, changed, deleted or, with an old path, renamed. */
  follow(file: TAbstractFile, oldPath?: string): void {
    const feeder = this.running?.feeder;
    const paths = oldPath === undefined ? [file.path] : [oldPath, file.path];
    for (const path of paths) {
      if (file instanceof TFolder) feeder?.markFolder(path);
      else feeder?.mark(path);
    }
    if (file instanceof TFolder) void feeder?.scanHidden(paths);
    void this.catchUp();
  }

  /** Looks for changes among the hidden files at the root, where the settings are, unless it just has. */
  async glanceAtHidden(): Promise<void> {
    if (Date.now() - this.lastScan < HIDDEN_SCAN_PAUSE_MS) return;
    this.lastScan = Date.now();
    if (await this.running?.feeder.scanHidden([ROOT])) await this.catchUp();
  }

  /** Looks for changes among all hidden files. */
  async rescanHidden(): Promise<void> {
    if (await this.running?.feeder.scanHidden(this.folders())) await this.catchUp();
  }

  /** The engine, once it has every change so far. Like the command, it refuses an invalid configuration. */
  async engine(): Promise<Engine> {
    if (!this.running) throw new Error("the vault is not indexed yet");
    const { engine, feeder } = this.running;
    await feeder.flush();
    const latest = [...feeder.failures.values()].filter(({ code }) => code === "invalid-config").pop();
    if (latest) throw new Error(latest.message);
    return engine;
  }

  /** The engine, with exactly the bytes that a plan will be applied to. */
  settled(): Promise<Engine> {
    for (const view of editedNotes(this.app)) if (view.file) this.drafts.add(view.file.path);
    for (const path of this.drafts) this.running?.feeder.mark(path);
    this.drafts.clear();
    return this.engine();
  }

  /** A note's problems; with `text`, those of what its editor shows. */
  async check(file: TFile, least: Severity, text?: string): Promise<Diagnostic[]> {
    const engine = await this.engine();
    // A draft must not bring back a note that was deleted meanwhile.
    if (this.app.vault.getFileByPath(file.path) !== file) return [];
    if (text === undefined) return engine.ask("check", file.path, least);
    this.drafts.add(file.path);
    const found = await engine.ask("check", file.path, least, { text, mtime: file.stat.mtime });
    this.announce("drafted");
    return found;
  }

  private folders(): string[] {
    return [ROOT, ...this.app.vault.getAllFolders(false).map((folder) => folder.path)];
  }

  private async catchUp(then?: () => void): Promise<void> {
    try {
      await this.running?.feeder.flush();
    } catch (error) {
      // Any other failure is shown by whoever asks the engine next.
      if (error instanceof Stopped) return;
    }
    then?.();
    this.announce();
  }
}
