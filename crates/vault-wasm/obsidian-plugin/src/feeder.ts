import type { App, Stat } from "obsidian";

import { contentOf, isWorthReading } from "./content";
import type { Engine } from "./engine";
import { hiddenFilesIn, isHidden } from "./hidden";
import { messageOf } from "./text";
import type { Failure, FileState } from "./worker/protocol";

const BATCH = 64;

/**
 * Keeps the engine's files equal to the vault's. An event only marks a path; what is there is read when its turn
 * comes, so events may arrive in any order and any number.
 */
export class Feeder {
  /** Why a file could not be taken in, by path. */
  readonly failures = new Map<string, Failure>();
  private readonly marked = new Set<string>();
  private readonly fed = new Set<string>();
  /** By the visible folder that they stand in. */
  private readonly hidden = new Map<string, Map<string, Stat>>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly app: App,
    private readonly engine: Engine,
  ) {}

  mark(path: string): void {
    this.marked.add(path);
  }

  /** Marks what a folder held, and what it holds. */
  markFolder(folder: string): void {
    const paths = [...this.fed, ...this.app.vault.getFiles().map((file) => file.path)];
    for (const path of paths) if (path.startsWith(`${folder}/`)) this.mark(path);
  }

  /** Marks the hidden files that have changed in these visible folders, and tells whether there were any. */
  scanHidden(folders: string[]): Promise<boolean> {
    return this.inTurn(async () => {
      let hasChanged = false;
      for (const folder of folders) {
        const [before, now] = [this.hidden.get(folder), await hiddenFilesIn(this.app.vault.adapter, folder)];
        for (const path of [...(before?.keys() ?? []), ...now.keys()]) {
          const [old, fresh] = [before?.get(path), now.get(path)];
          if (old?.mtime === fresh?.mtime && old?.size === fresh?.size) continue;
          this.mark(path);
          hasChanged = true;
        }
        this.hidden.set(folder, now);
      }
      return hasChanged;
    });
  }

  /** Resolves when the engine has all that was marked. */
  flush(): Promise<void> {
    return this.inTurn(async () => {
      const paths = [...this.marked];
      this.marked.clear();
      for (let start = 0; start < paths.length; start += BATCH)
        await this.feed(paths.slice(start, start + BATCH));
    });
  }

  private inTurn<T>(task: () => Promise<T>): Promise<T> {
    const done = this.queue.then(task);
    this.queue = done.catch(() => undefined);
    return done;
  }

  private async feed(paths: string[]): Promise<void> {
    const unread = new Map<string, Failure>();
    const orEmpty = (path: string): Promise<FileState> =>
      this.stateOf(path).catch((error: unknown) => {
        unread.set(path, { code: "io", message: `cannot read \`${path}\`: ${messageOf(error)}` });
        return { path, content: new Uint8Array() };
      });
    const states = await Promise.all(paths.map(orEmpty));
    const refused = await this.engine.ask("update", states);
    states.forEach(({ path, content }, number) => {
      if (content) this.fed.add(path);
      else this.fed.delete(path);
      this.record(path, unread.get(path) ?? refused[number]);
    });
  }

  private record(path: string, failure: Failure | undefined): void {
    // Any file that the configuration depends on is refused while that is invalid, and all are mended with it.
    if (!failure && /^vaultmd\.ya?ml$/.test(path)) {
      for (const [other, { code }] of this.failures)
        if (code === "invalid-config") this.failures.delete(other);
    }
    this.failures.delete(path);
    if (failure) this.failures.set(path, failure);
  }

  private async stateOf(path: string): Promise<FileState> {
    const { vault } = this.app;
    const file = vault.getFileByPath(path);
    const stat = file?.stat ?? (isHidden(path) ? await vault.adapter.stat(path) : null);
    if (!stat) return { path };
    if (!isWorthReading(path, stat.size)) return { path, content: new Uint8Array(), mtime: stat.mtime };
    const content = file
      ? await contentOf(this.app, file)
      : new Uint8Array(await vault.adapter.readBinary(path));
    return { path, content, mtime: stat.mtime };
  }
}
