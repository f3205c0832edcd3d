//! `health-check` of version 3.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

use super::flags::{self, Flagged};
use super::kinds::{Kinds, SCHEMAS};
use super::prefixes::{foreign_keys, user_notes};
use crate::Vault;
use crate::base::{parallel, yaml};
use crate::note::{Link, Place};
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::properties::{flaw, has_frontmatter};
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::{
    age, broken_links, notes_in, notes_outside, once_each, plain_notes_in, settings, timestamp,
};
use crate::vault::Note;

const LINKS_SHOWN: usize = 50;
const OTHERS_SHOWN: usize = 30;

#[derive(Debug, Serialize)]
pub(crate) struct Health {
    timestamp: String,
    summary: Summary,
    broken_links: Vec<BrokenLink>,
    broken_links_total: usize,
    missing_frontmatter: Vec<Missing>,
    missing_frontmatter_total: usize,
    invalid_frontmatter: Vec<Invalid>,
    stale_content: Vec<Stale>,
    stale_content_total: usize,
    duplicate_aliases: Vec<SharedAlias>,
    flagged_content: Flagged,
    frontmatter_pollution: Pollution,
}

#[derive(Debug, Serialize)]
struct Summary {
    critical: usize,
    warnings: usize,
    total: usize,
}

#[derive(Debug, Serialize)]
struct BrokenLink {
    source: String,
    target: String,
}

#[derive(Debug, Serialize)]
struct Missing {
    file: String,
    schema: String,
    missing_property: String,
}

