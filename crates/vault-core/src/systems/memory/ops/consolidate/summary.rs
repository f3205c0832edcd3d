//! `SUMMARY.md`: its date and its index are ours, and all else is the agent's.

use jiff::civil::Date;

use super::Run;
use crate::base::text::date::leading_day;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::lines::{lines_from, next_line};
use crate::base::text::{Span, path, phrase, trim_span};
use crate::edit::Replacement;
use crate::note::Document;
use crate::systems::memory::format::items::{Item, ItemKind, items};
use crate::systems::memory::format::{Brain, SUMMARY, TIERS};
use crate::systems::memory::ops::gap_after;
use crate::systems::memory::ops::store::{Cuts, move_out};
use crate::{ErrorKind, Result};

const STAMP: &str = "**Last consolidated:**";
const INDEX: &str = "Deep Memory Index";
/// The most notes of one tier that the index names, since every session loads it.
const MOST_LISTED: usize = 40;

const PREFACE: &str = "\
- This summary and `TODAY.md` are loaded in every session. The notes in the index below are read on demand.
- `vaultmd memory log TEXT` records what happened; `vaultmd memory remember TEXT` records what must not be lost.
- `vaultmd memory consolidate` archives the log, and lists what to promote.

";

/// In order: what a heading starts with, what follows in a new one, and a new section's text.
const SECTIONS: [(&str, &str, &str); 6] = [
    ("How this memory works", "", PREFACE),
    ("Identity", "", ""),
    ("Key Rules", " (from core/LEARNINGS.md)", ""),
    ("Preferences", " (from core/PREFERENCES.md)", ""),
    ("Active Projects", " (from episodic/)", ""),
    (INDEX, "", ""),
];

fixed_regex! {
    /// A line of the index as we write it.
    static GENERATED = r"^- \*\*[a-z]+/\*\*: (?:none|`[^`]+`(?:, `[^`]+`)*(?: and [0-9]+ more)?)\s*$";
    /// What follows [`STAMP`].
    static MOMENT = r"^ *(?:[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9:]+(?:\.[0-9]+)?(?: UTC|Z|[+-][0-9:]+)?)?|never)";
}

fn headings(document: &Document) -> impl Iterator<Item = Item> {
    items(document).into_iter().filter(|item| item.kind == ItemKind::Heading(2))
}

fn section(document: &Document, name: &str) -> Option<Item> {
    headings(document).find(|item| item.title(document).to_lowercase().contains(&name.to_lowercase()))
}

fn stamp_line(document: &Document) -> Option<Span> {
    lines_from(&document.text, 0).find(|line| document.slice(line).starts_with(STAMP))
}

/// The day that the summary says it was consolidated.
pub(super) fn stamped(brain: Brain<'_>) -> Option<Date> {
    let document = brain.note(SUMMARY)?.document();
    leading_day(document.slice(&stamp_line(document)?).strip_prefix(STAMP)?.trim_start())
}

