//! A note as a page: whom it is written for, whether its site publishes it, and what it takes in.

use super::address::is_page_file;
use super::resolve::Presence;
use super::{FileId, LinkStatus, Note, Resolved, Vault};
use crate::base::text::path;
use crate::config::{Addressing, Site};
use crate::note::{AnchorStyle, Dialect, Link, LinkForm};

/// How many links show a vault's habit.
const MANY: usize = 20;

/// How many included files are searched for an anchor.
const MOST_INCLUDED: usize = 64;

/// The pages that include each file.
pub(super) type Includers = rustc_hash::FxHashMap<FileId, Vec<FileId>>;

impl Vault {
    /// Whether the vault plainly does without wikilinks: it has many Markdown links to notes, and none of the other kind.
    pub(super) fn find_lack_of_wikilinks(&self) -> bool {
        let mut links = self
            .notes()
            .flat_map(Note::resolved_links)
            .filter(|found| found.file().is_some_and(Note::is_note));
        let others =
            links.try_fold(0, |count, found| (found.link.form != LinkForm::Wiki).then_some(count + 1));
        others.is_some_and(|count| count >= MANY)
    }

    /// Whether most links that work are wikilinks, so that the vault is read in an app which searches for a name.
    pub(super) fn find_preference_for_wikilinks(&self) -> bool {
        let working = || self.notes().flat_map(Note::resolved_links).filter(|found| found.file().is_some());
        let wikilinks = working().filter(|found| found.link.form == LinkForm::Wiki).count();
        wikilinks >= MANY && 2 * wikilinks > working().count()
    }

    pub(super) fn find_includers(&self) -> Includers {
        let mut includers = Includers::default();
        for page in self.notes() {
            page.included()
                .into_iter()
                .flatten()
                .for_each(|file| includers.entry(file.id()).or_default().push(page.id()));
        }
        // A symbolic link among the pages publishes the file that it leads to, which has the same text.
        let linked = self.notes().filter(|page| page.stored().is_symlink && page.site().is_some());
        let linked: rustc_hash::FxHashMap<_, _> = linked.map(|page| (page.text(), page.id())).collect();
        for file in self.notes().filter(|file| !linked.is_empty() && !file.stored().is_symlink) {
            linked
                .get(file.text())
                .into_iter()
                .for_each(|page| includers.entry(file.id()).or_default().push(*page));
        }
        includers
    }
}

