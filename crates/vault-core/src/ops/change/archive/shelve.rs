//! Puts notes in the archive.

use rustc_hash::FxHashSet;

use crate::base::text::date::year_month;
use crate::base::text::path;
use crate::edit::{Draft, PropertyEdit};
use crate::ops::change::template::filled;
use crate::{ErrorKind, Result, Vault};

/// A free path in the archive for each of `paths`. A name that is taken gets `_1`, `_2`, ….
pub(crate) fn destinations<'p>(
    vault: &Vault,
    paths: impl IntoIterator<Item = &'p str>,
) -> Result<Vec<String>> {
    let (pattern, month) = (&vault.config().archive.to, year_month(vault.today()));
    let mut taken = FxHashSet::default();
    let destination = |from: &str| {
        let below = filled(pattern, |name| match name {
            "path" => Some(from.into()),
            "name" => Some(path::file_name(from).into()),
            "category" => Some(path::parent(from).split('/').nth(1).unwrap_or_default().into()),
            "month" => Some(month.clone()),
            _ => None,
        });
        let wanted = path::resolve(vault.archive_folder(), &below)
            .filter(|to| path::is_markdown(to))
            .ok_or_else(|| {
                let remedy = "end it with `{{path}}` or `{{name}}`";
                ErrorKind::InvalidConfig
                    .because(format!("`archive.to` gives `{below}`, no note in the vault; {remedy}"))
            })?;
        Ok(vault.free_path_among(&wanted, &mut taken, |number| format!("_{number}")))
    };
    paths.into_iter().map(destination).collect()
}

impl Draft {
    /// Moves each note, given with the reason, to the archive, tags it and lists it in the index, as the
    /// settings ask. Links follow. Returns the new paths.
    pub(crate) fn shelve(&mut self, notes: &[(&str, String)]) -> Result<Vec<String>> {
        let settings = self.vault().config().archive.clone();
        if settings.in_place {
            let (before, paths) =
                (self.vault().clone(), Vec::from_iter(notes.iter().map(|(path, _)| (*path).to_owned())));
            paths
                .iter()
                .try_for_each(|path| self.edit_property(path, "archived", &PropertyEdit::Set(true.into())))?;
            crate::systems::keep_life_cycles(self, &before, &paths, true)?;
            return Ok(paths);
        }
        let places = destinations(self.vault(), notes.iter().map(|(from, _)| *from))?;
        if let Some(tag) = settings.tag {
            let tagging = PropertyEdit::AddItems(vec![tag.into()]);
            notes.iter().try_for_each(|(from, _)| self.edit_property(from, "tags", &tagging))?;
        }
        let moves: Vec<_> = notes.iter().map(|(from, _)| (*from).to_owned()).zip(places.clone()).collect();
        self.keep_out_of_git(&moves)?;
        self.relocate(&moves)?;
        if let Some(index) = settings.index.filter(|_| !notes.is_empty()) {
            let today = self.vault().today();
            let line = |((from, reason), to): (&(&str, String), &String)| {
                format!("- file: {to} | original: {from} | date: {today} | reason: {reason}\n")
            };
            self.append(
                &self.vault().in_existing_folders(&index),
                "# Archive index\n\n",
                &notes.iter().zip(&places).map(line).collect::<String>(),
            )?;
        }
        Ok(places)
    }
}
