//! What in the vault itself suggests that a link which reaches no file works for its readers all the same.

use rustc_hash::{FxHashMap, FxHashSet};

use super::address::is_page_file;
use super::resolve::Presence;
use super::site::without_query;
use super::{FileId, Note, Resolved, Target, Vault};
use crate::base::text::path;
use crate::config::{Addressing, Site};
use crate::note::Dialect;

/// How many different targets must fail in one way for that to be a step of the build, and no accident.
const MANY: usize = 3;

/// The extensions of files that a build turns into a page or a picture.
const SOURCE_ENDINGS: [&str; 19] = [
    "Rmd", "adoc", "d2", "dot", "drawio", "in", "ipynb", "j2", "jinja", "mmd", "org", "puml", "py", "qmd",
    "rst", "template", "tex", "tmpl", "tpl",
];

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// The site's settings, or a directive on the page, let its build make the target.
    Generated,
    /// `.gitignore` covers the target.
    Ignored,
    /// This file has the target's name, in a format that builds convert.
    MadeFrom(Box<str>),
    /// This build file names the target.
    NamedBy(Box<str>),
    /// The link would reach this file from another folder, to which the build may take its note.
    Rebased(Box<str>),
    /// Many links fail in the same way, where the build has steps that we do not know.
    Common,
    /// It is a web address, in a page of a generator that we do not know.
    Address,
    /// The note is a copy of a web page, and the link was relative to that.
    Clipped,
}

/// What failing links can have in common.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) enum Way {
    /// They lead into this missing folder.
    Into(String),
    /// They all work from this folder.
    From(String),
    /// They are bare words, such as ids, on the site with this folder of pages.
    Word(String),
    /// They name anchors that this page of a known site lacks.
    AnchorOn(FileId),
    /// They name missing anchors that start with this word.
    AnchorLike(String),
}

/// The ways in which many links fail.
pub(super) type CommonWays = FxHashSet<Way>;

/// Whether a path is a page's address rather than a file's. GitHub follows none.
pub(super) fn is_address(written: &str) -> bool {
    ["", "html"].contains(&path::extension(written))
}

impl Vault {
    pub(super) fn find_common_ways(&self) -> CommonWays {
        let mut targets = FxHashMap::<Way, FxHashSet<&str>>::default();
        let links = self.notes().flat_map(Note::resolved_links).filter(|found| found.link.is_url());
        for found in links {
            let (ways, target) = if *found.target == Target::Missing || found.is_found_by_search() {
                let ways = [found.rebased().map(|(base, _)| Way::From(base.into())), found.way_to_nothing()];
                (ways, found.link.path.trim_start_matches(['.', '/']))
            } else if found.link.fragment.is_some()
                && found.page_built_by_code().is_some()
                && found.anchor() == Presence::Absent
            {
                (found.ways_to_no_anchor(), found.link.fragment.as_deref().unwrap_or_default())
            } else {
                continue;
            };
            for way in ways.into_iter().flatten() {
                targets.entry(way).or_default().insert(target);
            }
        }
        targets.into_iter().filter(|(_, targets)| targets.len() >= MANY).map(|(way, _)| way).collect()
    }

    /// `place` and the folders above it that are missing too, outermost last.
    pub(super) fn missing_parts<'p>(&self, place: &'p str) -> impl Iterator<Item = &'p str> {
        std::iter::once(place).chain(path::ancestors(place)).take_while(|part| !self.is_known(part))
    }

    /// The file beside `place` that has its name, in a format that builds convert.
    fn source_of(&self, place: &str) -> Option<String> {
        let stem = place.strip_suffix(path::extension(place))?.trim_end_matches('.');
        let mut sources =
            SOURCE_ENDINGS.iter().flat_map(|ending| [place, stem].map(|name| format!("{name}.{ending}")));
        sources.find(|source| self.is_file(source))
    }

    /// Why the build may write a file at one of `places`, going by the vault's other files.
    pub(super) fn doubt_about(&self, places: &[String]) -> Option<Doubt> {
        let is_ignored = places.iter().any(|place| !self.covered_by_gitignore(&[place]).is_empty());
        let made_from = || places.iter().find_map(|place| self.source_of(place));
        // If one reading of an address has its folder, the others are not what was meant.
        let has_folder = places.iter().any(|place| self.is_known(path::parent(place)));
        let named_by = |place: &String| {
            // A page of that name elsewhere on a site is more likely what was meant.
            let is_elsewhere =
                || self.namesakes(path::file_name(place)).iter().any(|file| file.site().is_some());
            let by_name = || self.script_naming_file(place).filter(|_| !is_elsewhere());
            let mut parts = self.missing_parts(place).take(if has_folder { 1 } else { usize::MAX });
            let script = parts.find_map(|part| self.script_naming_place(part));
            script.or_else(by_name).filter(|_| !self.was_lost(place))
        };
        is_ignored
            .then_some(Doubt::Ignored)
            .or_else(|| Some(Doubt::MadeFrom(made_from()?.into())))
            .or_else(|| Some(Doubt::NamedBy(places.iter().find_map(named_by)?.into())))
    }

    /// Whether git once had a file of that name, which no build then needed to make.
    fn was_lost(&self, place: &str) -> bool {
        self.was_deleted(path::stem(place)) || self.renamed(path::stem(place)).is_some()
    }
}

