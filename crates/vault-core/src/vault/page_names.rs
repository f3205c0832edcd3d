//! The names that Logseq and Dendron know a page by, which are not paths.

use percent_encoding::percent_decode_str;

use super::{Note, Target, Vault};
use crate::base::text::{date, moment, path};
use crate::config::{NameKind, Role};
use crate::note::Dialect;
use crate::note::dialect::dendron::SCHEME;

impl Note<'_> {
    /// Whether Logseq reads the file as a page. Its own backups and what it hides are none.
    pub(super) fn is_logseq_page(self) -> bool {
        !self.is_ignored() && (self.is_note() || ["org", "markdown"].contains(&path::extension(self.path())))
    }

    /// Whether it is a page of Logseq's in another language than Markdown.
    pub(crate) fn is_unread_page(self) -> bool {
        self.vault().config().links.dialect == Dialect::Logseq && !self.is_note() && self.is_logseq_page()
    }

    pub(super) fn logseq_names(self, kind: NameKind) -> Vec<String> {
        if !self.is_logseq_page() {
            return Vec::new();
        }
        let document = self.document();
        match kind {
            NameKind::Title => {
                let stated = document.page_title().map(str::to_owned).or_else(|| self.text_field(&["title"]));
                let of_day = || self.journal_day_as(self.vault().config().daily.title.as_deref()?);
                vec![stated.or_else(of_day).unwrap_or_else(|| self.name_in_file_name())]
            }
            NameKind::Alias => {
                let days =
                    ["MMM Do, YYYY", "YYYY-MM-DD", "YYYY_MM_DD"].map(|format| self.journal_day_as(format));
                let aliases = document.page_aliases().map(str::to_owned).chain(self.list_field(&["alias"]));
                aliases.chain(days.into_iter().flatten()).collect()
            }
            NameKind::Id => document.outline_ids().map(str::to_owned).collect(),
        }
    }

    fn journal_day_as(self, format: &str) -> Option<String> {
        let name = (self.role() == Role::Journal).then(|| self.name_in_file_name())?;
        let day = date::parse_moment(&name.replace('_', "-"), self.vault().now().time_zone()).ok()?;
        Some(moment::formatted(&day, format))
    }

    /// `a___b.md` is the page `a/b`.
    fn name_in_file_name(self) -> String {
        let stem = path::file_name(self.path()).rsplit_once('.').map_or("", |(stem, _)| stem);
        let name = stem.replace(if self.vault().config().links.legacy_names { "." } else { "___" }, "/");
        percent_decode_str(&name).decode_utf8().as_deref().unwrap_or(&name).trim_matches('/').to_owned()
    }

    /// What a wikilink calls this note, in an app that does not link by path. `names_vault` asks for the form that
    /// says which of Dendron's vaults holds it.
    pub(crate) fn page_name(self, names_vault: bool) -> Option<String> {
        let links = &self.vault().config().links;
        if links.dialect == Dialect::Logseq {
            return self.logseq_names(NameKind::Title).pop();
        }
        let (vault, _) = links.vaults.iter().find(|(_, folder)| *folder == self.folder())?;
        Some(if names_vault { format!("{SCHEME}{vault}/{}", self.name()) } else { self.name().into() })
    }
}

impl Vault {
    /// Whether Obsidian or Foam opens the folder too. Both find a note by its file's name.
    pub(super) fn find_second_app(&self) -> bool {
        [".obsidian", ".foam", ".vscode/foam.json"].iter().any(|mark| self.exists(mark))
    }

    /// A link makes its page, so one to a day without an entry is fine too.
    pub(super) fn logseq_page(&self, folder: &str, written: &str) -> Option<Target> {
        let attachment = || {
            self.by_file_name(folder, written)
                .filter(|found| found.id().is_some_and(|id| !self.file(id).is_logseq_page()))
        };
        let is_day = || date::parse_date(written) != Err(date::DateProblem::Unreadable);
        self.by_own_name(written.trim_matches('/'))
            .or_else(attachment)
            .or_else(|| self.has_second_app().then(|| self.by_file_name(folder, written)).flatten())
            .or_else(|| is_day().then_some(Target::Generated))
    }

    /// Logseq reads any relative path from the graph's root, and a word without a dot as a page's name.
    pub(super) fn logseq_address(&self, written: &str) -> Option<Target> {
        if !written.contains('.') {
            return self.by_own_name(written).or(Some(Target::Generated));
        }
        self.by_file_name("", &format!("/{}", written.trim_start_matches(['.', '/'])))
    }

    /// The note of that name in any of Dendron's vaults, that of the link's own `folder` first; else a file by its path.
    pub(super) fn dendron_note(&self, folder: &str, written: &str) -> Option<Target> {
        let vaults = &self.config().links.vaults;
        let (mut folders, name): (Vec<&str>, _) =
            match written.strip_prefix(SCHEME).and_then(|rest| rest.split_once('/')) {
                // Another workspace's vault may be mounted elsewhere.
                Some((vault, _)) if !vaults.contains_key(vault) => return Some(Target::Outside),
                Some((vault, name)) => (vaults.get(vault).map(String::as_str).into_iter().collect(), name),
                None => (vaults.values().map(String::as_str).collect(), written),
            };
        if let Some(own) = folders.iter().position(|other| *other == folder) {
            folders.swap(0, own);
        }
        let names =
            [name.to_owned(), name.replace(' ', "-"), name.replace('-', " "), name.replace('\\', "/")];
        let mut paths = folders
            .iter()
            .chain(&[""])
            .flat_map(|folder| names.iter().map(|name| format!("/{}", path::join(folder, name))));
        let found = paths.find_map(|path| self.by_file_name("", &path));
        // A name that only has notes below it is a stub in the tree.
        let is_stub = || {
            let below = |folder: &str| format!("{}.", path::join(folder, name));
            folders.iter().any(|folder| {
                self.files
                    .range(below(folder)..)
                    .next()
                    .is_some_and(|(next, _)| next.starts_with(&below(folder)))
            })
        };
        // Dendron reads no note outside its vaults' own folders, so such a one is another app's.
        let by_other_app = || {
            let is_other = self.has_second_app() || vaults.values().all(|vault| vault != folder);
            is_other.then(|| self.by_file_name(folder, written)).flatten()
        };
        // The path of a file starts from the workspace.
        let leaves = || {
            path::resolve("", name).is_none()
                && path::resolve(folder, name).is_none_or(|place| !self.exists(&place))
        };
        found
            .or_else(by_other_app)
            .or_else(|| leaves().then_some(Target::Outside))
            .or_else(|| is_stub().then_some(Target::Generated))
    }
}
