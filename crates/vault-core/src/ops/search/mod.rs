//! Finding notes by their words, their properties and their likeness.

mod base;
mod condition;
#[cfg(test)]
mod conflict_tests;
pub(crate) mod contradictions;
mod field;
pub(crate) mod filter;
#[cfg(test)]
mod keyword_tests;
pub(crate) mod keywords;
#[cfg(test)]
mod meaning_tests;
pub(crate) mod query;
pub(crate) mod similar;
mod tabular;
#[cfg(test)]
mod tests;

pub use base::{Base, BaseGroup, BaseReport, BaseRow};
pub use contradictions::{ContradictionCandidate, ContradictionSide, Contradictions, ContradictionsReport};
pub use filter::NoteFilter;
pub use keywords::{Search, SearchHit, SearchReport};
pub use query::{Query, QueryCount, QueryReport, QueryRow};
pub use similar::{Similar, SimilarNote, SimilarReport};

use super::catalogue::Entry;
use super::operation::constructors;
pub use crate::search::meaning::RankingMethod;

constructors! {
    Base(file),
    Contradictions(),
    Query(),
    Search(query),
    Similar(text),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<Query>().tool("query", 60),
        Entry::read::<Base>().tool("base", 65),
        Entry::read::<Search>().tool("search", 50),
        Entry::read::<Similar>(),
        Entry::read::<Contradictions>().tool("contradictions", 140),
    ]
}
