//! Links as a site's generator, and then a browser, would follow them.

use super::address::{is_page_file, key};
use super::{Note, Resolved, Target, Vault, Via};
use crate::base::text::path;
use crate::config::{Addressing, Site};
use crate::note::{Dialect, LinkForm};

/// What Docusaurus takes for the folder of its settings.
const HOME: &str = "@site/";

/// What an import may leave out.
const MODULE_ENDINGS: [&str; 9] =
    ["", ".js", ".jsx", ".ts", ".tsx", "/index.js", "/index.jsx", "/index.ts", "/index.tsx"];

pub(super) fn without_query(written: &str) -> &str {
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
        _ if form == LinkForm::Include => vec![(folder, ""), (home, ""), (pages, ""), ("", "")],
        _ if written.starts_with('.') || site.addressing == Addressing::Path => vec![(folder, "")],
        _ => vec![(folder, ""), (pages, ""), (home, "")],
    }
}

/// The address within the site of one that starts at the host's root, if it lies below the site's base.
fn below_base<'w>(site: &Site, rooted: &'w str) -> Option<&'w str> {
    let address = rooted.trim_matches('/');
    if address == site.base { Some("") } else { path::below(address, &site.base) }
}

impl Vault {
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
            let is_beside = start == path::parent(source)
                && prefix.is_empty()
                && form != LinkForm::Include
                && written.ends_with(path::file_name(file.path()))
                && site.languages.is_empty();
            return Some(Target::File(file.id(), if is_beside { Via::Path } else { Via::Site }));
        }
        if form == LinkForm::Include || (site.exact_paths && is_page_file(written)) {
            return None;
        }
        let addresses = self.meant_addresses(site, source, written);
        let found = addresses.iter().flatten().find_map(|address| self.at_address(site, address))?;
        let own = found
            .id()
            .filter(|_| !written.starts_with('/'))
            .and_then(|id| self.in_version(site, self.file(id)));
        Some(own.map_or(found, |page| Target::File(page.id(), Via::Site)))
    }

    /// The copy that `site` has of a page of another version, which answers to the same address.
    fn in_version(&self, site: &Site, page: Note<'_>) -> Option<Note<'_>> {
        let other = page.site().filter(|other| other.address == site.address)?;
        self.file_at(&path::join(&site.pages, path::below(page.path(), &other.pages)?))
    }

    /// A wikilink's path starts from the folder of pages, which is all of the vault that the generator sees.
    pub(super) fn among_pages(&self, site: &Site, written: &str) -> Option<Target> {
        let is_obsidian_root = || {
            self.config().links.dialect == Dialect::Obsidian
                && (site.addressing != Addressing::Slug || self.exists(".obsidian"))
        };
        let has_own_root = !site.pages.is_empty() && !written.starts_with('.') && !is_obsidian_root();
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
            let place = path::resolve(start, written.strip_prefix(prefix)?)?;
            let endings = if form == LinkForm::Include { &MODULE_ENDINGS[..] } else { &[""] };
            let readme = || {
                let is_index = site.contents.is_some() && path::file_name(&place) == "index.md";
                self.file_at(&path::join(path::parent(&place), "README.md")).filter(|_| is_index)
            };
            let file = endings
                .iter()
                .find_map(|ending| self.file_at(&[&place, *ending].concat()))
                .or_else(readme)
                .or_else(|| self.translation(site, &place, source))?;
            Some((start, prefix, file))
        })
    }

    /// The file that stands in for the one at `place`, which is missing: if it can be, one in the language of `source`.
    pub(super) fn translation(&self, site: &Site, place: &str, source: &str) -> Option<Note<'_>> {
        let places = site.translations(place);
        let own =
            site.translations(source).iter().position(|place| place == source).and_then(|at| places.get(at));
        own.into_iter().chain(&places).find_map(|place| self.file_at(place))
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
        let is_absent = |address: &String| {
            site.static_folders.iter().any(|folder| self.is_in_absent_submodule(&path::join(folder, address)))
        };
        let is_elsewhere = match written.starts_with('/') {
            true => {
                site.addressing == Addressing::Path
                    && (below_base(site, written).is_none()
                        || (site.base.is_empty() && self.is_other_address(&site.pages, written)))
            }
            false => addresses.first().is_some_and(Option::is_none) && site.addressing == Addressing::Path,
        };
        // A book turns every `.md` into `.html`, also in a link to a book that is served beside it.
        let is_other_book = || {
            let place = path::resolve(path::parent(source), written).filter(|_| !written.starts_with('/'));
            site.contents.is_some()
                && is_page_file(written)
                && place.is_some_and(|place| !self.is_known(path::parent(&place)))
                && self.namesakes(written.trim_start_matches(['.', '/'])).is_empty()
        };
        let is_made_page = || {
            let file = path::resolve(path::parent(source), written);
            file.is_some_and(|file| {
                path::below(&file, &site.pages)
                    .is_some_and(|page| site.generated.verdict(page, false) == Some(true))
            })
        };
        if (!is_page_file(written) && addresses.iter().flatten().any(is_generated))
            || is_made_page()
            || (is_web_page
                && site.addressing == Addressing::Docusaurus
                && self.is_in_unknown_section(site, written))
        {
            Some(Target::Generated)
        } else if (is_elsewhere && (is_web_page || is_other_book()))
            || addresses.iter().flatten().any(is_absent)
        {
            Some(Target::Outside)
        } else {
            (site.addressing == Addressing::Slug).then(|| self.by_last_slug(site, written)).flatten()
        }
    }

    /// Whether `written` is like `/rules/semi` on a site where we know of nothing under `rules`. A plugin whose settings
    /// are worked out by a program may serve it.
    fn is_in_unknown_section(&self, site: &Site, written: &str) -> bool {
        let address = written.starts_with('/').then(|| below_base(site, written)).flatten();
        let section =
            address.and_then(|address| address.split_once('/')).map(|(section, _)| key(site, section));
        section.is_some_and(|section| {
            !self
                .addresses()
                .keys()
                .any(|(home, known)| *home == site.home && path::is_within(known, &section))
        })
    }

    /// Where a file would have to be, among the pages or static files of `site`, to have the address `written`.
    pub(super) fn places_at(&self, site: &Site, source: &str, written: &str) -> Vec<String> {
        let parts = self.config().sites.iter().filter(|other| other.home == site.home);
        let is_file = !is_page_file(written) && !path::extension(written).is_empty();
        let static_folders = site.static_folders.iter().filter(|_| is_file).map(|folder| (folder, ""));
        let roots: Vec<_> = parts.map(|part| (&part.pages, &*part.address)).chain(static_folders).collect();
        let mut places = Vec::new();
        // The other readings of `page` start from a folder that is the linking page itself.
        let readings = if written.starts_with('/') || written.starts_with("..") { usize::MAX } else { 1 };
        for address in self.meant_addresses(site, source, written).iter().take(readings).flatten() {
            places.extend(
                roots
                    .iter()
                    .filter_map(|(folder, root)| Some(path::join(folder, path::below(address, root)?))),
            );
        }
        places
    }

    /// Whether `written` is like `/shop/kilns` where `root` has no `shop`: a page that something else serves.
    pub(super) fn is_other_address(&self, root: &str, written: &str) -> bool {
        let address = without_query(written).trim_end_matches('/');
        let section = address.strip_prefix('/').and_then(|address| address.split_once('/'));
        ["", "html"].contains(&path::extension(address))
            && section.is_some_and(|(section, _)| !self.exists(&path::join(root, section)))
    }

    /// Quartz finds a page by the slug of its name alone, so `my-note` reaches `My note.md`.
    fn by_last_slug(&self, site: &Site, written: &str) -> Option<Target> {
        let slug = Some(key(site, written)).filter(|slug| !slug.contains('/'))?;
        let mut alike = self.near_matches(written).into_iter().filter(|file| key(site, file.name()) == slug);
        Some(Target::File(alike.next()?.id(), Via::Site))
    }
}

