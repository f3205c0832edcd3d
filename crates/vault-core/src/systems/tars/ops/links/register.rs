//! Enters a new entity's other names in the alias registry.

use rustc_hash::FxHashSet;

use super::{comparable, kind_by_folder, link_target, normalised};
use crate::Result;
use crate::edit::Draft;
use crate::systems::tars::ops::v3::aliases::{self, REGISTRY};
use crate::systems::tars::ops::v3::extensions::ownership::Owners;

/// Adds a row for `name` and each alias of the note at `file`, and returns their names. A name that has a row for
/// another note gets a second, so that it is asked about and not guessed.
pub(crate) fn register(draft: &mut Draft, file: &str, name: Option<&str>) -> Result<Vec<String>> {
    let vault = draft.vault();
    let kind = match kind_by_folder(file) {
        None | Some("decision") => return Ok(Vec::new()),
        Some("person") => "ambiguous",
        Some("org-context") => "team",
        Some(_) => "product",
    };
    let registry = vault.file_at(REGISTRY).filter(|registry| Owners::of(vault).check_note(*registry).is_ok());
    let (Some(note), Some(_)) = (vault.file_at(file), registry) else { return Ok(Vec::new()) };
    let Some(target) = link_target(note) else { return Ok(Vec::new()) };
    let leads_here = |other: &String| comparable(other) == comparable(&target);
    let mut rows = aliases::registry(vault);
    rows.retain(|row| leads_here(&row.target) || row.overrides.iter().any(|(_, other)| leads_here(other)));
    let mut seen: FxHashSet<_> =
        rows.iter().map(|row| row.name.as_str()).chain([note.name()]).map(comparable).collect();
    let mut names: Vec<_> =
        name.map(String::from).into_iter().chain(note.aliases()).map(|it| normalised(&it)).collect();
    // In a cell these would be markup, and the note's own aliases still answer for such a name.
    let is_plain = |name: &str| !name.is_empty() && !name.contains(|c| r"|[]#^<`\%$".contains(c));
    names.retain(|name| is_plain(name) && seen.insert(comparable(name)));
    aliases::add_rows(draft, kind, &names, &target).map(|()| names)
}
