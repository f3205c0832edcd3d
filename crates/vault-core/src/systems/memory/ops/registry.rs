//! Gives keys, and writes the registry.

use std::collections::BTreeSet;

use super::gap_after;
use super::store::append_verbatim;
use crate::base::order::Gather;
use crate::base::text::lines::{line_break, lines_from};
use crate::base::text::{Span, slice};
use crate::edit::{Draft, Replacement};
use crate::note::{Line, LineKind, line};
use crate::systems::memory::format::keys::{spelled_out, tags};
use crate::systems::memory::format::registry::{COLUMNS, Column, Header, Registry, Status};
use crate::systems::memory::format::{Brain, Key, Ledger, REGISTRY, REGISTRY_ARCHIVE, TODAY};
use crate::{ErrorKind, Result};

const TABLE: &str = "\
| Key | Status | Created | Obsoleted | Description |
|-----|--------|---------|-----------|-------------|
";
/// Starts the line that tells where the removed rows went.
const STUB: &str = "> 📦 ";

/// The keys that are yet to be given.
pub(super) struct Keys {
    last: u64,
    /// Keys that an entry has, though the registry may not know them.
    used: BTreeSet<Key>,
}

impl Keys {
    pub(super) fn after(ledger: &Ledger<'_>) -> Self {
        let brain = ledger.brain;
        let registered =
            [REGISTRY, REGISTRY_ARCHIVE].into_iter().flat_map(|name| spelled_out(brain.text(name)));
        let today = brain.text(TODAY);
        let bullets = line::lines(today, 0..today.len())
            .filter(|line| line.kind == LineKind::Item && line.indent() == 0);
        let leading =
            |line: Line| tags(slice(today, &line.text)).next().filter(|tag| tag.span.start == 0)?.key;
        let last = registered.chain(bullets.filter_map(leading)).max().map_or(0, |key| key.0);
        let kept = brain.content().flat_map(|note| brain.tagged(note)).filter_map(|found| found.owner());
        Self { last, used: kept.chain(ledger.origins().map(|(key, _)| key)).collect() }
    }

    pub(super) fn go_past(&mut self, key: Key) {
        self.last = self.last.max(key.0);
    }

    pub(super) fn take(&mut self) -> Result<Key> {
        loop {
            self.last = self.last.checked_add(1).ok_or_else(|| {
                ErrorKind::LimitExceeded
                    .because(format!("no key comes after {}; correct that one", Key(self.last)))
            })?;
            if !self.used.contains(&Key(self.last)) {
                return Ok(Key(self.last));
            }
        }
    }
}

/// Adds an active row for each key and its description, in as many columns as the table has.
pub(super) fn register(draft: &mut Draft, keys: &[(Key, String)]) -> Result<()> {
    if keys.is_empty() {
        return Ok(());
    }
    let brain = Brain::of(draft.vault());
    let (path, text, today) = (brain.path(REGISTRY), brain.text(REGISTRY), brain.today());
    let (header, registry) = (Header::of(text), Registry::of(brain));
    let columns = header.as_ref().map_or(&COLUMNS[..], |header| &header.columns);
    let mut lines = String::new();
    for (key, description) in keys {
        for column in columns {
            let cell = match column {
                Column::Key => key.to_string(),
                Column::Status => "ACTIVE".into(),
                Column::Created => today.to_string(),
                Column::Description => description.replace('|', r"\|"),
                Column::Obsoleted | Column::Other => "—".into(),
            };
            lines += &format!("| {cell} ");
        }
        lines += "|\n";
    }
    let rows = registry.rows.iter().filter(|row| row.file == REGISTRY).map(|row| row.line.start);
    let last = header.iter().map(|header| header.line.start).chain(rows).max();
    let Some(last) = last else {
        return draft.append(&path, "# MEM Registry\n\n", &[gap_after(text), TABLE, &lines].concat());
    };
    let below = line::lines(text, last..text.len()).find(|line| line.kind != LineKind::Row);
    let addition = Replacement::lines(text, below.map_or(text.len(), |line| line.span.start), &lines);
    draft.edit(&path, vec![addition])
}

