//! What a [`Note`](crate::Note) holds, as plain data.
//!
//! Every part has its [`TextRange`](crate::TextRange) in the note's text, which
//! [`Note::slice`](crate::Note::slice) reads and [`Draft::replace`](crate::Draft::replace) changes. Nothing here is
//! redacted.

mod link;
mod property;
mod structure;
#[cfg(test)]
mod tests;

pub use link::NoteLink;
pub use property::NoteProperty;
pub use structure::{NoteBlock, NoteHeading, NoteSection, NoteTask};

pub use crate::note::block::BlockKind;
