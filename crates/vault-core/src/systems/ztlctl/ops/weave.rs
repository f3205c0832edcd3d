//! Adds the links that the reweave ranking speaks for.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::parallel;
use crate::edit::Draft;
use crate::edit::SkippedNote;
use crate::systems::ztlctl::linking::add_links;
use crate::systems::ztlctl::ranking::{Reweave, room};

/// A link that was added automatically.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ZtlctlLink {
    /// The path of the note that got it.
    pub source: String,
    /// The path of the item that it reaches.
    pub path: String,
    /// That item's id.
    pub id: String,
    /// That item's title.
    pub title: String,
    /// The weighted sum of the signals.
    pub score: f64,
    /// `lexical`, `tags`, `graph` and `topic`, each from 0 to 1, before its weight.
    pub signals: BTreeMap<String, f64>,
}

#[derive(Debug, Default)]
pub(super) struct AddedLinks {
    pub(super) links: Vec<ZtlctlLink>,
    pub(super) skipped: Vec<SkippedNote>,
}

/// Links each note at `paths` to what scores at least `least`. All are ranked against the draft as it is now, so
/// their order does not matter.
pub(super) fn weave(draft: &mut Draft, paths: &[String], least: f64) -> AddedLinks {
    let mut woven = AddedLinks::default();
    if paths.is_empty() || !draft.vault().config().ztlctl.reweave.enabled {
        return woven;
    }
    let vault = draft.vault().clone();
    let subjects: Vec<_> = paths.iter().filter_map(|path| vault.file_at(path)).collect();
    let (reweave, all) = (Reweave::new(&vault, &subjects), vault.notes().collect::<Vec<_>>());
    let chosen = parallel::map(&subjects, |note| {
        let mut ranking = reweave.rank(*note, &all);
        ranking.cut(Some(least), Some(room(*note)));
        let links = ranking.notes.iter().map(|(target, score)| ZtlctlLink {
            source: note.path().to_owned(),
            path: target.path().to_owned(),
            id: target.stable_id().unwrap_or_default(),
            title: target.redacted().title(),
            score: *score,
            signals: ranking.signals(*target),
        });
        (ranking.notes.iter().map(|(target, _)| *target).collect::<Vec<_>>(), links.collect::<Vec<_>>())
    });
    for (note, (targets, links)) in
        subjects.iter().zip(chosen).filter(|(_, (targets, _))| !targets.is_empty())
    {
        match add_links(draft, *note, &targets) {
            Ok(_) => woven.links.extend(links),
            Err(error) => woven.skipped.push(SkippedNote::new(note.path(), error)),
        }
    }
    woven
}