impl<'v> Resolved<'v> {
    /// Why the link may work, though its path leads to nothing.
    pub(super) fn doubt(&self) -> Option<Doubt> {
        let (vault, source) = (self.source.vault(), self.source);
        if self.is_from_clipped_page() {
            return Some(Doubt::Clipped);
        }
        let is_for_notes_app = match source.site() {
            Some(site) => site.addressing == Addressing::Id,
            None => vault.config().links.dialect != Dialect::Common,
        };
        if !self.link.is_url() || is_for_notes_app {
            return self.is_kept_from_git().then_some(Doubt::Ignored);
        }
        if !source.is_served() {
            return self.is_kept_from_git().then_some(Doubt::Ignored).or_else(|| self.doubt_by_base());
        }
        let by_files = || vault.doubt_about(&self.meant_places());
        let by_base = || self.doubt_by_base();
        // Off a known site, a script that names the target most often just names the file that is meant.
        let found =
            if source.site().is_some() { by_files().or_else(by_base) } else { by_base().or_else(by_files) };
        found.or_else(|| self.doubt_by_kind())
    }

    /// Why the page may have the anchor for its readers, though its file has not.
    pub(super) fn doubt_about_anchor(&self) -> Option<Doubt> {
        if self.is_from_clipped_page() {
            return Some(Doubt::Clipped);
        }
        let (vault, page, anchor) =
            (self.source.vault(), self.page_built_by_code()?, self.link.fragment.as_deref()?);
        // A book's preprocessor may let a bare anchor be on any page.
        let is_elsewhere = || {
            let mut pages = page
                .site()
                .into_iter()
                .flat_map(|site| vault.files_below(&site.pages))
                .filter(|page| page.is_note());
            self.link.path.is_empty() && pages.any(|page| page.document().has_web_anchor(anchor))
        };
        let is_common =
            self.ways_to_no_anchor().iter().flatten().any(|way| vault.common_ways().contains(way));
        is_common.then_some(Doubt::Common).or_else(|| is_elsewhere().then_some(Doubt::Generated))
    }

