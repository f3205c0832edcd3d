//! Obsidian's Bases and the sources of Dataview's queries: where they stand, what they name, and what they list.
//!
//! The language is described in docs/bases.md.

mod dataview;
mod definition;
mod evaluate;
mod excerpt;
mod faults;
mod files;
mod finder;
mod functions;
mod lexer;
mod listed;
mod mention;
mod operators;
mod query;
mod summary;
mod syntax;
#[cfg(test)]
mod tests;
mod time;
mod value;
mod view;
mod vocabulary;

pub(crate) use definition::{View, Written};
pub(crate) use excerpt::Excerpt;
pub(crate) use mention::{Mention, Named, TextTest};
pub(crate) use query::Query;
pub(crate) use value::Outcome;
pub(crate) use view::{Table, select_notes};
