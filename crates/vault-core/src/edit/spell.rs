//! Writes a new link in the manner of the links around it.

use super::Replacement;
use super::retarget::{PathStyle, path_to, with_path};
use crate::Vault;
use crate::base::parallel;
use crate::base::text::Span;
use crate::base::text::fold::{fold, loose_key};
use crate::base::text::phrase::as_markdown_text;
use crate::config::{NewLinkForm, NewLinkPath};
use crate::note::wikilink::covered;
use crate::note::{Document, Link, LinkForm};
use crate::vault::Note;

/// Spells links that stand in one note.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Speller<'v> {
    source: Note<'v>,
    form: LinkForm,
}

/// By how many a note's Markdown links to notes outnumber its wikilinks.
fn leaning(note: Note<'_>) -> i64 {
    let to_notes = note
        .resolved_links()
        .filter(|link| link.file().is_some_and(|file| file.is_note() && file.id() != note.id()));
    to_notes.map(|link| if link.link.is_url() { 1 } else { -1 }).sum()
}

/// The same for a whole vault.
pub(crate) fn vault_leaning(vault: &Vault) -> i64 {
    parallel::map(&vault.notes().collect::<Vec<_>>(), |note| leaning(*note)).into_iter().sum()
}

impl<'v> Speller<'v> {
    /// The form that the settings ask for; else the one that the note mostly uses; else the vault's.
    pub(crate) fn new(source: Note<'v>, of_vault: impl FnOnce() -> i64) -> Self {
        let is_markdown = match source.vault().config().links.new_form {
            Some(form) => form == NewLinkForm::Markdown,
            None => Some(leaning(source)).filter(|own| *own != 0).unwrap_or_else(of_vault) > 0,
        };
        Self { source, form: if is_markdown { LinkForm::Markdown } else { LinkForm::Wiki } }
    }

    pub(crate) fn of(source: Note<'v>) -> Self {
        Self::new(source, || vault_leaning(source.vault()))
    }

    /// A link to `target` that shows its title.
    pub(crate) fn link(self, target: Note<'_>) -> Option<String> {
        let title = target.redacted().title();
        let is_name = loose_key(&title) == loose_key(target.name());
        let label = if is_name && self.form == LinkForm::Wiki { target.name() } else { &title };
        self.labelled(target, label, &as_markdown_text(&title), "|")
    }

    /// The edit that makes a link of the words at `span`, which still read the same.
    pub(crate) fn in_place(self, target: Note<'_>, span: &Span) -> Option<Replacement> {
        let document = self.source.document();
        let bar = if covered(&document.body().tables, span.start) { r"\|" } else { "|" };
        let words = document.slice(span);
        Some(Replacement::new(span.clone(), self.labelled(target, words, words, bar)?))
    }

    fn labelled(self, target: Note<'_>, label: &str, in_markdown: &str, bar: &str) -> Option<String> {
        let style = |usual| match target.vault().config().links.new_path {
            None => usual,
            Some(NewLinkPath::Shortest) => PathStyle::Bare,
            Some(NewLinkPath::Relative) => PathStyle::Relative(false),
            Some(NewLinkPath::Absolute) => PathStyle::Full,
        };
        let wiki = || {
            let path = path_to(target, self.source.path(), LinkForm::Wiki, style(PathStyle::Bare), false)?;
            // Links ignore case, so the words can often be the link.
            let is_path = fold(label) == fold(&path)
                && target.vault().resolve_path(self.source.path(), label, LinkForm::Wiki).id()
                    == Some(target.id());
            let path = escaped_path(LinkForm::Wiki, if is_path { label } else { &path })?;
            let is_unfit = label.contains(['[', ']', '|', '\\', '<', '\n', '\r']);
            Some(if is_path || is_unfit || label == path {
                format!("[[{path}]]")
            } else {
                format!("[[{path}{bar}{label}]]")
            })
        };
        // Also for a name that a wikilink cannot hold.
        let markdown = || {
            let path = path_to(
                target,
                self.source.path(),
                LinkForm::Markdown,
                style(PathStyle::Relative(false)),
                true,
            )?;
            Some(format!("[{in_markdown}]({})", escaped_path(LinkForm::Markdown, &path)?))
        };
        (self.form == LinkForm::Wiki).then(wiki).flatten().or_else(markdown)
    }
}

/// `path` as a link of this form must write it, found by retargeting a model of one.
fn escaped_path(form: LinkForm, path: &str) -> Option<String> {
    static MODELS: std::sync::LazyLock<Document> =
        std::sync::LazyLock::new(|| Document::markdown("[[a]] [a](a.md)"));
    let model: &Link = MODELS.links().find(|link| link.form == form)?;
    Some(with_path(&MODELS.text, model, path)?.text)
}
