//! The `tars_inbox`, `tars_claim` and `tars_finish` operations. An item's folder is its state.

use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::text::{path, phrase};
use crate::edit::{Draft, PropertyEdit};
use crate::systems::tars::ops::v3::extensions::ownership::finish_unowned;
use crate::systems::tars::ops::workspace::{LAYOUTS, is_v2};
use crate::vault::Note;
use crate::{Change, ErrorKind, Operation, Planned, Result, Vault};

const PENDING: &str = "inbox/pending";
const PROCESSING: &str = "inbox/processing";
const FAILED: &str = "inbox/failed";
/// How much of an item tells what it is.
const LINES_READ: usize = 50;
const SEGMENT_WORDS: usize = 15_000;

/// List the inbox items that wait, with a guess at what each is.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TarsInbox {}

/// The inbox.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsInboxReport {
    /// In `inbox/pending/`.
    pub pending: Vec<TarsInboxItem>,
    /// In `inbox/processing/`: claimed, and not finished.
    pub processing: Vec<TarsInboxItem>,
}

/// One file in the inbox.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsInboxItem {
    /// Its path.
    pub path: String,
    /// What its first 50 lines look like.
    pub kind: TarsInboxKind,
    /// Its size.
    pub bytes: u64,
    /// In how many parts to read it, so that none has more than 15,000 words.
    pub segments: usize,
}

/// What an inbox item looks like.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TarsInboxKind {
    /// Speakers take turns, or lines start with times.
    Transcript,
    /// It has a sender, and a subject or recipient.
    Email,
    /// It names a source or author, or is long prose.
    Article,
    /// Any other text.
    Notes,
    /// Empty, or not text.
    Unknown,
}

/// Move inbox items from `pending/` to `processing/`, all or none, so that no other session takes them too.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsClaim {
    /// File names or paths. Left out, every pending item whose kind is known.
    pub items: Vec<String>,
}

/// Move a claimed inbox item to `processed/` (`completed/` in version 2), or to `failed/` with the cause.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsFinish {
    /// Its file name or path.
    pub item: String,
    /// Why it failed. Each becomes a line of `NAME.error` beside it.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long = "error", value_name = "TEXT"))]
    pub errors: Vec<String>,
}

/// Where inbox items went.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsInboxMoves {
    /// Each move.
    pub moved: Vec<TarsInboxMove>,
}

/// One inbox item's move.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsInboxMove {
    /// Its old path.
    pub from: String,
    /// Its new path. A name that was taken has gained `_1`, `_2`, ….
    pub to: String,
}

fn items(vault: &Vault, folder: &str) -> Vec<TarsInboxItem> {
    let files = vault.paths_below(folder).filter_map(|path| vault.file_at(path));
    let item = |file: Note<'_>| TarsInboxItem {
        path: file.path().to_owned(),
        kind: kind_of(file.text()),
        bytes: vault
            .source()
            .and_then(|source| source.stamp(file.path()))
            .map_or(file.text().len() as u64, |stamp| stamp.size),
        segments: file.text().split_whitespace().count().div_ceil(SEGMENT_WORDS).max(1),
    };
    files.filter(|file| !file.name().starts_with('_')).map(item).collect()
}

fn kind_of(text: &str) -> TarsInboxKind {
    let lines: Vec<_> =
        text.lines().take(LINES_READ).map(|line| line.trim().trim_start_matches(['*', '['])).collect();
    let labels: Vec<_> =
        lines.iter().filter_map(|line| line.split_once(':')).map(|(label, _)| label.to_lowercase()).collect();
    let has = |names: &[&str]| labels.iter().any(|label| names.contains(&label.as_str()));
    let is_time =
        |label: &&String| (1..=2).contains(&label.len()) && label.bytes().all(|byte| byte.is_ascii_digit());
    let is_speaker = |label: &&String| {
        label.len() < 40
            && label.starts_with(char::is_alphabetic)
            && !label.ends_with("http")
            && !label.ends_with("https")
    };
    let returns = |label: &&String| labels.iter().filter(|other| other == label).count() > 1;
    let speakers: FxHashSet<_> = labels.iter().filter(is_speaker).filter(returns).collect();
    if text.trim().is_empty() || text.starts_with("%PDF-") {
        TarsInboxKind::Unknown
    } else if has(&["from"]) && has(&["subject", "to"]) {
        TarsInboxKind::Email
    } else if text.starts_with("WEBVTT") || labels.iter().filter(is_time).count() > 2 || speakers.len() > 1 {
        TarsInboxKind::Transcript
    } else if has(&["source", "url", "author"]) || lines.iter().filter(|line| line.len() > 300).count() > 2 {
        TarsInboxKind::Article
    } else {
        TarsInboxKind::Notes
    }
}

