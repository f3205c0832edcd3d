//! Retires notes and expired lines. Nothing is deleted.

pub(crate) mod expiry;
pub(crate) mod judge;
pub(crate) mod shelve;

use judge::{Stale, Verdict};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::text::lines::Locator;
use crate::base::text::{Span, path, phrase};
use crate::edit::SkippedNote;
use crate::edit::{Draft, Meaning, Replacement, spliced};
use crate::note::Document;
use crate::vault::Note;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Move a note to the archive; or sweep the vault for stale notes and expired lines. Links keep working.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Archive {
    /// The note to archive. Without one, the vault is swept.
    pub note: Option<String>,
    /// Carry out the sweep. Otherwise it only reports.
    #[cfg_attr(feature = "clap", arg(long))]
    pub apply: bool,
    /// Archive the named note even if it is pinned.
    #[cfg_attr(feature = "clap", arg(long, requires = "note"))]
    pub force: bool,
}

/// What `archive` did, or would do.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ArchiveDetails {
    /// How many notes were looked at.
    pub scanned: usize,
    /// The notes that go to the archive.
    pub archived: Vec<ArchivedNote>,
    /// The lines that go to the archive.
    pub expired: Vec<ExpiredLine>,
    /// The notes that stay though they are stale, or that keep an expired line.
    pub protected: Vec<SkippedNote>,
    /// How many notes are pinned.
    pub pinned: usize,
}

/// A note that goes to the archive.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ArchivedNote {
    /// Its old path.
    pub from: String,
    /// Its new path.
    pub to: String,
    /// Why it goes.
    pub reason: String,
}

/// A line whose `[expires:]` date has come.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ExpiredLine {
    /// Its note.
    pub path: String,
    /// Its number there.
    pub line: usize,
    /// Its text, with secrets redacted.
    pub text: String,
    /// The file that keeps it.
    pub to: String,
}

impl Change for Archive {
    const NAME: &'static str = "archive";
    type Details = ArchiveDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<ArchiveDetails>> {
        let (mut draft, mut details) = (Draft::new(vault), ArchiveDetails::default());
        let going = match &self.note {
            Some(name) => vec![(self.chosen(vault, name)?, "archived on request".into())],
            None => sweep(vault, &mut draft, &mut details)?,
        };
        let places = draft.shelve(&going)?;
        details.scanned = details.scanned.max(going.len());
        details.archived = going
            .into_iter()
            .zip(places)
            .map(|((from, reason), to)| ArchivedNote { from: from.into(), to, reason })
            .collect();
        let mut plan = draft.finish(match (&self.note, details.archived.first()) {
            (Some(_), Some(note)) => format!("archive `{}`", note.from),
            _ => format!(
                "archive {} and {}",
                phrase::count(details.archived.len(), "stale note"),
                phrase::count(details.expired.len(), "expired line")
            ),
        })?;
        if self.note.is_none() && !self.apply {
            plan.steps.clear();
            plan.title = format!("would {}", plan.title);
        }
        Ok(Planned::new(plan, details))
    }
}

impl Archive {
    fn chosen<'v>(&self, vault: &'v Vault, name: &str) -> Result<&'v str> {
        let note = vault.note(name)?;
        let refuse = |cause: &str| Err(ErrorKind::Refused.because(format!("`{}` is {cause}", note.path())));
        match note {
            _ if note.is_in_archive() => refuse("in the archive already"),
            _ if note.is_pinned() && !self.force => refuse("pinned; --force archives it anyway"),
            _ => Ok(note.path()),
        }
    }
}

