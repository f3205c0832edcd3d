//! The parts of the manifest that follow from the files.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::manifest::Manifest;
use crate::Vault;
use crate::base::order::Gather;
use crate::base::text::date::days_between;
use crate::base::text::path;
use crate::systems::knowledge::format::staleness::Changes;
use crate::systems::knowledge::format::{
    ARCHIVE, FOLDER, KnowledgeConfidence, KnowledgeKind, Page, inbox, pages, project,
};

pub(super) const STALE: &str = "/health/stale_candidates";
pub(super) const CONFLICTS: &str = "/health/conflicts";

/// The file that an item of the inventory or of the stale candidates is about, from the knowledge folder.
pub(super) fn subject(item: &Value) -> Option<&str> {
    let named = item.get("path").or(item.get("file")).unwrap_or(item).as_str()?;
    Some(path::below(named, FOLDER).unwrap_or(named))
}

pub(super) fn by_confidence(pages: &[Page<'_>]) -> [usize; 3] {
    KnowledgeConfidence::ALL.map(|level| pages.iter().filter(|page| page.confidence() == level).count())
}

fn rows(vault: &Vault) -> BTreeMap<&str, Value> {
    let of_page = |page: Page<'_>| match page.note.valid_properties() {
        // Nothing is known, so what the manifest says stands.
        None => json!({"path": page.inner_path(), "type": page.kind.name()}),
        Some(_) => json!({
            "path": page.inner_path(),
            "type": page.kind.name(),
            "scope": page.note.list_field(&["scope"]),
            "confidence": page.confidence(),
            "last_verified": page.date(&["last_verified", "last_refined", "date"]).map(|day| day.to_string()),
        }),
    };
    let of_inbox = inbox::files(vault).filter(|file| file.is_note()).filter_map(|file| {
        let inner = path::below(file.path(), FOLDER)?;
        let latest = inbox::entries(file).iter().filter_map(|entry| entry.date).max().map(|day| day.to_string());
        Some((inner, json!({"path": inner, "type": "inbox", "scope": [], "confidence": "observed", "last_verified": latest})))
    });
    pages(vault).into_iter().map(|page| (page.inner_path(), of_page(page))).chain(of_inbox).gather()
}

impl Manifest {
    /// Items keep their order and their unknown keys. One goes only when its file has.
    pub(super) fn rebuild(&mut self, vault: &Vault) {
        let mut fresh = rows(vault);
        self.flag_stale(vault, &fresh);
        let mut inventory = self.list("/inventory").to_vec();
        inventory
            .retain(|item| subject(item).is_none_or(|inner| project::has(vault, &path::join(FOLDER, inner))));
        for item in &mut inventory {
            let row = subject(item).and_then(|inner| fresh.remove(inner));
            match (item, row) {
                (Value::Object(item), Some(Value::Object(row))) => item.extend(row),
                (item, Some(row)) => *item = row,
                (_, None) => {}
            }
        }
        inventory.extend(fresh.into_values());

        self.set("/health/total_files", inventory.len());
        for kind in KnowledgeKind::ALL.map(KnowledgeKind::name).into_iter().chain(["inbox"]) {
            let count = inventory.iter().filter(|item| item["type"] == kind).count();
            self.set(&format!("/health/by_type/{kind}"), count);
        }
        self.set(
            "/health/by_type/archived",
            vault.files_below(ARCHIVE).filter(|file| file.is_note()).count(),
        );
        for (level, count) in KnowledgeConfidence::ALL.into_iter().zip(by_confidence(&pages(vault))) {
            self.set(&format!("/health/by_confidence/{}", level.name()), count);
        }
        let waiting = inbox::waiting(vault);
        self.set("/health/inbox_count", waiting.len());
        let oldest = waiting.iter().filter_map(|entry| entry.date).min();
        self.set("/health/inbox_oldest_unprocessed", oldest.map(|day| day.to_string()));
        self.set("/health/days_since_evolution", self.days_since_evolution(vault));
        self.set("/inventory", inventory);
    }

    pub(super) fn days_since_evolution(&self, vault: &Vault) -> Option<i64> {
        self.day(vault, "last_evolved_at").map(|day| days_between(day, vault.today()).max(0))
    }

    /// An agent may have flagged a file too, so a flag stays until its file is verified anew or goes.
    fn flag_stale(&mut self, vault: &Vault, fresh: &BTreeMap<&str, Value>) {
        let known: BTreeMap<_, _> =
            self.list("/inventory").iter().filter_map(|item| Some((subject(item)?, item))).gather();
        let is_settled = |inner: &str| match (known.get(inner), fresh.get(inner)) {
            (Some(old), Some(new)) => new["last_verified"].as_str() > old["last_verified"].as_str(),
            (_, new) => {
                new.is_none() && path::is_markdown(inner) && !project::has(vault, &path::join(FOLDER, inner))
            }
        };
        let mut flags = self.list(STALE).to_vec();
        flags.retain(|flag| !subject(flag).is_some_and(is_settled));
        let mut stale: std::collections::BTreeSet<_> =
            Changes::of(vault).stale().iter().map(|stale| stale.page.inner_path()).gather();
        flags.iter().filter_map(subject).for_each(|inner| _ = stale.remove(inner));
        flags.extend(stale.into_iter().map(Value::from));
        self.set(STALE, flags);
    }
}