/// The path of `item` in `folder`.
fn locate(vault: &Vault, folder: &str, item: &str) -> Result<String> {
    let name = path::below(item, folder).unwrap_or(item);
    let found =
        path::resolve(folder, name).filter(|file| path::below(file, folder).is_some() && vault.is_file(file));
    found.ok_or_else(|| {
        let remedy = if folder == PENDING { "another session may have claimed it" } else { "claim it first" };
        ErrorKind::NotFound.because(format!("`{folder}/` has no `{name}`; {remedy}"))
    })
}

/// Moves `files` from one of the inbox's folders to another.
fn shift(draft: &mut Draft, files: Vec<String>, from: &str, to: &str) -> Result<TarsInboxMoves> {
    let (vault, mut taken) = (draft.vault(), FxHashSet::default());
    let place = |file: String| {
        let wanted = path::join(to, path::below(&file, from).unwrap_or(&file));
        (file, vault.free_path_among(&wanted, &mut taken, |number| format!("_{number}")))
    };
    let moves: Vec<_> = files.into_iter().map(place).collect();
    draft.relocate(&moves)?;
    Ok(TarsInboxMoves { moved: moves.into_iter().map(|(from, to)| TarsInboxMove { from, to }).collect() })
}

impl Operation for TarsInbox {
    const NAME: &'static str = "tars_inbox";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = TarsInboxReport;

    fn run(&self, vault: &Vault) -> Result<TarsInboxReport> {
        Ok(TarsInboxReport { pending: items(vault, PENDING), processing: items(vault, PROCESSING) })
    }
}

impl Change for TarsClaim {
    const NAME: &'static str = "tars_claim";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = TarsInboxMoves;

    fn plan(&self, vault: &Vault) -> Result<Planned<TarsInboxMoves>> {
        let mut files =
            self.items.iter().map(|item| locate(vault, PENDING, item)).collect::<Result<Vec<_>>>()?;
        if self.items.is_empty() {
            files.extend(
                items(vault, PENDING)
                    .into_iter()
                    .filter(|item| item.kind != TarsInboxKind::Unknown)
                    .map(|item| item.path),
            );
        }
        files.sort();
        files.dedup();
        let mut draft = Draft::new(vault);
        let moves = shift(&mut draft, files, PENDING, PROCESSING)?;
        Ok(Planned::new(
            finish_unowned(
                vault,
                draft,
                format!("Claim {}", phrase::count(moves.moved.len(), "inbox item")),
            )?,
            moves,
        ))
    }
}

impl Change for TarsFinish {
    const NAME: &'static str = "tars_finish";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = TarsInboxMoves;

    fn plan(&self, vault: &Vault) -> Result<Planned<TarsInboxMoves>> {
        let (file, mut draft) = (locate(vault, PROCESSING, &self.item)?, Draft::new(vault));
        let done = if is_v2(vault) { "inbox/completed" } else { "inbox/processed" };
        let title = format!("Finish {file}");
        // Version 3 counts from this day how long a processed note has been lying about.
        let can_be_dated = vault.file_at(&file).is_some_and(|note| note.valid_properties().is_some());
        if can_be_dated && !is_v2(vault) && self.errors.is_empty() {
            draft.edit_property(
                &file,
                "tars-inbox-processed",
                &PropertyEdit::Set(vault.today().to_string().into()),
            )?;
        }
        let moves =
            shift(&mut draft, vec![file], PROCESSING, if self.errors.is_empty() { done } else { FAILED })?;
        for TarsInboxMove { to, .. } in moves.moved.iter().filter(|_| !self.errors.is_empty()) {
            draft.append(
                &format!("{to}.error"),
                "",
                &(vault.config().secrets.redact(&self.errors.join("\n")) + "\n"),
            )?;
        }
        Ok(Planned::new(finish_unowned(vault, draft, title)?, moves))
    }
}
