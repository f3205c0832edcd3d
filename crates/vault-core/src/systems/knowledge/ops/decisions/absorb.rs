//! `knowledge absorb`.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::upkeep::{Work, bullet};
use super::super::{LAYOUTS, themes};
use super::add::{KnowledgeAdd, sections};
use crate::base::keyed::Keyed;
use crate::base::order::Gather;
use crate::base::text::lines::next_line;
use crate::base::text::{path, phrase};
use crate::edit::{PropertyEdit, Replacement, definitions};
use crate::note::Document;
use crate::ops::change::EditDetails;
use crate::ops::change::review::one_line;
use crate::systems::knowledge::format::inbox::InboxEntry;
use crate::systems::knowledge::format::{FOLDER, KnowledgeKind, inbox};
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Merge inbox entries into a knowledge file, and mark them as absorbed.
///
/// The entries themselves stay. An inbox file in which none waits any longer goes to the archive.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeAbsorb {
    /// The entries, by the ids that `knowledge evolve` gives.
    #[cfg_attr(feature = "clap", arg(value_name = "ID", required = true))]
    pub entries: Vec<String>,
    /// The file, by name or path. A name that no file has starts a domain.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub into: String,
    /// Your own summary, in Markdown, to add in place of the entries' words.
    #[cfg_attr(feature = "clap", arg(long, allow_hyphen_values = true))]
    pub text: Option<String>,
    /// The section to add to. In a domain it is otherwise `Working Understanding`.
    #[cfg_attr(feature = "clap", arg(long))]
    pub heading: Option<String>,
    /// Add this to the file's scope. Without any, a new domain gets the folders that the entries cite.
    #[cfg_attr(feature = "clap", arg(long, value_name = "PATH"))]
    pub scope: Vec<String>,
    /// Only mark the entries, since the file says it all already.
    #[cfg_attr(feature = "clap", arg(long, conflicts_with_all = ["text", "heading", "scope"]))]
    pub mark_only: bool,
}

impl KnowledgeAbsorb {
    fn chosen<'v>(&self, vault: &'v Vault) -> Result<Vec<InboxEntry<'v>>> {
        let ids: BTreeSet<_> = self.entries.iter().cloned().gather();
        let mut entries = [inbox::waiting(vault), inbox::in_state(vault, inbox::State::Feedback)].concat();
        entries.retain(|entry| ids.contains(&entry.id()));
        let found = entries.iter().map(InboxEntry::id).collect();
        match ids.difference(&found).next() {
            Some(id) => Err(ErrorKind::NotFound.because(format!(
                "no entry `{id}` waits in the inbox; `vaultmd knowledge evolve --dry-run` lists those that do"
            ))),
            None if ids.is_empty() => Err(ErrorKind::InvalidArgument.because("name the entries to absorb")),
            None => Ok(entries),
        }
    }

    /// Adds the entries' content to the file, which is made if need be. Gives its path.
    fn merge(&self, vault: &Vault, work: &mut Work<'_>, entries: &[InboxEntry<'_>]) -> Result<String> {
        let cited: BTreeSet<_> = entries.iter().flat_map(themes::cited_files).gather();
        let into = path::below(&self.into, FOLDER).unwrap_or(&self.into);
        let new_name = path::without_md(into.strip_prefix("domains/").unwrap_or(into));
        let (file, kind) = match super::page(vault, one_line(&self.into, "the file to absorb into")?) {
            Ok(page) if self.mark_only => return Ok(page.note.path().to_owned()),
            Ok(page) => (page.note.path().to_owned(), page.kind),
            Err(error)
                if error.kind() == ErrorKind::NotFound && !self.mark_only && !new_name.contains('/') =>
            {
                let scope =
                    if self.scope.is_empty() { themes::scope_of(vault, &cited) } else { self.scope.clone() };
                if scope.is_empty() {
                    return Err(ErrorKind::InvalidArgument.because(format!(
                        "`{new_name}` would be a new domain, and the entries cite no file to take its scope from; give one"
                    )));
                }
                let domain = KnowledgeAdd { title: new_name.to_owned(), scope, ..KnowledgeAdd::default() };
                (domain.create(vault, work)?, KnowledgeKind::Domain)
            }
            Err(error) => return Err(error),
        };
        let mut cargoes = Vec::new();
        let text = match self.text.as_deref().map(str::trim) {
            Some("") => return Err(ErrorKind::InvalidArgument.because("the summary is empty")),
            Some(summary) => format!("{summary}\n"),
            None => {
                let mut text = String::new();
                for entry @ InboxEntry { file, span, .. } in entries {
                    let needed = definitions::needed_by(file.document(), std::slice::from_ref(span));
                    let spans: Vec<_> = std::iter::once(span)
                        .chain(needed.iter().map(|block| &block.span))
                        .cloned()
                        .collect();
                    cargoes.push(work.draft.pick_up(file.path(), &spans)?.links_only());
                    let words = format!("{}\n{}", entry.heading, entry.body());
                    let item = bullet(&definitions::followed_by(&words, file.document(), &needed));
                    text += &definitions::relabelled(&item, &Document::markdown(&text));
                }
                text
            }
        };
        let heading = self.heading.as_deref().map(|heading| one_line(heading, "the heading")).transpose()?;
        work.add_to_section(&file, heading.unwrap_or(sections(kind).0), &text)?;
        work.draft.set_down(cargoes, &file)?;
        for (key, items) in [("sources", Vec::from_iter(cited)), ("scope", self.scope.clone())] {
            if !items.is_empty() {
                let items = PropertyEdit::AddItems(items.into_iter().map(Into::into).collect());
                work.draft.edit_property(&file, key, &items)?;
            }
        }
        Ok(file)
    }
}

impl Change for KnowledgeAbsorb {
    const NAME: &'static str = "knowledge_absorb";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let mut work = Work::begin(vault)?;
        let entries = self.chosen(vault)?;
        let file = self.merge(vault, &mut work, &entries)?;
        let inner = path::below(&file, FOLDER).unwrap_or(&file);
        let mark = format!("<!-- absorbed into {inner} on {} -->", vault.today());
        let mut marks = Keyed::<_, Vec<_>>::new();
        for InboxEntry { file, span, .. } in &entries {
            let after = Replacement::lines(file.text(), next_line(file.text(), span.end), &mark);
            marks.at(file.path()).push(after);
        }
        marks.into_pairs().into_iter().try_for_each(|(inbox, marks)| work.draft.edit(inbox, marks))?;
        work.archive_absorbed()?;
        work.finish(format!("absorb {} into `{inner}`", phrase::count(entries.len(), "entry")), &[file])
    }
}