impl<'v> Note<'v> {
    pub(crate) fn site(self) -> Option<&'v Site> {
        self.vault().config().site_of(self.path())
    }

    /// Whether the note is written for Obsidian, as far as anything shows.
    pub(crate) fn is_for_obsidian(self) -> bool {
        match self.vault().config().links.dialect {
            // Quartz's own `.gitignore` names Obsidian's folder, so that alone shows nothing.
            Dialect::Obsidian => self.site().is_none() || self.is_in_obsidian(),
            Dialect::Common => self.site().is_none(),
            _ => false,
        }
    }

    fn is_in_obsidian(self) -> bool {
        path::ancestors(self.path()).any(|folder| self.vault().exists(&path::join(folder, ".obsidian")))
    }

    /// Whether a browser follows the note's Markdown links, on GitHub or on a site that needs exact paths.
    pub(crate) fn is_for_browsers(self) -> bool {
        match (self.site(), self.vault().config().links.dialect) {
            (Some(site), _) => site.exact_paths,
            (_, Dialect::Common) => !self.is_in_obsidian(),
            (_, dialect) => dialect == Dialect::Foam,
        }
    }

    /// Whether a site has this note as a page.
    pub(crate) fn is_published(self) -> bool {
        let Some(site) = self.site().filter(|site| site.publishes(self.path())) else { return false };
        let has_drafts = matches!(site.addressing, Addressing::Slug | Addressing::Docusaurus);
        let is_draft = has_drafts && self.text_field(&["draft"]).is_some_and(|draft| draft == "true");
        !is_draft && (site.contents.is_none() || self.is_in_contents())
    }

    /// Whether its book's table of contents lists the note.
    pub(crate) fn is_in_contents(self) -> bool {
        let contents = self.site().and_then(|site| self.vault().file_at(site.contents.as_deref()?));
        contents.is_some_and(|contents| {
            let chapters = contents.derived().chapters.get_or_init(|| contents.linked_files().into());
            chapters.binary_search(&self.id()).is_ok()
        })
    }

    /// Whether it is the `README.md` of a book, which a link from a chapter must call `index.md`.
    pub(crate) fn is_served_as_index_to(self, source: Note<'_>) -> bool {
        let contents = source.site().and_then(|site| site.contents.as_deref());
        self.name().eq_ignore_ascii_case("readme")
            && self.site().is_some()
            && contents.is_some_and(|contents| contents != source.path())
    }

    /// What only its site's generator takes for the name of a file.
    pub(crate) fn site_references(self) -> Vec<Link> {
        let Some(site) = self.site() else { return Vec::new() };
        let spaced = (site.anchors == AnchorStyle::Python).then(|| self.document().links_with_spaces());
        [self.document().includes(), spaced.unwrap_or_default()].concat()
    }

    /// The Markdown that a site's generator takes into this page. `None` stands for one that cannot be found.
    pub(crate) fn included(self) -> Vec<Option<Note<'v>>> {
        let includes = self.site().map(|_| self.document().includes()).unwrap_or_default();
        let vault = self.vault();
        // A generator may have folders of its own to search.
        let by_name = |link: &Link| match vault.namesakes(&link.path)[..] {
            [only] if !link.path.starts_with('.') => Some(only),
            _ => None,
        };
        let file =
            |link| vault.resolve(self.path(), link).id().map(|id| vault.file(id)).or_else(|| by_name(link));
        includes
            .iter()
            .filter(|link| is_page_file(&link.path) || link.path.starts_with("http"))
            .map(file)
            .collect()
    }

    /// Whether the published page has this anchor.
    pub(super) fn site_anchor(self, fragment: &str) -> Presence {
        let translations = self.site().map(|site| site.translations(self.path())).unwrap_or_default();
        let translations = translations.iter().filter_map(|place| self.vault().file_at(place));
        let (mut pages, mut done) = (Vec::from_iter([self].into_iter().chain(translations)), 0);
        let mut presence = Presence::Absent;
        let is_any_generator = self.site().is_none_or(|site| !site.exact_paths);
        while let Some(page) = pages.get(done).copied() {
            let document = page.document();
            if document.has_web_anchor(fragment)
                || document.has_loose_anchor(fragment)
                || document.defines_term(fragment)
                || (is_any_generator && document.has_dashed_anchor(fragment))
            {
                return Presence::Present;
            }
            let embeds =
                page.resolved_links().filter(|found| found.link.embed).filter_map(|found| found.file());
            let parts: Vec<_> = page.included().into_iter().chain(embeds.map(Some)).collect();
            let takes_in_unknown = || page.site().is_none() && !document.includes().is_empty();
            if document.may_generate(fragment) || takes_in_unknown() || parts.iter().any(Option::is_none) {
                presence = Presence::Possible;
            }
            for part in parts.into_iter().flatten().filter(|part| part.is_note()) {
                if pages.len() < MOST_INCLUDED && pages.iter().all(|seen| seen.id() != part.id()) {
                    pages.push(part);
                }
            }
            done += 1;
        }
        presence
    }
}

impl Resolved<'_> {
    /// Whether the site has what the link reaches.
    pub(crate) fn is_published(&self) -> bool {
        let (Some(target), link) = (self.file().filter(|file| file.is_note()), self.link) else {
            return true;
        };
        // A note among the static files is served as it is.
        let is_static =
            |site: &Site| site.static_folders.iter().any(|folder| path::is_within(target.path(), folder));
        target.is_published()
            || (link.path.starts_with('/') && self.source.site().is_some_and(is_static))
            // Quartz looks for a name only among its pages.
            || (!link.is_url() && target.vault().namesakes(&link.path).into_iter().any(Note::is_published))
    }

    /// Whether the link works in a page that includes its file, which is where a generator reads it from.
    pub(super) fn works_where_included(&self) -> bool {
        let vault = self.source.vault();
        let (mut pages, mut done) = (Vec::from_iter(self.link.is_url().then(|| self.source.id())), 0);
        while let Some(part) = pages.get(done).filter(|_| done < MOST_INCLUDED) {
            let includers = vault.includers().get(part).into_iter().flatten().take(MOST_INCLUDED);
            let new: Vec<_> = includers.filter(|page| !pages.contains(page)).collect();
            pages.extend(new);
            done += 1;
        }
        pages.into_iter().skip(1).map(|id| vault.file(id)).any(|source| {
            let there =
                Resolved { source, link: self.link, target: &vault.resolve(source.path(), self.link) };
            there.status() == LinkStatus::Ok
        })
    }
}
