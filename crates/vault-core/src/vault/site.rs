//! Links as a site's generator, and then a browser, would follow them.

use super::address::{is_page_file, key};
use super::{FileId, LinkStatus, Note, Resolved, Target, Vault, Via};
use crate::base::text::path;
use crate::config::{Addressing, Site};
use crate::note::{Dialect, LinkForm};

/// What Docusaurus takes for the folder of its settings.
const HOME: &str = "@site/";
/// How many included files are searched for an anchor.
const MOST_INCLUDED: usize = 64;

fn without_query(written: &str) -> &str {
    written.split_once('?').map_or(written, |(path, _)| path)
}

/// The folders that a file's path may start from, each with the prefix that says so.
fn starts<'s>(
    site: &'s Site,
    source: &'s str,
    written: &str,
    form: LinkForm,
) -> Vec<(&'s str, &'static str)> {
    let (folder, pages, home) = (path::parent(source), site.pages.as_str(), site.home.as_str());
    match written {
        _ if written.starts_with(HOME) => vec![(home, HOME)],
        _ if written.starts_with('/') => vec![(pages, "/"), (home, "/")],
        _ if form == LinkForm::Include => vec![(folder, ""), (home, ""), (pages, "")],
        _ if written.starts_with('.') || site.addressing == Addressing::Path => vec![(folder, "")],
        _ => vec![(folder, ""), (pages, ""), (home, "")],
    }
}

/// The address within the site of one that starts at the host's root, if it lies below the site's base.
fn below_base<'w>(site: &Site, rooted: &'w str) -> Option<&'w str> {
    let address = rooted.trim_matches('/');
    if address == site.base { Some("") } else { path::below(address, &site.base) }
}

/// The pages that include each file.
pub(super) type Includers = rustc_hash::FxHashMap<FileId, Vec<FileId>>;

impl Vault {
    pub(super) fn find_includers(&self) -> Includers {
        let mut includers = Includers::default();
        for page in self.notes() {
            page.included()
                .into_iter()
                .flatten()
                .for_each(|file| includers.entry(file.id()).or_default().push(page.id()));
        }
        includers
    }

    /// The site whose rules a link follows. Beside its pages, as in a partial, only an address from the root does.
    pub(super) fn site_for(&self, source: &str, written: &str) -> Option<&Site> {
        let mut around = self
            .config()
            .sites
            .iter()
            .filter(|site| written.starts_with('/') && path::below(source, &site.home).is_some());
        self.config().site_of(source).or_else(|| around.find(|site| site.addressing != Addressing::Path))
    }

    /// What a Markdown link or an include reaches on the site that holds `source`.
    pub(super) fn on_site(&self, site: &Site, source: &str, written: &str, form: LinkForm) -> Option<Target> {
        let written = without_query(written);
        if let Some((start, prefix, file)) = self.site_file(site, source, written, form) {
            let is_beside = start == path::parent(source) && prefix.is_empty() && form != LinkForm::Include;
            return Some(Target::File(file.id(), if is_beside { Via::Path } else { Via::Site }));
        }
        if form == LinkForm::Include || (site.exact_paths && is_page_file(written)) {
            return None;
        }
        self.meant_addresses(site, source, written)
            .iter()
            .flatten()
            .find_map(|address| self.at_address(site, address))
    }

    /// A wikilink's path starts from the folder of pages, which is all of the vault that the generator sees.
    pub(super) fn among_pages(&self, site: &Site, written: &str) -> Option<Target> {
        let has_own_root = !site.pages.is_empty() && !written.starts_with('.');
        has_own_root.then(|| self.by_file_name("", &format!("/{}/{written}", site.pages))).flatten()
    }