#[derive(Debug, Serialize)]
struct Invalid {
    file: String,
    error: String,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
enum Stale {
    Old { file: String, staleness: String, threshold_days: i64, age_days: i64, last_modified: String },
    Undated { file: String, reason: &'static str, staleness: String },
    Misdated { file: String, reason: &'static str },
}

#[derive(Debug, Serialize)]
struct SharedAlias {
    alias: String,
    notes: Vec<String>,
}

#[derive(Debug, Serialize)]
struct Pollution {
    count: usize,
    offenders: Vec<Offender>,
    fix_command: &'static str,
}

#[derive(Debug, Serialize)]
struct Offender {
    path: String,
    bad_keys: Vec<String>,
    tags: Value,
}

/// All that `check` finds in `notes`, in their order.
fn gather<'v, I: IntoIterator + Send>(
    notes: &[Note<'v>],
    check: impl Fn(Note<'v>) -> I + Sync,
) -> Vec<I::Item> {
    parallel::map(notes, |note| check(*note)).into_iter().flatten().collect()
}

fn first<T>(most: usize, mut list: Vec<T>) -> (Vec<T>, usize) {
    let total = list.len();
    list.truncate(most);
    (list, total)
}

pub(crate) fn run(vault: &Vault) -> TarsOutput {
    // This comes first, since it reads every note on all cores.
    let duplicate_aliases: Vec<_> = shared_aliases(&notes_outside(vault, &[""; 0]))
        .into_iter()
        .map(|(alias, notes)| SharedAlias {
            alias,
            notes: notes.iter().map(|note| note.name().to_owned()).collect(),
        })
        .collect();
    let linking = notes_in(vault, &["memory", "journal", "contexts", "_system/backlog", "tasks"]);
    let (broken_links, broken_links_total) = first(LINKS_SHOWN, gather(&linking, dead_links));
    let mut warnings = Vec::from_iter(settings(vault, SCHEMAS).err().map(|error| error.to_string()));
    let kinds = Kinds::new(vault);
    let typed = plain_notes_in(vault, &["memory", "journal", "_system/backlog", "tasks"]);
    let (missing_frontmatter, missing_frontmatter_total) =
        first(OTHERS_SHOWN, gather(&typed, |note| missing(note, &kinds)));
    let (stale_content, stale_content_total) =
        first(OTHERS_SHOWN, gather(&plain_notes_in(vault, &["memory"]), stale));
    let kept = plain_notes_in(vault, &["memory", "journal", "contexts", "inbox", "_system/backlog", "tasks"]);
    let invalid_frontmatter =
        gather(&kept, |note| Some(Invalid { error: flaw(note)?, file: note.path().to_owned() }));
    let flagged_content = flags::find(vault, &mut warnings);
    let offenders = gather(&user_notes(vault), offender);

    let critical = broken_links_total + missing_frontmatter_total + invalid_frontmatter.len();
    let lesser =
        stale_content_total + duplicate_aliases.len() + flagged_content.stale_flags + offenders.len();
    let fix_command = "vaultmd tars health-check --vault WORKSPACE --fix-prefixes --apply";
    let health = Health {
        timestamp: timestamp(vault),
        summary: Summary { critical, warnings: lesser, total: critical + lesser },
        broken_links,
        broken_links_total,
        missing_frontmatter,
        missing_frontmatter_total,
        invalid_frontmatter,
        stale_content,
        stale_content_total,
        duplicate_aliases,
        flagged_content,
        frontmatter_pollution: Pollution { count: offenders.len(), offenders, fix_command },
    };
    Report::V3Health(health).output().failing_if(critical > 0).warning_of(warnings)
}

fn dead_links(note: Note<'_>) -> Vec<BrokenLink> {
    let is_in_text_property = |link: &Link| {
        let texts = note.properties().values().flat_map(yaml::items).filter_map(Value::as_str);
        texts.into_iter().any(|text| text.contains("[[") && text.contains(&*link.path))
    };
    let links =
        broken_links(note).into_iter().filter(|link| link.place == Place::Body || is_in_text_property(link));
    once_each(links)
        .iter()
        .map(|link| BrokenLink { source: note.path().to_owned(), target: link.path.to_string() })
        .collect()
}

fn missing(note: Note<'_>, kinds: &Kinds<'_>) -> Vec<Missing> {
    let Some(kind) = kinds.of(note) else { return Vec::new() };
    let missing = |key: &str| Missing {
        file: note.path().to_owned(),
        schema: kind.name.to_owned(),
        missing_property: key.to_owned(),
    };
    kind.missing(note).into_iter().map(missing).collect()
}

fn stale(note: Note<'_>) -> Option<Stale> {
    let (staleness, threshold_days) = note.tier_limit().filter(|_| has_frontmatter(note))?;
    let file = note.path().to_owned();
    if properties::value(note, "tars-modified").is_none() {
        return Some(Stale::Undated { file, reason: "`tars-modified` is missing", staleness });
    }
    let Some(day) = properties::day(note, "tars-modified") else {
        return Some(Stale::Misdated { file, reason: "`tars-modified` is not a date (YYYY-MM-DD)" });
    };
    let age_days = age(note.vault(), day);
    (age_days > threshold_days).then(|| Stale::Old {
        file,
        staleness,
        threshold_days,
        age_days,
        last_modified: day.to_string(),
    })
}

/// Each alias, in lower case, that several of `notes` declare.
pub(crate) fn shared_aliases<'v>(notes: &[Note<'v>]) -> BTreeMap<String, Vec<Note<'v>>> {
    let mut shared = BTreeMap::<_, Vec<Note<'v>>>::new();
    for (note, aliases) in notes.iter().zip(parallel::map(notes, |note| note.aliases())) {
        for alias in aliases {
            let holders = shared.entry(alias.to_lowercase()).or_default();
            holders.extend(holders.last().is_none_or(|last| last.id() != note.id()).then_some(*note));
        }
    }
    shared.retain(|_, holders| holders.len() > 1);
    shared
}

fn offender(note: Note<'_>) -> Option<Offender> {
    let bad_keys: Vec<_> = foreign_keys(note).map(str::to_owned).collect();
    let tags = || properties::value(note, "tags").cloned().unwrap_or(Value::Array(Vec::new()));
    (!bad_keys.is_empty()).then(|| Offender { path: note.path().to_owned(), bad_keys, tags: tags() })
}
