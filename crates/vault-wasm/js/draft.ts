import type { Calls, Plan, TextRange } from "../generated/types.js";
import { checkedText } from "./content.js";
import { invalid } from "./error.js";
import type { Note } from "./note.js";

/** The names of the operations that plan a change. */
export type ChangeName = {
  [Name in keyof Calls]: Calls[Name]["answer"] extends { plan: Plan } ? Name : never;
}[keyof Calls];

type Edit = [start: number, end: number, text: string];
type DraftStep =
  { replace: [string, Edit[]] } | { create_file: [string, string] } | { add: [string, unknown] };

/** A change in the making, from `Vault.draft`. It only records the steps, and `plan` checks them all. */
export class Draft {
  readonly #texts = new Map<string, string>();
  readonly #steps: DraftStep[] = [];
  readonly #finish: (request: object) => Plan;

  constructor(finish: (request: object) => Plan) {
    this.#finish = finish;
  }

  /**
   * Puts `text` in place of a part of `note`, with the note's own line breaks.
   *
   * @param note As it was fetched. Its ranges hold whatever else this draft changes in it.
   * @param part A range of the note's, or a start and an end in `note.text`. An empty one inserts.
   */
  replace(note: Note, part: TextRange | readonly [number, number], text: string): void {
    if (typeof note?.text !== "string") throw invalid("a range belongs to a note from `vault.note`");
    if ((this.#texts.get(note.path) ?? note.text) !== note.text)
      throw invalid(`this draft already edits another version of \`${note.path}\``);
    const edit: Edit = [...inBytes(note, part), checkedText(text, "the text")];
    this.#texts.set(note.path, note.text);
    const last = this.#steps.at(-1);
    if (last && "replace" in last && last.replace[0] === note.path) last.replace[1].push(edit);
    else this.#steps.push({ replace: [note.path, [edit]] });
  }

  /** Makes a file. None is ever overwritten. */
  createFile(path: string, text: string): void {
    this.#steps.push({ create_file: [checkedText(path, "a path"), checkedText(text, "the text")] });
  }

  /** Adds what an operation does, by its name in the catalogue, worked out on the draft as it stands. */
  add<Name extends ChangeName>(name: Name, request?: Calls[Name]["request"]): void {
    this.#steps.push({ add: [name, request ?? null] });
  }

  /**
   * The steps as one plan. Nothing is written.
   *
   * @throws With the code `stale-plan` if a note has changed since it was fetched, and `refused` if an edit would
   * bring in a secret or spoil the frontmatter.
   */
  plan(title: string): Plan {
    return this.#finish({ title, texts: Object.fromEntries(this.#texts), steps: this.#steps });
  }
}

function inBytes(note: Note, part: TextRange | readonly [number, number]): [number, number] {
  if (Object.hasOwn(part, "start_utf16")) return [(part as TextRange).start, (part as TextRange).end];
  if (!Array.isArray(part)) throw invalid("a part is a range, such as `link.range`, or [start, end]");
  const [start, end] = part as [number, number];
  const splitsPair = (at: number) => (note.text.codePointAt(at - 1) ?? 0) > 0xffff;
  const fits = [start, end].every(Number.isInteger) && 0 <= start && start <= end && end <= note.text.length;
  if (!fits || splitsPair(start) || splitsPair(end))
    throw invalid(`[${start}, ${end}] is not a part of the text of \`${note.path}\`, or splits a character`);
  const length = (text: string) => new TextEncoder().encode(text).length;
  const before = length(note.text.slice(0, start));
  return [before, before + length(note.text.slice(start, end))];
}
