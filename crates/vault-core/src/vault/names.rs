//! Look-ups by the names that notes give themselves, and by names that are nearly right.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::{FileId, Note, Vault};
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::fold::fold;
use crate::base::text::{fuzzy, path};
use crate::config::NameKind;
use crate::note::Dialect;

type OwnNames = FxHashMap<(NameKind, String), Vec<FileId>>;

#[derive(Debug, Clone, Default)]
pub(super) struct NameIndex {
    own: OnceLock<Arc<OwnNames>>,
    near: OnceLock<Arc<fuzzy::FuzzyIndex<FileId>>>,
}

impl NameIndex {
    /// Notes that one file now gives itself other names.
    pub(super) fn replace(
        &mut self,
        id: FileId,
        before: Vec<(NameKind, String)>,
        after: Vec<(NameKind, String)>,
    ) {
        let Some(own) = self.own.get_mut().filter(|_| before != after).map(Arc::make_mut) else { return };
        before.into_iter().for_each(|name| own.entry(name).or_default().retain(|holder| *holder != id));
        for name in after {
            let holders = own.entry(name).or_default();
            holders.insert(holders.partition_point(|holder| *holder < id), id);
        }
    }

    /// Whether anything here depends on the notes' contents yet.
    pub(super) fn in_use(&self) -> bool {
        self.own.get().is_some()
    }
}

impl Note<'_> {
    /// The names of this kind that the note gives itself.
    pub(crate) fn names_of(self, kind: NameKind) -> Vec<String> {
        let fields = &self.vault().config().fields;
        match kind {
            _ if self.vault().config().links.dialect == Dialect::Logseq => self.logseq_names(kind),
            NameKind::Alias => self.aliases(),
            NameKind::Title => Vec::from_iter(self.text_field(&fields.title)),
            NameKind::Id => Vec::from_iter(self.text_field(&fields.id)),
        }
    }

    /// The note's aliases, title and id, folded.
    pub(super) fn own_names(self) -> Vec<(NameKind, String)> {
        let mut names = Vec::new();
        for kind in [NameKind::Alias, NameKind::Title, NameKind::Id] {
            names.extend(self.names_of(kind).iter().map(|name| (kind, fold(name).into_owned())));
        }
        names.order_by(|one, other| (one.0 as u8, &one.1).cmp(&(other.0 as u8, &other.1)));
        names.dedup();
        names
    }
}

impl Vault {
    /// The notes that have `name` as an alias, title or id.
    pub(crate) fn notes_calling_themselves(&self, kind: NameKind, name: &str) -> &[FileId] {
        let names = self.names.own.get_or_init(|| {
            let is_logseq = self.config().links.dialect == Dialect::Logseq;
            let notes: Vec<_> = self
                .visible_files()
                .filter(|file| file.is_note() || (is_logseq && file.is_logseq_page()))
                .collect();
            let mut names = OwnNames::default();
            for (note, own) in notes.iter().zip(parallel::map(&notes, |note| note.own_names())) {
                own.into_iter().for_each(|name| names.entry(name).or_default().push(note.id()));
            }
            Arc::new(names)
        });
        names.get(&(kind, fold(name).into_owned())).map_or(&[], Vec::as_slice)
    }

    /// The files whose names are the likeliest intent of `written`, which reaches none.
    pub(crate) fn near_matches(&self, written: &str) -> Vec<Note<'_>> {
        let near = self.names.near.get_or_init(|| {
            Arc::new(fuzzy::FuzzyIndex::new(self.visible_files().map(|file| (file.name(), file.id()))))
        });
        near.closest(path::stem(written)).into_iter().map(|id| self.file(*id)).collect()
    }
}
