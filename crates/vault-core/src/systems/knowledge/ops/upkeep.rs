//! What every change to the knowledge ends with, and the edits that several of them make.

use super::manifest::Manifest;
use super::{require_knowledge, routes, scope_rules};
use crate::base::text::path;
use crate::edit::SkippedNote;
use crate::edit::definitions::relabelled;
use crate::edit::{Draft, PropertyEdit, Replacement, compose, spliced};
use crate::note::{Document, LinkForm};
use crate::ops::change::EditDetails;
use crate::systems::knowledge::format::{ARCHIVE, inbox, section};
use crate::{Planned, Result, Vault};

/// A change in the making.
pub(super) struct Work<'v> {
    before: &'v Vault,
    pub(super) draft: Draft,
    pub(super) manifest: Manifest,
}

impl<'v> Work<'v> {
    pub(super) fn begin(vault: &'v Vault) -> Result<Self> {
        require_knowledge(vault)?;
        Self::continuing(vault, Draft::new(vault))
    }

    pub(super) fn continuing(before: &'v Vault, draft: Draft) -> Result<Self> {
        Ok(Self { before, manifest: Manifest::read(before)?, draft })
    }

    pub(super) fn set(&mut self, file: &str, key: &str, value: impl Into<serde_json::Value>) -> Result<()> {
        self.draft.edit_property(file, key, &PropertyEdit::Set(value.into()))
    }

    /// Adds lines at the end of a section, which is made if the file lacks it.
    pub(super) fn add_to_section(&mut self, file: &str, heading: &str, lines: &str) -> Result<()> {
        let document = self.draft.vault().editable(file)?;
        let (at, lines) = match section::find(document, heading) {
            Some(found) if section::has_content(document, &found) => {
                (document.end_of_text(&found), lines.into())
            }
            Some(found) => (document.end_of_text(&found), format!("\n{lines}")),
            None => (document.text.len(), format!("\n## {heading}\n\n{lines}")),
        };
        let addition = Replacement::lines(&document.text, at, &relabelled(&lines, document));
        self.draft.edit(file, vec![addition])
    }

    /// Moves files to the archive, and keeps the links to them working.
    pub(super) fn archive(&mut self, files: &[&str]) -> Result<()> {
        files.iter().try_for_each(|file| {
            let wanted = path::join(ARCHIVE, path::file_name(file));
            let shelf = self.draft.vault().free_path(&wanted, |number| format!(".{}", number + 1));
            let moves = [((*file).to_owned(), shelf)];
            self.draft.keep_out_of_git(&moves)?;
            self.draft.relocate(&moves).map(drop)
        })
    }

    /// Archives each inbox file whose entries have all been absorbed.
    pub(super) fn archive_absorbed(&mut self) -> Result<()> {
        let vault = self.draft.vault().clone();
        let done = inbox::files(&vault).filter(|file| {
            let entries = inbox::entries(*file);
            let has = |state| entries.iter().any(|entry| entry.state == state);
            has(inbox::State::Absorbed) && !has(inbox::State::Waiting) && !has(inbox::State::Feedback)
        });
        self.archive(&done.map(|file| file.path()).collect::<Vec<_>>())
    }

    /// Brings the scope rules, `AGENTS.md` and the manifest in step with the files. Also gives the vault as it
    /// will then be. `written` names the files that have new text, which is looked over.
    pub(super) fn settle(
        mut self,
        title: String,
        written: &[String],
    ) -> Result<(Planned<EditDetails>, Vault)> {
        self.draft.review(self.before, written)?;
        let mut skipped = scope_rules::write(&mut self.draft)?;
        routes::write(&mut self.draft)?;
        self.manifest.rebuild(self.draft.vault());
        skipped.extend(self.manifest.write(&mut self.draft)?.map(|aside| {
            SkippedNote::new(
                &aside,
                format!("the manifest was corrupt and is made anew; the old one is `{aside}`"),
            )
        }));
        skipped.iter().for_each(|note| self.draft.skip(&note.path, &note.reason));
        let after = self.draft.vault().clone();
        Ok((Planned::edit(self.draft.finish(title)?), after))
    }

    pub(super) fn finish(self, title: String, written: &[String]) -> Result<Planned<EditDetails>> {
        Ok(self.settle(title, written)?.0)
    }
}

/// `text` as one list item, whose further lines are indented so that none starts a section or marks an entry.
pub(super) fn bullet(text: &str) -> String {
    let text = text.trim().replace("\r\n", "\n");
    let mut lines = Vec::new();
    for line in text.strip_prefix("- ").unwrap_or(&text).split(['\n', '\r']) {
        lines.push(match line {
            _ if line.trim().is_empty() => String::new(),
            _ if !lines.is_empty() && inbox::is_mark(line) => line.replacen('<', "&lt;", 1),
            _ => line.to_owned(),
        });
    }
    compose::bullet(&lines.join("\n"))
}

/// Markdown with each link to a file reduced to its words, for use in another folder.
pub(super) fn without_links(markdown: &str) -> String {
    let document = Document::markdown(markdown);
    let links = document.body().links.iter().filter(|link| link.form == LinkForm::Markdown);
    let words = links.filter_map(|link| {
        let (label, _) = document.slice(&link.span).rsplit_once("](")?;
        Some(Replacement::new(link.span.clone(), label.trim_start_matches(['!', '['])))
    });
    spliced(markdown, &words.collect::<Vec<_>>()).unwrap_or_else(|| markdown.to_owned())
}
