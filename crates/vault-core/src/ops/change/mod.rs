//! Moving, renaming, creating and editing notes. Each request yields a [`Plan`](crate::Plan).

mod append;
pub(crate) mod archive;
pub(crate) mod destination;
mod fix;
pub(crate) mod guard;
mod mv;
mod new;
mod rename;
mod set;
mod template;
#[cfg(test)]
mod tests;

pub use append::Append;
pub use archive::{Archive, ArchiveDetails, ArchivedNote, ExpiredLine};
pub use fix::{AppliedFix, ApplyFixes, ChosenFinding, FixDetails};
pub use guard::{EditDetails, SkippedNote};
pub use mv::{Move, MoveDetails};
pub use new::{NewNote, NewNoteDetails};
pub use rename::{RenameHeading, RenameProperty, RenameTag};
pub use set::{SetAction, SetProperty, UnsetProperty};

use super::catalogue::Entry;
use super::operation::constructors;

constructors! {
    Append(note, text),
    Archive(),
    ApplyFixes(),
    Move(from, to),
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
        Entry::change::<ApplyFixes>().tool("fix", 250),
        Entry::change::<Archive>(),
    ]
}
