//! `fix-wikilinks`: removes stray brackets, and respells links that differ from a note's name only in form.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::base::parallel;
use crate::edit::retarget::with_path;
use crate::edit::{Draft, Replacement, spliced};
use crate::note::{Document, artefacts};
use crate::systems::tars::ops::near::normalised;
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::v3::extensions::ownership::Owners;
use crate::systems::tars::ops::workspace::{
    absolute_root, edit_with_copy, link_text, notes_outside, wikilinks,
};
use crate::vault::{Note, Target, Via};
use crate::{ErrorKind, Planned, Result, Vault};

const COPY: &str = ".pre-v3.1-wiki-backup";
const SAMPLES: usize = 10;

#[derive(Debug, Default, Serialize)]
pub(crate) struct Repairs {
    status: &'static str,
    vault: String,
    files_modified: usize,
    totals: Totals,
    sample_files: Vec<String>,
    #[serde(flatten)]
    respelled: Option<Respelled>,
}

#[derive(Debug, Default, Serialize)]
struct Totals {
    pipe_same: usize,
    pipe_diff: usize,
    quad_leftover: usize,
    triple_open: usize,
}

#[derive(Debug, Default, Serialize)]
struct Respelled {
    repair_broken: Sorted,
    broken_files_modified: usize,
    broken_sample_files: Vec<String>,
}

#[derive(Debug, Default, Serialize)]
struct Sorted {
    #[serde(flatten)]
    lists: Buckets<Vec<Item>>,
    summary: Buckets<usize>,
}

#[derive(Debug, Default, Serialize)]
struct Buckets<T> {
    auto_safe: T,
    needs_review: T,
    unresolvable: T,
}

#[derive(Debug, Serialize)]
struct Item {
    file: String,
    original: String,
    #[serde(flatten)]
    bucket: Bucket,
}

#[derive(Debug, Serialize)]
#[serde(tag = "bucket", rename_all = "snake_case")]
enum Bucket {
    AutoSafe { suggestion: String },
    NeedsReview { candidates: Vec<String> },
    Unresolvable { reason: &'static str },
}

pub(crate) fn plan(
    vault: &Vault,
    apply: bool,
    skipped: &[String],
    limit: usize,
    respell: bool,
) -> Result<Planned<TarsOutput>> {
    if apply && vault.source().is_some_and(|source| source.has_uncommitted_changes()) {
        return Err(
            ErrorKind::Refused.because("the workspace has uncommitted changes; commit or stash them first")
        );
    }
    let notes = notes_outside(vault, skipped);
    let status = if apply { "applied" } else { "dry-run" };
    let mut repairs = Repairs { status, vault: absolute_root(vault), ..Repairs::default() };
    let (mut draft, mut warnings, mut repaired) = (Draft::new(vault), Vec::new(), FxHashMap::default());
    let found = parallel::map(&notes, |note| {
        if note.text().contains("[[[") { artefacts(note.document()) } else { Vec::new() }
    });
    let owners = Owners::of(vault);
    let flawed = notes.iter().zip(found).filter(|(_, found)| !found.is_empty());
    for (note, found) in flawed.take(if limit == 0 { usize::MAX } else { limit }) {
        let edits: Vec<_> = found
            .iter()
            .map(|artefact| Replacement::new(artefact.span.clone(), &artefact.repaired))
            .collect();
        let text = spliced(note.text(), &edits);
        if let Err(error) =
            owners.check_note(*note).and_then(|()| edit_with_copy(&mut draft, *note, COPY, edits))
        {
            warnings.push(error.to_string());
            continue;
        }
        repaired.extend(text.map(|text| (note.id(), Document::markdown(text))));
        repairs.files_modified += 1;
        repairs.sample_files.extend((repairs.files_modified <= SAMPLES).then(|| note.path().to_owned()));
        for artefact in found {
            *match (artefact.same_label, artefact.stray) {
                (Some(true), _) => &mut repairs.totals.pipe_same,
                (Some(false), _) => &mut repairs.totals.pipe_diff,
                (None, 2) => &mut repairs.totals.quad_leftover,
                (None, _) => &mut repairs.totals.triple_open,
            } += 1;
        }
    }
    if respell {
        let (stems, respelled) = (Stems::new(vault, &notes), repairs.respelled.insert(Respelled::default()));
        let judged = parallel::map(&notes, |note| {
            stems.judge(*note, repaired.get(&note.id()).unwrap_or(note.document()))
        });
        for (note, (items, edits)) in notes.iter().zip(judged) {
            items.into_iter().for_each(|item| respelled.repair_broken.add(item));
            if !apply || edits.is_empty() {
                continue;
            }
            match owners.check_note(*note).and_then(|()| edit_with_copy(&mut draft, *note, COPY, edits)) {
                Ok(()) => respelled.broken_sample_files.push(note.path().to_owned()),
                Err(error) => warnings.push(error.to_string()),
            }
        }
        respelled.broken_files_modified = respelled.broken_sample_files.len();
        respelled.broken_sample_files.truncate(SAMPLES);
    }
    let text = repairs.text();
    Ok(Planned::new(
        draft.finish("Repair wikilinks")?,
        Report::Fix(repairs).output().with_text(text).warning_of(warnings),
    ))
}

struct Stems<'v> {
    exact: FxHashSet<&'v str>,
    /// Of the notes that are not skipped.
    by_form: FxHashMap<String, BTreeSet<&'v str>>,
}

