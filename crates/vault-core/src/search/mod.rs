//! Finding notes: by their words, their properties and their likeness.
//!
//! `terms` counts one note's words and `corpus` indexes them all; `meaning` does the like with a model's vectors.
//! Each way of scoring gives a value for every file, and `rank` is the one place where such signals become an order.

mod alike;
pub(crate) mod attention;
mod bm25;
mod condition;
pub(crate) mod contradictions;
mod corpus;
mod csv;
mod dissent;
mod field;
mod filter;
mod keywords;
pub(crate) mod meaning;
#[cfg(test)]
mod meaning_tests;
pub(crate) mod mention;
mod passage;
mod postings;
mod query;
pub(crate) mod rank;
pub(crate) mod related;
mod similar;
pub(crate) mod snippet;
mod terms;
#[cfg(test)]
mod tests;
pub(crate) mod vector;
pub(crate) mod ztlctl;

pub(crate) use bm25::Keywords;
pub(crate) use corpus::{Corpus, View};

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::contradictions::{
        ContradictionCandidate, ContradictionSide, Contradictions, ContradictionsReport,
    };
    pub use super::filter::NoteFilter;
    pub use super::keywords::{Search, SearchHit, SearchReport};
    pub use super::meaning::RankingMethod;
    pub use super::query::{Query, QueryCount, QueryReport, QueryRow};
    pub use super::similar::{Similar, SimilarNote, SimilarReport};
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::read::<api::Query>(),
        Entry::read::<api::Search>(),
        Entry::read::<api::Similar>(),
        Entry::read::<api::Contradictions>(),
    ]
}
