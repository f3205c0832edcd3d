//! Finding notes: by their words, their properties and their likeness.
//!
//! `terms` counts one note's words and `corpus` indexes them all; `meaning` does the like with a model's vectors.
//! `syntax` reads a query, `keywords` is what it asks for, and `operators` holds a note against it.
//! Each way of scoring gives a value for every file, and `rank` is the one place where such signals become an order.

pub(crate) mod bm25;
pub(crate) mod conflict;
mod corpus;
mod hits;
mod keywords;
pub(crate) mod meaning;
pub(crate) mod mention;
pub(crate) mod nearest_pairs;
pub(crate) mod needs_links;
mod operators;
pub(crate) mod passage;
mod postings;
pub(crate) mod rank;
pub(crate) mod related;
pub(crate) mod snippet;
mod syntax;
pub(crate) mod terms;
pub(crate) mod vector;
mod vocabulary;

pub(crate) use corpus::{Corpus, View};
pub(crate) use keywords::Keywords;
