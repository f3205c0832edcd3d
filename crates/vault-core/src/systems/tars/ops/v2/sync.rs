//! `sync` of version 2: what is due, and whom the journal mentions that memory lacks.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::index::Index;
use super::{Stamped, names};
use crate::Vault;
use crate::base::text::fold::fold;
use crate::base::text::path;
use crate::note::wikilink::covered;
use crate::systems::tars::ops::schedule;
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::wikilinks;

#[derive(Debug, Serialize)]
pub(crate) struct Agenda {
    schedule: Schedule,
    memory_gaps: Gaps,
}

#[derive(Debug, Serialize)]
struct Schedule {
    recurring_due: Vec<Due>,
    onetime_due: Vec<Due>,
    total_due: usize,
}

#[derive(Debug, Serialize)]
struct Due {
    r#type: String,
    description: String,
    due_date: String,
}

#[derive(Debug, Serialize)]
struct Gaps {
    unknown_people: Vec<Gap>,
    unknown_initiatives: Vec<Gap>,
    total_gaps: usize,
}

#[derive(Debug, Serialize)]
struct Gap {
    name: String,
    source: &'static str,
}

pub(crate) fn run(vault: &Vault, workspace: &str) -> TarsOutput {
    let due = due_items(vault);
    let total_due = due.len();
    let (recurring_due, onetime_due) = due.into_iter().partition(|item| item.r#type == "recurring");
    let agenda =
        Agenda { schedule: Schedule { recurring_due, onetime_due, total_due }, memory_gaps: gaps(vault) };
    Report::V2Sync(Stamped::new(vault, workspace, agenda)).output()
}

fn due_items(vault: &Vault) -> Vec<Due> {
    let due = schedule::items(vault).into_iter().filter(|item| item.due <= vault.today());
    let describe = |item: schedule::Item| Due {
        r#type: if item.is_recurring { "recurring" } else { "once" }.into(),
        description: item.description,
        due_date: item.due.to_string(),
    };
    due.map(describe).collect()
}

/// Every name, folded, of the people and initiatives that the indexes list.
fn known_names(vault: &Vault) -> FxHashSet<String> {
    let mut known = Vec::new();
    for folder in ["memory/people", "memory/initiatives"] {
        let Index { names, files } = Index::of(vault, folder);
        known.extend(names);
        for note in files.iter().filter_map(|file| vault.file_at(&path::join(folder, file))) {
            known.extend(note.aliases().into_iter().chain([note.title(), note.name().to_owned()]));
        }
    }
    known.iter().map(|name| fold(name).into_owned()).collect()
}

fn gaps(vault: &Vault) -> Gaps {
    let known = known_names(vault);
    let is_known = |name: &str| known.contains(&*fold(name)) || known.contains(&*fold(path::stem(name)));
    // By folded name, so that each is listed once.
    let (mut people, mut initiatives) = (BTreeMap::new(), BTreeMap::new());
    for note in names::recent_journals(vault) {
        let mut known_links = Vec::new();
        for link in wikilinks(note.document()) {
            let target = &*link.path;
            if is_known(target) {
                known_links.push(link.span.clone());
            } else if !link.embed || vault.resolve(note.path(), link).id().is_none() {
                let is_person = names::capitalised(target).next().is_some_and(|name| name.start() == 0);
                if is_person { &mut people } else { &mut initiatives }.entry(fold(target)).or_insert(target);
            }
        }
        let mentioned = names::capitalised(note.text()).filter(|name| !covered(&known_links, name.start()));
        for name in mentioned.map(|name| name.as_str()).filter(|name| !is_known(name)) {
            people.entry(fold(name)).or_insert(name);
        }
    }
    let [unknown_people, unknown_initiatives] = [people, initiatives].map(|names| {
        let mut names: Vec<_> = names.into_values().collect();
        names.sort_unstable();
        names.into_iter().map(|name| Gap { name: name.to_owned(), source: "journal" }).collect::<Vec<_>>()
    });
    Gaps { total_gaps: unknown_people.len() + unknown_initiatives.len(), unknown_people, unknown_initiatives }
}