/// Gives `keys` a status. Becoming obsolete is dated, unless words stand where the date would go.
pub(super) fn set_status(draft: &mut Draft, keys: &BTreeSet<Key>, status: Status) -> Result<()> {
    let brain = Brain::of(draft.vault());
    let (registry, today) = (Registry::of(brain), brain.today());
    let mut edited = Vec::new();
    for file in [REGISTRY, REGISTRY_ARCHIVE] {
        let mut edits = Vec::new();
        let rows = registry.rows.iter().filter(|row| row.file == file && keys.contains(&row.key));
        for row in rows.filter(|row| row.status != status) {
            // A word of the agent's own is written in capitals. Other words there are no status, and must not be lost.
            let is_status = |word: &Span| {
                let word = slice(brain.text(file), word);
                row.status != Status::Other || !word.contains(char::is_lowercase)
            };
            let old = row.status_word.clone().filter(is_status).ok_or_else(|| {
                let cause = format!("the row of {} in `{}` has no status", row.key, brain.path(file));
                ErrorKind::InvalidNote.because(format!("{cause}; give it ACTIVE in a column named Status"))
            })?;
            edits.push(Replacement::new(old, if status == Status::Removed { "REMOVED" } else { "OBSOLETE" }));
            let is_free = |cell: &Span| !slice(brain.text(file), cell).contains(char::is_alphabetic);
            let cell = row.obsoleted_cell.clone().filter(|cell| status == Status::Obsolete && is_free(cell));
            edits.extend(cell.map(|cell| Replacement::new(cell, today.to_string())));
        }
        edited.push((brain.path(file), edits));
    }
    for (path, edits) in edited.into_iter().filter(|(_, edits)| !edits.is_empty()) {
        draft.edit(&path, edits)?;
    }
    Ok(())
}

/// Moves the removed rows to the registry's archive, if the registry has outgrown its limit.
pub(super) fn slim(draft: &mut Draft) -> Result<()> {
    let vault = draft.vault().clone();
    let brain = Brain::of(&vault);
    let is_large = |note: crate::Note<'_>| note.measures().iter().any(|measure| measure.excess().is_some());
    let registry = Registry::of(brain);
    let removed: Vec<_> = registry.rows.iter().filter(|row| row.status == Status::Removed).collect();
    let going: Vec<_> =
        removed.iter().filter(|row| row.file == REGISTRY).map(|row| row.line.clone()).collect();
    let Some(first) = going.first().filter(|_| brain.note(REGISTRY).is_some_and(is_large)) else {
        return Ok(());
    };

    let (text, archive) = (brain.text(REGISTRY), brain.path(REGISTRY_ARCHIVE));
    let header = Header::of(text);
    if !vault.is_file(&archive) {
        let own = header.as_ref().filter(|header| header.columns != COLUMNS);
        let table = own.map_or(TABLE.into(), |header| {
            format!("{}\n{}|\n", slice(text, &header.line), "|---".repeat(header.columns.len()))
        });
        draft.create(&archive, format!("# MEM Registry Archive\n\n{table}"))?;
    }
    append_verbatim(draft, &archive, &going.iter().map(|line| slice(text, line)).collect::<String>())?;

    let keys: BTreeSet<_> = removed.iter().map(|row| row.key).gather();
    let stub = format!(
        "{STUB}{} REMOVED in [{REGISTRY_ARCHIVE}]({REGISTRY_ARCHIVE}). Keys: {}",
        keys.len(),
        keys.iter().map(Key::to_string).collect::<Vec<_>>().join(", ")
    );
    let is_stub = |line: &str| line.starts_with(STUB) && line.contains(" REMOVED ");
    let stub = match lines_from(text, 0).find(|line| is_stub(slice(text, line))) {
        Some(line) => Replacement::new(line, stub),
        None => {
            let at = header.map_or(first.start, |header| header.line.start);
            Replacement::insert(at, stub + &line_break(text).repeat(2))
        }
    };
    let cuts = going.iter().map(|line| Replacement::new(line.clone(), ""));
    draft.edit(&brain.path(REGISTRY), cuts.chain([stub]).collect())
}
