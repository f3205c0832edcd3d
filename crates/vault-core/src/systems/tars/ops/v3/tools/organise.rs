//! `classify_file` and `detect_near_duplicates`.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::guard::{existing, workspace_path};
use crate::base::keyed::Keyed;
use crate::base::parallel;
use crate::base::text::date::year_month;
use crate::base::text::fold::fold;
use crate::base::text::{path, sha256};
use crate::systems::tars::ops::workspace::notes_in;
use crate::vault::Note;
use crate::{ErrorKind, Operation, Result, Vault};

/// What a name must contain, the folder that it then suggests, and how surely. The first to fit counts.
const CLUES: [(&[&str], &str, f64); 5] = [
    (&["-walkthrough-"], "people/{slug}", 0.85),
    (&["-meeting-", "monday-meeting", "weekly-meeting"], "events/{slug}", 0.75),
    (&["dbi", "data-hub", "data_hub"], "initiatives/DBI", 0.8),
    (&["research", "strategy", "roadmap"], "research/{month}", 0.7),
    (&["screening", "interview", "cv"], "people/{slug}", 0.7),
];

/// Propose a folder under `contexts/` for a file, by its name. Nothing is moved.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Classify {
    /// The file's path in the workspace.
    path: String,
}

impl Operation for Classify {
    const NAME: &'static str = "classify_file";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let source = existing(vault, &self.path)?.path();
        let name = path::file_name(source);
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_lowercase();
        let words: Vec<_> =
            stem.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        // Within a word, so short a clue is chance: `opencv`.
        let has = |clue: &&&str| if clue.len() > 3 { stem.contains(**clue) } else { words.contains(*clue) };
        let resume = (words.contains(&"resume") || stem.ends_with("resume")).then_some((
            "resume",
            "people/{slug}",
            0.9,
        ));
        let found = resume.or_else(|| {
            CLUES.iter().find_map(|(clues, folder, confidence)| {
                Some((*clues.iter().find(has)?, *folder, *confidence))
            })
        });
        let (rationale, folder, confidence) = match found {
            Some((clue, folder, confidence)) => (format!("the name has `{clue}`"), folder, confidence),
            None => ("no rule fits the name".to_owned(), "misc", 0.3),
        };
        let month = year_month(vault.today());
        let folder = folder.replace("{month}", &month).replace("{slug}", &words.join("-"));
        let proposed = format!("contexts/{folder}/{name}");
        Ok(json!({"source": source, "proposed": proposed, "confidence": confidence, "rationale": rationale}))
    }
}

/// Find notes with the same text, nearly the same name, or the same opening.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct NearDuplicates {
    /// Where to look; `contexts/artifacts` unless given.
    folder: Option<String>,
    /// The fewest notes that make a cluster; 2 unless given.
    min_cluster: Option<usize>,
}

type KeyOf = fn(Note<'_>) -> Option<String>;

const SIGNALS: [(&str, KeyOf); 3] = [
    ("sha256-exact", |note| Some(sha256(note.try_document().ok()?.text.as_bytes()))),
    ("filename-normalized", |note| {
        let name = fold(note.name());
        Some(name.split([' ', '_', '-']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-"))
    }),
    ("body-prefix-1000", |note| {
        let opening: String = note.body().trim().chars().take(1000).collect();
        (!opening.is_empty()).then(|| sha256(opening.as_bytes()))
    }),
];

impl Operation for NearDuplicates {
    const NAME: &'static str = "detect_near_duplicates";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let folder = workspace_path(vault, self.folder.as_deref().unwrap_or("contexts/artifacts"))?;
        if self.folder.is_some() && !folder.is_empty() && !vault.exists(&folder) {
            return Err(ErrorKind::NotFound.because(format!("no folder at `{folder}`")));
        }
        let (notes, least) = (notes_in(vault, &[&folder]), self.min_cluster.unwrap_or(2).max(2));
        let (mut clusters, mut seen) = (Vec::new(), BTreeSet::new());
        for (signal, key_of) in SIGNALS {
            let mut groups = Keyed::<_, Vec<_>>::new();
            for (note, key) in notes.iter().zip(parallel::map(&notes, |note| key_of(*note))) {
                key.into_iter().for_each(|key| groups.at(key).push(note.path()));
            }
            let fresh = groups
                .into_pairs()
                .into_iter()
                .filter(|(_, files)| files.len() >= least && seen.insert(files.clone()));
            clusters.extend(fresh.map(|(key, files)| json!({"signal": signal, "key": key, "files": files})));
        }
        Ok(json!({"folder": folder, "cluster_count": clusters.len(), "clusters": clusters}))
    }
}
