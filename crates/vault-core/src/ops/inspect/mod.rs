//! Reading a note, its links and what is known about it.

mod links;
mod read;
mod show;

pub use links::{LinkInfo, Links, LinksReport};
pub use read::{NoteContent, ReadNote};
pub use show::{HeadingInfo, NoteInfo, Show};

use super::catalogue::Entry;
use super::operation::constructors;

constructors! {
    Links(),
    ReadNote(file),
    Show(note),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<Links>(),
        Entry::read::<Show>().tool("show_note", 100),
        Entry::read::<ReadNote>().tool("read_note", 90),
    ]
}
