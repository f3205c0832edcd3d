//! The files in `ops/` that several commands read.

use serde_json::Value;

use crate::Vault;
use crate::base::keyed::Keyed;
use crate::base::order::Order;
use crate::base::text::path;
use crate::base::yaml;
use crate::ops::health::signals::open_items;
use crate::vault::Note;

pub(super) fn has_pipeline(vault: &Vault) -> bool {
    !vault.config().health.queues.is_empty()
}

/// The path of `name` in the folder, wherever the vault keeps it.
pub(super) fn path_of(vault: &Vault, name: &str) -> String {
    let own = vault.config().folders.operations.first().filter(|_| has_pipeline(vault));
    path::join(own.map_or("ops", String::as_str), name)
}

/// A YAML file's value; null if it is absent or invalid.
pub(super) fn data(vault: &Vault, name: &str) -> Value {
    let Ok(document) = vault.editable(&path_of(vault, name)) else { return Value::Null };
    yaml::parse_settings(&document.text, vault.config().reading().options().yaml).unwrap_or_default()
}

/// The open items of a backlog such as `observations`; `None` if the layout has no such backlog.
pub(super) fn backlog<'v>(vault: &'v Vault, name: &str) -> Option<Vec<Note<'v>>> {
    Some(open_items(vault, &vault.config().health.backlogs.get(name)?.folder))
}

/// What the agent has written down about how to work.
pub(super) fn methodology(vault: &Vault) -> Vec<Note<'_>> {
    let files = vault.paths_below(&path_of(vault, "methodology")).filter_map(|path| vault.file_at(path));
    files.filter(|file| file.is_note() && file.is_claim() && file.name() != "methodology").collect()
}

/// `notes` by their `category`, the largest group first.
pub(super) fn by_category<'v>(notes: &[Note<'v>]) -> Vec<(Option<String>, Vec<Note<'v>>)> {
    let mut groups = Keyed::<_, Vec<_>>::new();
    for note in notes {
        let category = note.text_field(&["category"]).map(|category| note.redacted().redact(&category));
        groups.at(category.map(|text| text.to_lowercase().replace([' ', '_'], "-"))).push(*note);
    }
    let mut groups = groups.into_pairs();
    groups.order_by_key(|(category, notes)| (category.is_none(), std::cmp::Reverse(notes.len())));
    groups
}

/// The vault's own word for a step or phase: `connect` for `reflect`.
pub(super) fn own_word<'w>(vault: &'w Vault, step: &'w str) -> &'w str {
    let command = vault.config().vocabulary.commands.get(step);
    command.and_then(|command| command.rsplit(['/', ':']).next()).unwrap_or(step)
}
