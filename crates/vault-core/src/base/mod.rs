//! What every other folder shares. Nothing here knows what a note is.

pub(crate) mod diagnostic;
pub(crate) mod error;
pub(crate) mod keyed;
pub(crate) mod memo;
pub(crate) mod order;
pub(crate) mod parallel;
pub(crate) mod text;
pub(crate) mod typed;
pub(crate) mod yaml;