impl<'v> Stems<'v> {
    fn new(vault: &'v Vault, notes: &[Note<'v>]) -> Self {
        let mut by_form = FxHashMap::<_, BTreeSet<_>>::default();
        for note in notes {
            by_form.entry(normalised(note.name())).or_default().insert(note.name());
        }
        Self { exact: vault.visible_files().map(Note::name).collect(), by_form }
    }

    /// The doubtful links of `document`, which is `note` with its brackets repaired, and the safe edits.
    fn judge(&self, note: Note<'_>, document: &Document) -> (Vec<Item>, Vec<Replacement>) {
        let (mut items, mut edits) = (Vec::new(), Vec::new());
        for link in wikilinks(document).filter(|link| !self.exact.contains(&*link.path)) {
            let stems = Vec::from_iter(
                self.by_form
                    .get(&normalised(&link.path))
                    .into_iter()
                    .flatten()
                    .map(|stem| (*stem).to_owned()),
            );
            let bucket = match (note.vault().resolve(note.path(), link), stems.as_slice()) {
                (Target::Missing, []) => {
                    Bucket::Unresolvable { reason: "no note has this name, in any spelling" }
                }
                (Target::File(_, Via::OwnName(..)), _) | (_, []) => continue,
                (_, [stem]) => {
                    edits.extend(with_path(&document.text, link, stem));
                    Bucket::AutoSafe { suggestion: stem.clone() }
                }
                _ => Bucket::NeedsReview { candidates: stems },
            };
            items.push(Item {
                file: note.path().to_owned(),
                original: link_text(&document.text, link).to_owned(),
                bucket,
            });
        }
        (items, edits)
    }
}

impl Sorted {
    fn add(&mut self, item: Item) {
        let (list, count) = match item.bucket {
            Bucket::AutoSafe { .. } => (&mut self.lists.auto_safe, &mut self.summary.auto_safe),
            Bucket::NeedsReview { .. } => (&mut self.lists.needs_review, &mut self.summary.needs_review),
            Bucket::Unresolvable { .. } => (&mut self.lists.unresolvable, &mut self.summary.unresolvable),
        };
        list.push(item);
        *count += 1;
    }
}

impl Repairs {
    fn text(&self) -> String {
        let Totals { pipe_same, pipe_diff, quad_leftover, triple_open } = self.totals;
        let mut text = format!(
            "status: {}\nvault: {}\nfiles_modified: {}\n",
            self.status, self.vault, self.files_modified
        );
        text.extend(self.sample_files.iter().map(|file| format!("  {file}\n")));
        text += &format!(
            "pipe_same: {pipe_same}\npipe_diff: {pipe_diff}\nquad_leftover: {quad_leftover}\ntriple_open: {triple_open}\n"
        );
        if let Some(Respelled { repair_broken, broken_files_modified, broken_sample_files }) = &self.respelled
        {
            let Buckets { auto_safe, needs_review, unresolvable } = &repair_broken.lists;
            for (name, items) in
                [("auto_safe", auto_safe), ("needs_review", needs_review), ("unresolvable", unresolvable)]
            {
                text += &format!("{name}: {}\n", items.len());
                text.extend(
                    items
                        .iter()
                        .take(SAMPLES)
                        .map(|item| format!("  {}: [[{}]]\n", item.file, item.original)),
                );
            }
            text += &format!("broken_files_modified: {broken_files_modified}\n");
            text.extend(broken_sample_files.iter().map(|file| format!("  {file}\n")));
        }
        text
    }
}
