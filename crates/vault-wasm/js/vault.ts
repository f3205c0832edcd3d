import { Engine } from "../generated/binding.js";
import { Operations } from "../generated/operations.js";
import type { Calls, NoteData, Plan, Planned } from "../generated/types.js";
import { bytesOf, checkedText, type Content, jsonOf } from "./content.js";
import { Draft } from "./draft.js";
import { invalid, translated } from "./error.js";
import { requireLoaded } from "./init.js";
import { type Note, noteOf } from "./note.js";

/** How to make a vault. */
export interface VaultOptions {
  /** Use this layout, whatever `vaultmd.yaml` or the vault's markers say. */
  layout?: string;
  /** Take this as the present, in place of the clock. Text is ISO 8601, and its offset decides the day. */
  now?: string | Date;
}

/** A set of files in memory. The host feeds it, and does any writing. */
export class Vault extends Operations {
  #engine: Engine | undefined;
  #followsClock = true;

  constructor(options: VaultOptions = {}) {
    super();
    requireLoaded();
    if (typeof options !== "object")
      throw invalid("a Vault takes options, not a folder; feed it with setFile");
    const { layout, now, ...others } = options;
    const [unknown] = Object.keys(others);
    if (unknown !== undefined)
      throw invalid(`unknown option \`${unknown}\`; there are \`layout\` and \`now\``);
    this.#engine = translated(
      () => new Engine(layout === undefined ? layout : checkedText(layout, "`layout`")),
    );
    this.setNow(now);
  }

  /**
   * Adds a file, or replaces its content. Hidden files configure the vault as they do on disk. An attachment's
   * content may be empty.
   *
   * @param path From the vault's root, with `/`.
   * @param mtimeMs When it last changed, in milliseconds since 1970.
   * @throws With the code `invalid-config` if the file spoils the configuration. It is kept all the same, and so
   * is the last valid configuration.
   */
  setFile(path: string, content: Content, mtimeMs?: number): void {
    if (mtimeMs !== undefined && !Number.isFinite(Number(mtimeMs)))
      throw invalid("`mtimeMs` must be a number");
    const modified = mtimeMs === undefined || mtimeMs === null ? undefined : Number(mtimeMs);
    this.#use((engine) => engine.set_file(checkedText(path, "a path"), bytesOf(content), modified));
  }

  /** Forgets a file, if it is known. */
  removeFile(path: string): void {
    this.#use((engine) => engine.remove_file(checkedText(path, "a path")));
  }

  /** Notes that a file has moved. No link is rewritten: `move` plans that. */
  renameFile(from: string, to: string): void {
    this.#use((engine) => engine.rename_file(checkedText(from, "a path"), checkedText(to, "a path")));
  }

  /** Fixes the present; without an argument, it follows the host's clock and time zone again. */
  setNow(now?: string | Date): void {
    this.#use((engine) => {
      // First, so that a moment without an offset is a local one.
      engine.set_now(localMoment(now instanceof Date ? now : new Date()));
      if (now !== undefined && !(now instanceof Date)) engine.set_now(checkedText(now, "`now`"));
    });
    this.#followsClock = now === undefined;
  }

  /** Runs any operation by its name in the catalogue, such as `graph_export`. */
  override call<Name extends keyof Calls>(
    name: Name,
    request?: Calls[Name]["request"],
  ): Calls[Name]["answer"] {
    if (this.#followsClock) this.setNow();
    const answer = this.#use((engine) => engine.call(checkedText(name, "a name"), jsonOf(request)));
    return JSON.parse(answer) as Calls[Name]["answer"];
  }

  /** The note that a path, a name, an alias or a `[[link]]` stands for. */
  note(name: string): Note {
    const data = JSON.parse(this.#use((engine) => engine.note(checkedText(name, "a name")))) as NoteData;
    return noteOf(data, (part) => {
      if (this.#followsClock) this.setNow();
      return JSON.parse(this.#use((engine) => engine.note_part(data.path, data.text, part)));
    });
  }

  /** The notes that are not excluded, sorted by path. */
  notes(): Note[] {
    return this.#use((engine) => engine.paths()).map((path) => this.note(path));
  }

  /** An empty change of your own, to which you add edits. */
  draft(): Draft {
    return new Draft((request) => {
      if (this.#followsClock) this.setNow();
      return (JSON.parse(this.#use((engine) => engine.draft(jsonOf(request)))) as Planned<unknown>).plan;
    });
  }

  /** A plan as a unified diff against this vault, with secrets redacted. Refuses one that no longer fits. */
  diffPlan(plan: Plan): string {
    return this.#use((engine) => engine.diff(jsonOf(plan)));
  }

  /** Releases the vault's memory now, rather than when it is collected. */
  free(): void {
    this.#engine?.free();
    this.#engine = undefined;
  }

  #use<T>(action: (engine: Engine) => T): T {
    const engine = this.#engine;
    if (!engine) throw invalid("this vault has been freed");
    return translated(() => action(engine));
  }
}

/** A moment in ISO 8601, with the host's offset. */
function localMoment(moment: Date): string {
  if (Number.isNaN(moment.getTime())) throw invalid("`now` is an invalid date");
  const east = -Math.round(moment.getTimezoneOffset());
  const hoursAndMinutes = new Date(Math.abs(east) * 60_000).toISOString().slice(11, 16);
  const wallClock = new Date(moment.getTime() + east * 60_000).toISOString();
  return wallClock.replace("Z", `${east < 0 ? "-" : "+"}${hoursAndMinutes}`);
}
