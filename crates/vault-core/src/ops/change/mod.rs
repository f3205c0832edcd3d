//! Moving, renaming, creating and editing notes. Each request yields a [`Plan`](crate::Plan).

mod append;
pub(crate) mod archive;
mod daily;
pub(crate) mod destination;
mod extract;
mod fix;
mod merge;
mod mv;
pub(crate) mod new;
mod remove;
mod rename;
mod replace;
pub(crate) mod review;
mod set;
mod template;
#[cfg(test)]
mod tests;
mod tick;

pub use append::Append;
pub use archive::{Archive, ArchiveDetails, ArchivedNote, ExpiredLine};
pub use daily::{Daily, DailyDetails};
pub use extract::{Extract, ExtractDetails};
pub use fix::{AppliedFix, ApplyFixes, ChosenFinding, FixDetails};
pub use merge::{Merge, MergeDetails};
pub use mv::{Move, MoveDetails};
pub use new::{NewNote, NewNoteDetails};
pub use remove::{Remove, RemoveDetails};
pub use rename::{RenameHeading, RenameProperty, RenameTag};
pub use replace::{Replace, ReplaceDetails};
pub use review::EditDetails;
pub use set::{SetAction, SetProperty, UnsetProperty};
pub use tick::TasksTick;

use super::catalogue::Entry;
use super::operation::constructors;
pub use crate::edit::SkippedNote;

constructors! {
    Append(note, text),
    Archive(),
    ApplyFixes(),
    Daily(),
    Extract(note, heading, to),
    Merge(from, into),
    Move(from, to),
    Remove(note),
    Replace(note, new),
    TasksTick(note),
    NewNote(path),
    RenameHeading(note, from, to),
    RenameTag(from, to),
    RenameProperty(from, to),
    UnsetProperty(note, key),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::change::<Move>().tool("move_note", 240),
        Entry::change::<RenameHeading>(),
        Entry::change::<RenameTag>(),
        Entry::change::<RenameProperty>(),
        Entry::change::<SetProperty>().tool("set_property", 200),
        Entry::change::<UnsetProperty>().tool("unset_property", 210),
        Entry::change::<NewNote>().tool("create_note", 180).additive(),
        Entry::change::<Append>().tool("append_note", 190).additive(),
        Entry::change::<Replace>().tool("replace_text", 192),
        Entry::change::<TasksTick>().tool("tick_task", 194),
        Entry::change::<Daily>().tool("daily_note", 196).additive(),
        Entry::change::<Merge>().tool("merge_notes", 242),
        Entry::change::<Extract>().tool("extract_section", 244),
        Entry::change::<Remove>().tool("remove_note", 246),
        Entry::change::<ApplyFixes>().tool("fix", 250),
        Entry::change::<Archive>(),
    ]
}
