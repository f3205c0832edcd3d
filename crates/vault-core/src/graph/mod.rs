//! Measures of the links between notes.

pub(crate) mod measure;
mod standing;

pub(crate) use measure::{Groups, LARGEST_GROUP, Topology};
pub use standing::GraphMapVerdict;
