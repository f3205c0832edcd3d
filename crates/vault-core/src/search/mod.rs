//! Finding notes: by their words, their properties and their likeness.
//!
//! `terms` counts one note's words and `corpus` indexes them all; `meaning` does the like with a model's vectors.
//! Each way of scoring gives a value for every file, and `rank` is the one place where such signals become an order.

pub(crate) mod bm25;
mod corpus;
pub(crate) mod meaning;
pub(crate) mod mention;
pub(crate) mod nearest_pairs;
pub(crate) mod needs_links;
pub(crate) mod negation;
pub(crate) mod passage;
mod postings;
pub(crate) mod rank;
pub(crate) mod related;
pub(crate) mod snippet;
pub(crate) mod terms;
pub(crate) mod vector;

pub(crate) use bm25::Keywords;
pub(crate) use corpus::{Corpus, View};