/// The sections that have only their heading.
pub(super) fn empty_sections(brain: Brain<'_>) -> Vec<&'static str> {
    let Some(document) = brain.note(SUMMARY).map(|note| note.document()) else { return Vec::new() };
    let is_empty = |item: Item| document.slice(&item.span).trim().lines().count() == 1;
    SECTIONS
        .iter()
        .map(|(name, ..)| *name)
        .filter(|name| section(document, name).is_some_and(is_empty))
        .collect()
}

fn index(brain: Brain<'_>) -> String {
    let line = |tier: &str| {
        let folder = brain.path(tier);
        let mut names: Vec<_> =
            brain.notes_in(tier).filter_map(|note| path::below(note.path(), &folder)).collect();
        // Episodes are named by their dates, and the latest matter most.
        if tier == "episodic" {
            names.reverse();
        }
        let listed = phrase::list(names.iter().map(|name| name.replace(['`', '\n', '\r'], " ")), MOST_LISTED);
        format!("- **{tier}/**: {}\n", if names.is_empty() { "none" } else { &listed })
    };
    TIERS.map(line).concat()
}

/// The bullets of the index that list a tier or a note. Remarks among them stay.
fn listing(document: &Document) -> Vec<Span> {
    let Some(index) = section(document, INDEX) else { return Vec::new() };
    let lists = |item: &Item| {
        let title = item.title(document).to_lowercase();
        let start = title.trim_start_matches(['*', '`', '_', '[']).trim_start_matches("memory/");
        title.contains(".md") || TIERS.iter().any(|tier| start.starts_with(tier))
    };
    let bullets =
        items(document).into_iter().filter(|item| item.kind == ItemKind::Bullet && item.indent == 0);
    bullets
        .filter(|item| index.span.contains(&item.span.start) && lists(item))
        .map(|item| item.span)
        .collect()
}

/// Whether the index names the notes that there are.
pub(super) fn is_indexed(brain: Brain<'_>) -> bool {
    brain.note(SUMMARY).map(|note| note.document()).is_some_and(|document| {
        listing(document).iter().map(|span| document.slice(span).trim_end()).eq(index(brain).lines())
    })
}

impl Run<'_> {
    /// Makes the edits that `choose` gives for the summary as it now stands.
    fn edit_summary(&mut self, choose: impl FnOnce(&Document) -> Vec<Replacement>) -> Result<()> {
        let path = self.before.path(SUMMARY);
        let edits = choose(self.draft.vault().editable(&path)?);
        self.draft.edit(&path, edits)
    }

    pub(super) fn index_summary(&mut self) -> Result<()> {
        let path = self.before.path(SUMMARY);
        if !self.draft.vault().is_file(&path) {
            self.draft.create(&path, "")?;
        }
        for (number, (name, rest, body)) in SECTIONS.iter().enumerate() {
            self.edit_summary(|document| {
                let later = || SECTIONS.iter().skip(number).find_map(|(name, ..)| section(document, name));
                let next = if number == 0 { headings(document).next() } else { later() };
                let at = next.map_or(document.text.len(), |next| next.span.start);
                let lines = format!("{}## {name}{rest}\n\n{body}", gap_after(document.slice(&(0..at))));
                Vec::from_iter(
                    section(document, name).is_none().then(|| Replacement::lines(&document.text, at, &lines)),
                )
            })?;
        }
        if is_indexed(Brain::of(self.draft.vault())) {
            return Ok(());
        }
        let document = self.draft.vault().editable(&path)?;
        if section(document, INDEX).is_none() {
            let cause = "ends inside a code block or comment, which would hide the index; close that first";
            return Err(ErrorKind::InvalidNote.because(format!("`{path}` {cause}")));
        }
        let written =
            listing(document).into_iter().filter(|span| !GENERATED.is_match(document.slice(span))).collect();
        move_out(&mut self.draft, &Cuts::from([(path, written)]), "replaced by a new index")?;
        let lines = index(Brain::of(self.draft.vault()));
        self.edit_summary(|document| {
            let (text, old) = (&document.text, listing(document));
            let new = match (old.first(), section(document, INDEX)) {
                (Some(first), _) => Replacement::lines(text, first.start, &lines),
                // At the section's end, where no remark can run on from the last bullet.
                (None, index) => {
                    let end =
                        index.map_or(text.len(), |index| next_line(text, trim_span(text, index.span).end));
                    Replacement::lines(text, end, &format!("\n{lines}"))
                }
            };
            old.into_iter().map(|span| Replacement::new(span, "")).chain([new]).collect()
        })
    }

    pub(super) fn stamp_summary(&mut self) -> Result<()> {
        let now = self.before.vault.now().timestamp().strftime(" %Y-%m-%d %H:%M UTC").to_string();
        self.edit_summary(|document| {
            vec![match stamp_line(document) {
                Some(line) => {
                    let start = line.start + STAMP.len();
                    let old =
                        MOMENT.find_at(document.slice(&(start..line.end)), 0).map_or(0, |old| old.end());
                    Replacement::new(start..start + old, now)
                }
                None => {
                    Replacement::lines(&document.text, document.body_start(), &format!("{STAMP}{now}\n\n"))
                }
            }]
        })
    }
}