/// Moves the expired lines, and returns the notes that are to go, with the reason.
fn sweep<'v>(
    vault: &'v Vault,
    draft: &mut Draft,
    details: &mut ArchiveDetails,
) -> Result<Vec<(&'v str, String)>> {
    let store = path::join(vault.archive_folder(), &format!("expired/Expired {}.md", vault.today()));
    let store = vault.in_existing_folders(&store);
    let (mut going, mut stored, mut sources) = (Vec::new(), String::new(), Vec::new());
    for (note, verdict) in judge::sweep(vault, None) {
        details.scanned += 1;
        match verdict {
            Verdict::LeftAlone => continue,
            Verdict::Pinned => details.pinned += 1,
            Verdict::Stale(Stale { protections, .. }) if !protections.is_empty() => {
                details.protected.push(SkippedNote::new(note.path(), protections.join("; ")));
            }
            Verdict::Stale(Stale { tier, age_days, limit_days, .. }) => {
                going.push((
                    note.path(),
                    format!("{age_days} days old, and a {tier} note is stale after {limit_days}"),
                ));
            }
            Verdict::Archived | Verdict::NeverStale(_) | Verdict::Fresh => {}
        }
        let (mut lines, mut held) = expiry::expired_blocks(note.document(), vault.today());
        if !lines.is_empty() && strands_a_link(note, &lines) {
            lines.retain(|line| !holds_an_anchor(note.document(), line));
            held = Some("a link leads to an expired line".into());
        }
        held = cut(draft, note, &mut lines).or(held);
        details.protected.extend(held.map(|reason| SkippedNote::new(note.path(), reason)));
        if lines.is_empty() {
            continue;
        }
        sources.push((note.path().to_owned(), store.clone()));
        stored += &quoted(note, &lines);
        let (locator, redacted) = (Locator::new(note.text()), note.redacted());
        details.expired.extend(lines.into_iter().map(|line| ExpiredLine {
            path: note.path().into(),
            line: locator.line(line.start),
            text: redacted.part(line).trim_end().into(),
            to: store.clone(),
        }));
    }
    if !stored.is_empty() {
        draft.keep_out_of_git(&sources)?;
        draft.append(&store, "# Expired lines\n", &stored)?;
    }
    Ok(going)
}

/// Takes `lines` out of the note. Those that cannot go are dropped from the list, and the reason is returned.
fn cut(draft: &mut Draft, note: Note<'_>, lines: &mut Vec<Span>) -> Option<String> {
    /// Trying each line alone reads the note once for each.
    const MOST_TRIED: usize = 50;
    let refusal = draft.edit(note.path(), cuts(lines)).err()?;
    let can_go = |line: &Span| {
        note.vault().prepare(note.path(), cuts(std::slice::from_ref(line)), Meaning::Lines).is_ok()
    };
    lines.truncate(MOST_TRIED);
    lines.retain(can_go);
    if draft.edit(note.path(), cuts(lines)).is_err() {
        lines.clear();
    }
    Some(refusal.to_string())
}

fn cuts(lines: &[Span]) -> Vec<Replacement> {
    lines.iter().map(|line| Replacement::new(line.clone(), "")).collect()
}

fn holds_an_anchor(document: &Document, line: &Span) -> bool {
    let body = document.body();
    body.headings
        .iter()
        .map(|heading| &heading.span)
        .chain(&body.block_ids)
        .any(|span| line.contains(&span.start))
}

/// Whether some link leads to a heading or block that would go with `lines`.
fn strands_a_link(note: Note<'_>, lines: &[Span]) -> bool {
    if !lines.iter().any(|line| holds_an_anchor(note.document(), line)) {
        return false;
    }
    let after = Document::markdown(spliced(note.text(), &cuts(lines)).unwrap_or_default());
    let links = note.backlinks().chain([note]).flat_map(Note::resolved_links);
    links.filter(|link| link.target.id() == Some(note.id())).any(|resolved| {
        let finds = |document: &Document| match resolved.link.fragment.as_deref() {
            Some(fragment) => match fragment.strip_prefix('^') {
                Some(id) => document.anchors().has_block(id),
                None => document.headings_named(fragment, resolved.link.is_url()).is_some(),
            },
            None => true,
        };
        finds(note.document()) && !finds(&after)
    })
}

/// The lines as a code block, in which their links, tags and tasks no longer count.
fn quoted(note: Note<'_>, lines: &[Span]) -> String {
    let text: String = lines
        .iter()
        .flat_map(|line| [note.document().slice(line).trim_end_matches(['\n', '\r']), "\n"])
        .collect();
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("\nFrom {}:\n\n{fence}\n{text}{fence}\n", phrase::as_code(note.path()))
}
