//! Reading a note, its links and what is known about it.

mod links;
pub(crate) mod part;
mod read;
mod read_note;
mod show;
pub(crate) mod tasks;

pub use links::{LinkInfo, Links, LinksReport};
pub use read::{NoteText, Read, ReadReport};
pub use read_note::{NoteContent, ReadNote};
pub use show::{HeadingInfo, NoteInfo, Show};
pub use tasks::{TaskInfo, TaskStatus, Tasks, TasksReport};

use super::catalogue::Entry;
use super::operation::constructors;

constructors! {
    Links(),
    Read(note),
    ReadNote(file),
    Tasks(),
    Show(note),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<Links>(),
        Entry::read::<Show>().tool("show_note", 100),
        Entry::read::<ReadNote>().tool("read_note", 90),
        Entry::read::<Read>().tool("read_text", 92),
        Entry::read::<Tasks>().tool("list_tasks", 102),
    ]
}