    fn site_file<'s>(
        &self,
        site: &'s Site,
        source: &'s str,
        written: &str,
        form: LinkForm,
    ) -> Option<(&'s str, &'static str, Note<'_>)> {
        starts(site, source, written, form).into_iter().find_map(|(start, prefix)| {
            Some((start, prefix, self.file_at(&path::resolve(start, written.strip_prefix(prefix)?)?)?))
        })
    }

    /// The folders that a relative address may start from: the one that holds the page, the page as a folder, and
    /// the site's root.
    fn address_starts(&self, site: &Site, source: &str) -> [Option<String>; 3] {
        let own = self.file_at(source).and_then(|page| page.addresses(site).into_iter().next());
        let folder =
            path::join(&site.address, path::parent(path::below(source, &site.pages).unwrap_or_default()));
        let is_rooted = matches!(site.addressing, Addressing::Slug | Addressing::Id);
        let holder = match (&own, site.addressing) {
            (Some(own), Addressing::Docusaurus) if *own != site.address => path::parent(own).to_owned(),
            _ => folder,
        };
        [Some(holder), own.filter(|_| site.page_folders), is_rooted.then(String::new)]
    }

    /// The addresses that `written` may stand for, one for each way to read it.
    fn meant_addresses(&self, site: &Site, source: &str, written: &str) -> Vec<Option<String>> {
        if written.starts_with('/') {
            return [below_base(site, written), Some(written)]
                .map(|address| path::resolve("", address?))
                .into();
        }
        self.address_starts(site, source).map(|start| path::resolve(&start?, written)).into()
    }

    /// What a link is, that reaches no file: one to a page that the generator makes, or to beyond the site.
    pub(super) fn beyond_files(
        &self,
        site: &Site,
        source: &str,
        written: &str,
        form: LinkForm,
    ) -> Option<Target> {
        let written = without_query(written);
        if form == LinkForm::Wiki {
            let by_address = || self.at_address(site, written).or_else(|| self.by_last_slug(site, written));
            return (site.addressing == Addressing::Slug).then(by_address).flatten();
        }
        let addresses = self.meant_addresses(site, source, written);
        let is_generated =
            |address: &String| site.generated.covers(address) || site.generated.covers(&key(site, address));
        let is_web_page = !is_page_file(written) && ["", "html"].contains(&path::extension(written));
        let is_built = || {
            let file = path::resolve(path::parent(source), written).filter(|_| site.exact_paths);
            file.is_some_and(|file| !self.covered_by_gitignore(&[&file]).is_empty())
        };
        let is_elsewhere = match written.starts_with('/') {
            true => below_base(site, written).is_none() && site.addressing == Addressing::Path,
            false => addresses.first().is_some_and(Option::is_none) && site.addressing == Addressing::Path,
        };
        if (!is_page_file(written) && addresses.iter().flatten().any(is_generated)) || is_built() {
            Some(Target::Generated)
        } else if is_elsewhere && is_web_page {
            Some(Target::Outside)
        } else {
            (site.addressing == Addressing::Slug).then(|| self.by_last_slug(site, written)).flatten()
        }
    }

    /// Quartz finds a page by the slug of its name alone, so `my-note` reaches `My note.md`.
    fn by_last_slug(&self, site: &Site, written: &str) -> Option<Target> {
        let slug = Some(key(site, written)).filter(|slug| !slug.contains('/'))?;
        let mut alike = self.near_matches(written).into_iter().filter(|file| key(site, file.name()) == slug);
        Some(Target::File(alike.next()?.id(), Via::Site))
    }
}

