//! An agent's memory: a working log, keys for what must not be lost, and the consolidation that tends both.

mod consolidate;
mod log;
mod mistakes;
mod obsolete;
mod promote;
mod registry;
mod store;
#[cfg(test)]
mod tests;

use super::format::{Brain, Key, REGISTRY, REGISTRY_ARCHIVE, TODAY};
use crate::base::text::lines::lines_from;
use crate::base::text::slice;
use crate::config::layout::PLAIN;
use crate::edit::compose;
use crate::ops::catalogue::Entry;
use crate::ops::operation::constructors;
use crate::{Error, ErrorKind, Result, Vault};

const LAYOUTS: &[&str] = &["memory-brain"];

pub use consolidate::api::*;
pub use log::{MemoryLog, MemoryRemember, MemoryRememberDetails};
pub use obsolete::MemoryObsolete;
pub use promote::{MemoryPromote, MemoryPromoteAction, MemoryPromoteDetails};

constructors! {
    MemoryConsolidate(),
    MemoryLog(text),
    MemoryObsolete(key),
    MemoryPromote(key, to),
    MemoryRemember(text),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![
        Entry::change::<MemoryLog>().additive(),
        Entry::change::<MemoryRemember>().additive(),
        Entry::change::<MemoryConsolidate>(),
        Entry::change::<MemoryPromote>(),
        Entry::change::<MemoryObsolete>(),
    ]
}

/// The vault as a memory that may be written to.
fn writable(vault: &Vault) -> Result<Brain<'_>> {
    let brain = Brain::of(vault);
    let folder = &brain.settings.folder;
    if !(LAYOUTS.contains(&vault.layout()) || (vault.layout() == PLAIN && vault.exists(folder))) {
        return Err(ErrorKind::Refused.because(format!(
            "this {} vault is no memory brain; name one with --vault, or start one here with --layout memory-brain",
            vault.layout()
        )));
    }
    // Taking one of these for empty could give a key twice.
    for path in [TODAY, REGISTRY, REGISTRY_ARCHIVE].map(|name| brain.path(name)) {
        vault.is_file(&path).then(|| vault.editable(&path)).transpose()?;
    }
    Ok(brain)
}

fn unknown(key: Key) -> Error {
    ErrorKind::NotFound.because(format!("{key} is in neither the registry nor a log"))
}

/// A list item. Later lines are indented, so that none can pass for a header or another entry.
fn bullet(lead: &str, text: &str) -> Result<String> {
    let text = text.trim();
    if text.is_empty() {
        return Err(ErrorKind::InvalidArgument.because("the text is empty"));
    }
    if text.contains(|c: char| c.is_control() && !"\t\n\r".contains(c)) {
        return Err(ErrorKind::InvalidArgument.because("the text holds a control character"));
    }
    Ok(compose::bullet(&[lead, text].concat()))
}

/// The blank line that sets a new block apart from the end of `text`, unless it is there.
fn gap_after(text: &str) -> &'static str {
    let last = lines_from(text, 0).last();
    if last.is_none_or(|line| slice(text, &line).trim().is_empty()) { "" } else { "\n" }
}
