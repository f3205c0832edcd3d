//! The links that a note is missing: `search` ranks them, and this module spells and inserts them.

mod apply;
mod contradict;
mod insert;
mod mentions;
mod spell;
mod suggest;
#[cfg(test)]
mod tests;
pub(crate) mod typed;

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::apply::{AddLinks, AddedLink, AddedLinks};
    pub use super::contradict::ContradictionsConfirm;
    pub use super::mentions::{Mention, Mentions, MentionsReport};
    pub use super::suggest::{Suggest, SuggestPreset, SuggestReport, Suggestion};
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<api::Suggest>(),
        Entry::read::<api::Mentions>(),
        Entry::change::<api::AddLinks>(),
        Entry::change::<api::ContradictionsConfirm>(),
    ]
}
