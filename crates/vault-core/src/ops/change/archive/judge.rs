//! Which notes are stale, and what protects them. The `archive` settings hold all that differs by layout.

use jiff::civil::Date;
use rustc_hash::FxHashSet;

use crate::Vault;
use crate::base::text::date::{date_in_path, days_between, parse_date};
use crate::base::text::path;
use crate::base::{parallel, yaml};
use crate::config::{NameKind, Protection, Role};
use crate::note::LinkForm;
use crate::vault::{FileId, Note, Target, Via};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// It lacks the frontmatter that the layout asks for, or that is invalid. Its lines do not expire either.
    LeftAlone,
    /// It already has the archive's tag.
    Archived,
    /// Whether stale or not.
    Pinned,
    /// Its tier, if the vault has tiers, has no limit.
    NeverStale(Option<String>),
    /// Within its tier's limit, or without a date.
    Fresh,
    Stale(Stale),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Stale {
    pub(crate) tier: String,
    pub(crate) limit_days: i64,
    pub(crate) age_days: i64,
    pub(crate) last_active: Date,
    /// The reasons to keep it all the same, in the order configured.
    pub(crate) protections: Vec<String>,
}

/// Every note that the sweep looks at, in order of path. `limit` replaces that of each tier that has one.
pub(crate) fn sweep(vault: &Vault, limit: Option<i64>) -> Vec<(Note<'_>, Verdict)> {
    sweep_among(vault, vault.notes().collect(), limit)
}

/// Like [`sweep`], of these notes, which may be excluded ones.
pub(crate) fn sweep_among<'v>(
    vault: &'v Vault,
    mut notes: Vec<Note<'v>>,
    limit: Option<i64>,
) -> Vec<(Note<'v>, Verdict)> {
    notes.retain(|note| is_swept(*note));
    let mut verdicts = parallel::map(&notes, |note| (*note, judge(*note, limit)));
    if !verdicts.iter().any(|(_, verdict)| matches!(verdict, Verdict::Stale(_))) {
        return verdicts;
    }
    for protection in &vault.config().archive.protect {
        let linked = protection.linking.then(|| linked_from(vault, protection));
        for (note, verdict) in &mut verdicts {
            if let Verdict::Stale(stale) = verdict
                && linked
                    .as_ref()
                    .map_or_else(|| fits(*note, protection), |linked| linked.contains(&note.id()))
            {
                stale.protections.push(protection.reason.clone());
            }
        }
    }
    verdicts
}

impl Vault {
    /// The folder that notes are archived to.
    pub(crate) fn archive_folder(&self) -> &str {
        self.config().folders.archive.first().map_or("archive", String::as_str)
    }
}

impl Note<'_> {
    pub(crate) fn is_in_archive(self) -> bool {
        self.role() == Role::Archive
            || self.is_archived_in_place()
            || path::below_in_any_case(self.path(), self.vault().archive_folder()).is_some()
    }

    /// The day that the sweep counts a file's age from.
    pub(crate) fn last_active(self) -> Option<Date> {
        let (vault, settings) = (self.vault(), &self.vault().config().archive);
        if settings.dates.is_empty() {
            return self.modified().map(|moment| vault.day_of(moment));
        }
        let stated = settings.dates.iter().find_map(|key| parse_date(&self.text_field(&[key])?).ok());
        let guessed = || date_in_path(self.path()).or_else(|| Some(vault.day_of(self.file_time()?)));
        stated.or_else(|| settings.guess_dates.then(guessed).flatten())
    }

    pub(crate) fn is_pinned(self) -> bool {
        let values = self.vault().config().archive.pinned.iter().filter_map(|key| self.field(&[key]));
        values
            .filter_map(|(_, value)| yaml::text_of(value))
            .any(|text| is_among(text.trim(), &["true", "yes"]))
    }
}

fn is_swept(note: Note<'_>) -> bool {
    let sweep = &note.vault().config().archive.sweep;
    let is_named = if sweep.is_empty() {
        note.has_notes_role() && !note.is_entry_point()
    } else {
        sweep.covers(note.path())
    };
    is_named && !note.is_in_archive()
}

fn judge(note: Note<'_>, limit: Option<i64>) -> Verdict {
    let config = note.vault().config();
    if (config.archive.needs_frontmatter && note.document().frontmatter().block.is_none())
        || (note.valid_properties().is_none() && !config.salvage_frontmatter)
    {
        return Verdict::LeftAlone;
    }
    if has_any_tag(note, config.archive.tag.as_slice()) || note.is_archived_in_place() {
        return Verdict::Archived;
    }
    if note.is_pinned() {
        return Verdict::Pinned;
    }
    let Some((tier, own_limit)) = note.tier_limit() else {
        let own = note.text_field(&config.fields.tier).map(|tier| tier.to_lowercase());
        return Verdict::NeverStale(
            own.filter(|tier| config.tiers.contains_key(tier)).or(config.default_tier.clone()),
        );
    };
    let limit_days = limit.unwrap_or(own_limit);
    match note.last_active().map(|day| (day, days_between(day, note.vault().today()))) {
        Some((last_active, age_days)) if age_days > limit_days => {
            Verdict::Stale(Stale { tier, limit_days, age_days, last_active, protections: Vec::new() })
        }
        _ => Verdict::Fresh,
    }
}

fn is_among(word: &str, words: &[impl AsRef<str>]) -> bool {
    words.iter().any(|other| other.as_ref().eq_ignore_ascii_case(word))
}

fn has_any_tag(note: Note<'_>, tags: &[String]) -> bool {
    note.list_field(&["tags"]).iter().any(|tag| is_among(tag.trim_start_matches('#'), tags))
}

fn fits(note: Note<'_>, protection: &Protection) -> bool {
    let Protection { paths, tags, statuses, except_statuses, days, .. } = protection;
    let status = || note.text_field(&note.vault().config().archive.status).unwrap_or_default();
    let is_recent =
        |most| note.last_active().is_some_and(|day| days_between(day, note.vault().today()) <= most);
    (paths.is_empty() || paths.covers(note.path()))
        && (tags.is_empty() || has_any_tag(note, tags))
        && (statuses.is_empty() || is_among(&status(), statuses))
        && !is_among(&status(), except_statuses)
        && days.is_none_or(is_recent)
}

/// What the notes that fit `protection` link to. A link in doubt protects every note that it could mean.
fn linked_from(vault: &Vault, protection: &Protection) -> FxHashSet<FileId> {
    let sources: Vec<_> =
        vault.visible_files().filter(|file| file.is_note() && !file.is_in_archive()).collect();
    let targets = |source: &Note<'_>| {
        let mut ids = Vec::new();
        for link in fits(*source, protection).then(|| source.resolved_links()).into_iter().flatten() {
            ids.extend(link.target.id());
            if link.link.form == LinkForm::Wiki && !matches!(link.target, Target::File(_, Via::Path)) {
                ids.extend(vault.namesakes(&link.link.path).iter().map(|file| file.id()));
                for kind in [NameKind::Alias, NameKind::Title] {
                    ids.extend(vault.notes_calling_themselves(kind, &link.link.path));
                }
            }
        }
        ids.retain(|id| *id != source.id());
        ids
    };
    parallel::map(&sources, targets).into_iter().flatten().collect()
}
