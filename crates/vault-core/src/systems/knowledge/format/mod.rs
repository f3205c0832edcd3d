//! Reads a project's `.agents/knowledge` folder, for the rules and for the workflow that keeps it.

pub(crate) mod citation;
pub(crate) mod inbox;
pub(crate) mod instructions;
mod page;
pub(crate) mod project;
pub(crate) mod scope;
pub(crate) mod section;
pub(crate) mod staleness;

pub use page::{KnowledgeConfidence, KnowledgeKind};
pub(crate) use page::{Page, makes_claims, pages};

/// These places are fixed by the format.
pub(crate) const FOLDER: &str = ".agents/knowledge";
pub(crate) const INBOX: &str = ".agents/knowledge/inbox";
pub(crate) const ARCHIVE: &str = ".agents/knowledge/archive";
pub(crate) const RULES: &str = ".agents/rules";
pub(crate) const INSTRUCTIONS: &str = "AGENTS.md";