impl Resolved<'_> {
    /// Ways to write this link, which holds by its site's rules, so that it leads from `source` to `target`.
    pub(crate) fn site_spellings(&self, source: Note<'_>, target: Note<'_>) -> Vec<String> {
        let (before, after, written) = (self.source.vault(), source.vault(), without_query(&self.link.path));
        let (Some(old_site), Some(site)) =
            (before.site_for(self.source.path(), written), after.site_for(source.path(), written))
        else {
            return Vec::new();
        };
        if let Some((start, prefix, old)) =
            before.site_file(old_site, self.source.path(), written, self.link.form)
        {
            let start =
                if start == self.source.folder() && prefix.is_empty() { source.folder() } else { start };
            // Without a dot, an import names a package.
            let is_dotted = written.starts_with("./")
                || (self.link.form == LinkForm::Include
                    && written.starts_with('.')
                    && site.addressing == Addressing::Docusaurus);
            let dot = if is_dotted { "./" } else { prefix };
            let is_whole = written.ends_with(path::file_name(old.path()));
            let shortened = MODULE_ENDINGS
                .iter()
                .rev()
                .find_map(|ending| target.path().strip_suffix(ending))
                .filter(|_| !is_whole);
            let place = match target.is_served_as_index_to(source) && self.link.is_url() {
                true => path::join(target.folder(), "index.md"),
                false => shortened.unwrap_or(target.path()).to_owned(),
            };
            let relative = path::relative(start, &place);
            return vec![if relative.starts_with("../") { relative } else { format!("{dot}{relative}") }];
        }
        let in_static = site.static_folders.iter().filter(|_| !target.is_note());
        let in_static = in_static.filter_map(|folder| Some(path::below(target.path(), folder)?.to_owned()));
        let in_pages = target.site().and_then(|own| target.addresses(own).into_iter().next());
        // Without a folder for each page, `ch.html` is not `ch/index.html`.
        let is_index = |address: &String| {
            !site.page_folders
                && written.ends_with(".html")
                && !target.path().ends_with(&format!("{address}.md"))
        };
        let in_pages = in_pages.map(|address| {
            if target.is_note() && is_index(&address) { path::join(&address, "index") } else { address }
        });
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
