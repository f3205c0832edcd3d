//! Reads Ars Contexta's own files. Nothing here edits.

pub(crate) mod manifest;
pub(crate) mod queue;
pub(crate) mod saved_report;
