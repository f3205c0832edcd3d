import type {
  NoteBlock,
  NoteData,
  NoteHeading,
  NoteLink,
  NoteProperty,
  NoteSection,
  NoteTask,
  TextRange,
} from "../generated/types.js";

/** A note as it was when it was fetched. Its parts are worked out when first asked for, and always fit `text`. */
export interface Note extends Readonly<NoteData> {
  /** The links to files of the vault, in the order written, those in properties too. */
  readonly links: NoteLink[];
  /** The paths of the other notes and canvases that link here. */
  readonly backlinks: string[];
  /** The headings, in order. */
  readonly headings: NoteHeading[];
  /** Each heading with what stands under it. */
  readonly sections: NoteSection[];
  /** Paragraphs, lists, tables and the rest, in order, each before the blocks within it. */
  readonly blocks: NoteBlock[];
  /** The list items that have a checkbox. */
  readonly tasks: NoteTask[];
  /** Every property, with its value as each type that it can be read as. */
  readonly typedProperties: NoteProperty[];
  /** When it was made: by its property, else by the time given to `setFile`. */
  readonly created: Date | null;
  /** When it last changed, from the same sources. */
  readonly modified: Date | null;
  /** The property called `key`, in any letter case. */
  property(key: string): NoteProperty | null;
  /** The text that a range covers. */
  slice(range: TextRange): string;
}

const LISTS = ["links", "backlinks", "headings", "sections", "blocks", "tasks"];

/** `data` with a getter for each part. They are not enumerable, so copying or logging a note reads none. */
export function noteOf(data: NoteData, read: (part: string) => unknown): Note {
  const note = { ...data };
  const lazily = (name: string, make: () => unknown) => {
    let made: { value: unknown } | undefined;
    Object.defineProperty(note, name, { get: () => (made ??= { value: make() }).value });
  };
  for (const part of LISTS) lazily(part, () => read(part));
  lazily("typedProperties", () => read("typed_properties"));
  for (const part of ["created", "modified"]) {
    lazily(part, () => {
      const moment = read(part) as string | null;
      return moment === null ? null : new Date(moment);
    });
  }
  return Object.defineProperties(note, {
    property: { value: (key: string) => read(`property:${key}`) },
    slice: { value: (range: TextRange) => data.text.slice(range.start_utf16, range.end_utf16) },
  }) as Note;
}