    /// The page that the link reaches, if a program that we do not know may add to it.
    fn page_built_by_code(&self) -> Option<Note<'v>> {
        self.file().filter(|page| {
            self.link.is_url() && page.site().map_or_else(|| page.is_served(), |site| site.own_code)
        })
    }

    fn ways_to_no_anchor(&self) -> [Option<Way>; 2] {
        let parts = self.link.fragment.as_deref().and_then(|anchor| anchor.split_once(['-', '.', '_', ':']));
        [
            self.file().filter(|page| page.site().is_some()).map(|page| Way::AnchorOn(page.id())),
            parts.map(|(first, _)| Way::AnchorLike(first.into())),
        ]
    }

    fn doubt_by_base(&self) -> Option<Doubt> {
        let (vault, source, written) = (self.source.vault(), self.source, without_query(&self.link.path));
        let (base, file) = self.rebased()?;
        let is_common = || vault.common_ways().contains(&Way::From(base.into()));
        // It names a page as the site's own pages would.
        let is_from_pages = file.site().is_some_and(|site| path::is_within(base, &site.pages));
        let is_likely = match source.site() {
            // A partial's addresses start from the page that takes it in.
            Some(site) if site.addressing == Addressing::Docusaurus && !site.publishes(source.path()) => {
                is_address(written) && !vault.includers().contains_key(&source.id())
            }
            Some(site) => site.own_code && is_common(),
            // What lies at the root is read on GitHub.
            None if source.folder().is_empty() => false,
            None if is_from_pages => true,
            None if is_address(written) => file.is_served() || is_common(),
            None => file.is_served() && (written.starts_with('/') || is_common()),
        };
        is_likely.then(|| Doubt::Rebased(file.path().into()))
    }

    fn doubt_by_kind(&self) -> Option<Doubt> {
        let (vault, written) = (self.source.vault(), without_query(&self.link.path));
        let is_from_other_root = || {
            written.starts_with('/')
                && self
                    .place()
                    .is_none_or(|place| !vault.is_known(path::parent(&place)) || !place.contains('/'))
        };
        let doubt = match self.source.site() {
            None if is_address(written) || is_from_other_root() => Doubt::Address,
            Some(Site { own_code: false, .. }) => return None,
            _ => self
                .way_to_nothing()
                .filter(|way| vault.common_ways().contains(way))
                .map(|_| Doubt::Common)?,
        };
        (!vault.was_lost(written.trim_end_matches('/'))).then_some(doubt)
    }

    /// The files that would answer the link, if the build wrote them.
    fn meant_places(&self) -> Vec<String> {
        let (vault, source, written) =
            (self.source.vault(), self.source.path(), without_query(&self.link.path));
        let by_address = vault.site_for(source, written).map(|site| vault.places_at(site, source, written));
        let by_address = by_address.filter(|_| written.starts_with('/') || is_address(written));
        let by_path = self.place().filter(|_| by_address.is_none() || !written.starts_with('/'));
        let as_page = |place: String| match is_address(&place) {
            true => format!("{}.md", place.trim_end_matches(".html")),
            false => place,
        };
        by_path.into_iter().chain(by_address.into_iter().flatten()).map(as_page).collect()
    }

    /// A file whose path ends as the link does, and the folder from which the link would reach it.
    fn rebased(&self) -> Option<(&'v str, Note<'v>)> {
        let written = without_query(&self.link.path).trim_end_matches('/');
        // A first part such as `@root@` is a variable.
        let is_start = |part: &&str| matches!(*part, "" | "." | "..") || part.starts_with(['@', '$', '~']);
        let parts: Vec<_> = written.split('/').skip_while(is_start).collect();
        let tail = parts.join("/");
        let page = tail.trim_end_matches(".html");
        let endings = ["", ".mdx", "/index.md", "/index.mdx", "/_index.md", "/README.md"];
        endings.iter().take(if is_address(written) { endings.len() } else { 1 }).find_map(|ending| {
            let files = self.source.vault().namesakes(&[page, ending].concat());
            let file = files.iter().find(|file| file.is_served()).or(files.first())?;
            let depth = parts.len() + ending.matches('/').count();
            let base = path::ancestors(file.path()).nth(depth.checked_sub(1)?).unwrap_or_default();
            Some((base, *file))
        })
    }

    /// How a link fails whose page is nowhere in the vault.
    fn way_to_nothing(&self) -> Option<Way> {
        let (vault, written) = (self.source.vault(), without_query(&self.link.path));
        if let Some(site) = self.source.site().filter(|_| !written.contains('/') && !is_page_file(written)) {
            return (!self.link.embed).then(|| Way::Word(site.pages.clone()));
        }
        let place = self.meant_places().into_iter().next().filter(|place| is_page_file(place))?;
        let folder = vault.missing_parts(&place).skip(1).last()?;
        Some(Way::Into(folder.into()))
    }

    /// Whether `.gitignore` covers the target, and this copy has no such ignored file at all, as a clone has none.
    fn is_kept_from_git(&self) -> bool {
        let (vault, link) = (self.source.vault(), self.link);
        let ending = Some(path::extension(&link.path)).filter(|ending| !ending.is_empty());
        if !link.path.contains('/') && ending.is_none_or(|ending| ending == "md") {
            return false;
        }
        let from_root = path::resolve("", &link.path).filter(|_| !link.is_url());
        let Some(place) = from_root.or_else(|| self.place()) else { return false };
        !vault.covered_by_gitignore(&[&place]).is_empty()
            && !vault.ignored_endings().contains(ending.unwrap_or("md"))
    }
}