impl<'v> Note<'v> {
    pub(crate) fn site(self) -> Option<&'v Site> {
        self.vault().config().site_of(self.path())
    }

    /// Whether the note is written for Obsidian, as far as anything shows.
    pub(crate) fn is_for_obsidian(self) -> bool {
        match self.vault().config().links.dialect {
            Dialect::Obsidian => true,
            Dialect::Common => self.site().is_none(),
            _ => false,
        }
    }

    /// Whether a browser follows the note's Markdown links, on GitHub or on a site that needs exact paths.
    pub(crate) fn is_for_browsers(self) -> bool {
        let vault = self.vault();
        let is_in_obsidian =
            || path::ancestors(self.path()).any(|folder| vault.exists(&path::join(folder, ".obsidian")));
        match (self.site(), vault.config().links.dialect) {
            (Some(site), _) => site.exact_paths,
            (_, Dialect::Common) => !is_in_obsidian(),
            (_, dialect) => dialect == Dialect::Foam,
        }
    }

    /// The files that a site's generator takes into this page. `None` stands for one that cannot be found.
    pub(crate) fn included(self) -> Vec<Option<Note<'v>>> {
        let includes = self.site().map(|_| self.document().includes()).unwrap_or_default();
        let file = |link| self.vault().resolve(self.path(), link).id().map(|id| self.vault().file(id));
        includes.iter().map(file).collect()
    }

    /// Whether the published page has this anchor, or may: some headings are made by a program.
    pub(super) fn has_site_anchor(self, fragment: &str) -> bool {
        let (mut pages, mut done) = (vec![self], 0);
        while let Some(page) = pages.get(done).copied() {
            let document = page.document();
            if document.has_web_anchor(fragment)
                || document.has_anchor_in_html(fragment)
                || document.has_generated_parts()
            {
                return true;
            }
            let embeds =
                page.resolved_links().filter(|found| found.link.embed).filter_map(|found| found.file());
            for included in page.included().into_iter().chain(embeds.map(Some)) {
                match included {
                    Some(file)
                        if file.is_note()
                            && pages.iter().all(|seen| seen.id() != file.id())
                            && pages.len() < MOST_INCLUDED =>
                    {
                        pages.push(file)
                    }
                    Some(_) => {}
                    None => return true,
                }
            }
            done += 1;
        }
        false
    }
}

impl Resolved<'_> {
    /// Whether the link works in a page that includes its file, which is where a generator reads it from.
    pub(crate) fn works_where_included(&self) -> bool {
        let vault = self.source.vault();
        let pages = if self.link.is_url() { vault.includers().get(&self.source.id()) } else { None };
        pages.into_iter().flatten().map(|id| vault.file(*id)).any(|source| {
            Resolved { source, link: self.link, target: &vault.resolve(source.path(), self.link) }.status()
                == LinkStatus::Ok
        })
    }

    /// Ways to write this link, which holds by its site's rules, so that it leads from `source` to `target`.
    pub(crate) fn site_spellings(&self, source: Note<'_>, target: Note<'_>) -> Vec<String> {
        let (before, after, written) = (self.source.vault(), source.vault(), without_query(&self.link.path));
        let (Some(old_site), Some(site)) =
            (before.site_for(self.source.path(), written), after.site_for(source.path(), written))
        else {
            return Vec::new();
        };
        if let Some((start, prefix, _)) =
            before.site_file(old_site, self.source.path(), written, self.link.form)
        {
            let start =
                if start == self.source.folder() && prefix.is_empty() { source.folder() } else { start };
            let dot = if written.starts_with("./") { "./" } else { prefix };
            let relative = path::relative(start, target.path());
            return vec![if relative.starts_with("../") { relative } else { format!("{dot}{relative}") }];
        }
        let in_static = site.static_folders.iter().filter(|_| !target.is_note());
        let in_static = in_static.filter_map(|folder| Some(path::below(target.path(), folder)?.to_owned()));
        let in_pages = target.site().and_then(|own| target.addresses(own).into_iter().next());
        let meant = before.meant_addresses(old_site, self.source.path(), written);
        let reaches = |address: &Option<String>| {
            address.as_ref().is_some_and(|address| before.at_address(old_site, address).is_some())
        };
        let way = meant.iter().position(reaches).unwrap_or_default();
        let spelled = |address: String| match (written.starts_with('/'), way) {
            (true, 0) => Some(format!("/{}", path::join(&site.base, &address))),
            (true, _) => Some(format!("/{address}")),
            (false, _) => {
                let start = after.address_starts(site, source.path()).get(way)?.clone()?;
                // The address may be that of a folder above the start.
                let relative = path::relative(&start, &path::join(&address, "."));
                Some(relative.strip_suffix("/.").unwrap_or(&relative).to_owned())
            }
        };
        in_static.chain(in_pages).filter_map(spelled).collect()
    }
}
