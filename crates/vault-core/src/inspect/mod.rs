//! Operations that describe a vault as it is.

mod infer;
pub(crate) mod init;
mod links;
mod read;
mod show;

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::infer::{InferredSchema, SchemaInfer};
    pub use super::init::{Init, InitDetails};
    pub use super::links::{LinkInfo, Links, LinksReport};
    pub use super::read::{NoteContent, ReadNote};
    pub use super::show::{HeadingInfo, NoteInfo, Show};
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<api::Links>(),
        Entry::read::<api::Show>(),
        Entry::read::<api::ReadNote>(),
        Entry::read::<api::SchemaInfer>(),
        Entry::change::<api::Init>(),
    ]
}
