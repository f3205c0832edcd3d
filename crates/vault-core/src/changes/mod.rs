//! Operations that change notes. Each yields a plan.

mod append;
pub(crate) mod archive;
pub(crate) mod connect;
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

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::append::Append;
    pub use super::archive::{Archive, ArchiveDetails, ArchivedNote, ExpiredLine};
    pub use super::connect::api::*;
    pub use super::fix::{AppliedFix, ApplyFixes, ChosenFinding, FixDetails};
    pub use super::guard::{EditDetails, SkippedNote};
    pub use super::mv::{Move, MoveDetails};
    pub use super::new::{NewNote, NewNoteDetails};
    pub use super::rename::{RenameHeading, RenameProperty, RenameTag};
    pub use super::set::{SetAction, SetProperty, UnsetProperty};
}

pub(crate) fn entries() -> Vec<Entry> {
    let own = vec![
        Entry::change::<api::Move>(),
        Entry::change::<api::RenameHeading>(),
        Entry::change::<api::RenameTag>(),
        Entry::change::<api::RenameProperty>(),
        Entry::change::<api::SetProperty>(),
        Entry::change::<api::UnsetProperty>(),
        Entry::change::<api::NewNote>(),
        Entry::change::<api::Append>(),
        Entry::change::<api::ApplyFixes>(),
        Entry::change::<api::Archive>(),
    ];
    [own, connect::entries()].concat()
}
