//! The links that a note is missing: finding them, and writing them.

mod apply;
mod contradict;
pub(crate) mod insert;
mod mentions;
mod suggest;
#[cfg(test)]
mod tests;
pub(crate) mod typed;

pub use apply::{AddLinks, AddedLink, AddedLinks};
pub use contradict::ContradictionsConfirm;
pub use mentions::{Mention, Mentions, MentionsReport};
pub use suggest::{Suggest, SuggestPreset, SuggestReport, Suggestion};

use super::catalogue::Entry;
use super::operation::constructors;

constructors! {
    AddLinks(note),
    ContradictionsConfirm(note, other),
    Mentions(),
    Suggest(),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<Suggest>().tool("suggest_links", 130),
        Entry::read::<Mentions>(),
        Entry::change::<AddLinks>().tool("add_links", 220).additive(),
        Entry::change::<ContradictionsConfirm>().tool("confirm_contradiction", 230).additive(),
    ]
}
