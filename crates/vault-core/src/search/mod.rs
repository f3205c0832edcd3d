//! Finding notes: by their words, their properties and their likeness.
//!
//! `terms` counts one note's words and `corpus` indexes them all. Each way of scoring gives a value for every
//! file, and `rank` is the one place where such signals become an order.

pub(crate) mod attention;
mod bm25;
mod condition;
mod corpus;
mod csv;
mod field;
mod filter;
mod keywords;
pub(crate) mod mention;
mod postings;
mod query;
pub(crate) mod rank;
pub(crate) mod related;
mod similar;
pub(crate) mod snippet;
mod terms;
#[cfg(test)]
mod tests;
pub(crate) mod ztlctl;

pub(crate) use bm25::Keywords;
pub(crate) use corpus::{Corpus, View};

use crate::catalogue::Entry;

pub(crate) mod api {
    pub use super::filter::NoteFilter;
    pub use super::keywords::{Search, SearchHit, SearchReport};
    pub use super::query::{Query, QueryCount, QueryReport, QueryRow};
    pub use super::similar::{Similar, SimilarNote, SimilarReport};
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![Entry::read::<api::Query>(), Entry::read::<api::Search>(), Entry::read::<api::Similar>()]
}
