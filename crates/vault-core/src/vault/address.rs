//! The addresses that a site gives its files.

use rustc_hash::FxHashMap;

use super::{Note, Target, Vault, Via};
use crate::base::parallel;
use crate::base::text::fold::fold;
use crate::base::text::{date, path};
use crate::config::{Addressing, Site};

/// What each address reaches, by its site's home and its [`key`].
pub(super) type Addresses = FxHashMap<(String, String), Target>;

const PAGE_ENDINGS: [&str; 4] = [".md", ".mdx", ".markdown", ".html"];
const SCRIPT_ENDINGS: [&str; 4] = [".js", ".jsx", ".ts", ".tsx"];

fn without_any<'p>(path: &'p str, endings: &[&str]) -> &'p str {
    endings.iter().find_map(|ending| path.strip_suffix(ending)).unwrap_or(path)
}

pub(super) fn is_page_file(path: &str) -> bool {
    path::is_markdown(path) || path.ends_with(".mdx")
}

/// A page's path without its extension; an index page's is its folder.
fn page_path(file: &str) -> &str {
    let page = without_any(file, &PAGE_ENDINGS);
    let is_index =
        ["index", "_index", "readme"].iter().any(|name| path::file_name(page).eq_ignore_ascii_case(name));
    if is_index { path::parent(page) } else { page }
}

/// An address without the differences that servers and generators pass over.
pub(super) fn key(site: &Site, address: &str) -> String {
    let page = without_any(address.trim_matches('/'), &PAGE_ENDINGS);
    let key =
        fold(if path::file_name(page).eq_ignore_ascii_case("index") { path::parent(page) } else { page });
    match site.addressing {
        Addressing::Slug => {
            key.replace('&', "-and-").replace('%', "-percent").replace(['?', '#'], "").replace(' ', "-")
        }
        _ => key.into_owned(),
    }
}

/// `02-setup` is `setup`, but a date or a version keeps its number.
fn without_number(name: &str) -> &str {
    let after_digits = name.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest =
        after_digits.trim_start_matches(' ').trim_start_matches(['-', '_', '.']).trim_start_matches(' ');
    let is_version = after_digits.get(1..).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let is_prefix = after_digits.len() < name.len() && after_digits.trim_start().starts_with(['-', '_', '.']);
    if is_prefix && !is_version && !rest.is_empty() { rest } else { name }
}

impl Note<'_> {
    /// What a sidebar of Docusaurus calls this page.
    pub(crate) fn doc_id(self, site: &Site) -> Option<String> {
        let page = without_any(
            path::below(self.path(), &site.pages).filter(|_| site.publishes(self.path()))?,
            &PAGE_ENDINGS,
        );
        let name = self.text_field(&["id"]).unwrap_or_else(|| without_number(path::file_name(page)).into());
        let folders: Vec<_> = path::parent(page).split('/').map(without_number).collect();
        Some(path::join(&folders.join("/"), &name))
    }

    /// Where the file is served, without the site's base. Any after the first are redirects.
    pub(crate) fn addresses(self, site: &Site) -> Vec<String> {
        let Some(file) = path::below(self.path(), &site.pages).filter(|_| site.publishes(self.path())) else {
            return Vec::new();
        };
        let within = |page: &str| path::resolve(&site.address, page).unwrap_or_default();
        if !self.is_note() {
            // Docusaurus serves other files only from its static folders.
            let script = Some(without_any(file, &SCRIPT_ENDINGS)).filter(|page| *page != file);
            return Vec::from_iter(
                if site.addressing == Addressing::Docusaurus { script } else { Some(file) }.map(within),
            );
        }
        let stated = |keys: &[&str]| keys.iter().flat_map(|key| self.list_field(&[key])).collect::<Vec<_>>();
        let own = match site.addressing {
            Addressing::Id => Vec::from_iter(self.stable_id()),
            Addressing::Docusaurus => Vec::from_iter(self.docusaurus_path(site, file)),
            Addressing::Path => [
                stated(&["permalink"]),
                vec![page_path(&site.without_language(file)).into()],
                stated(&["redirect_from"]),
            ]
            .concat(),
            Addressing::Slug => {
                let slugs = stated(&["slug"])
                    .into_iter()
                    .map(|slug| path::join(path::parent(page_path(file)), &slug));
                let named = stated(&["permalink", "url", "aliases", "alias"]);
                std::iter::once(page_path(file).into()).chain(slugs).chain(named).collect()
            }
        };
        own.iter().map(|page| within(page)).collect()
    }

    fn docusaurus_path(self, site: &Site, file: &str) -> Option<String> {
        let (id, page) = (self.doc_id(site)?, without_any(file, &PAGE_ENDINGS));
        let is_index = page_path(file) != page
            || fold(path::file_name(page)) == fold(path::file_name(path::parent(page)));
        let post = date::leading_day(&file.replace('/', "-"))
            .and_then(|day| Some(format!("{}/{}", day.strftime("%Y/%m/%d"), page_path(file).get(11..)?)));
        match self.text_field(&["slug"]) {
            Some(slug) if slug.starts_with('/') || post.is_some() => Some(slug),
            Some(slug) => path::resolve(path::parent(&id), &slug),
            None if is_index => post.or_else(|| Some(path::parent(&id).into())),
            None => post.or(Some(id)),
        }
    }
}

impl Vault {
    /// What `address`, which has no base, reaches on `site`.
    pub(super) fn at_address(&self, site: &Site, address: &str) -> Option<Target> {
        let at = |address| self.addresses().get(&(site.home.clone(), key(site, address)));
        // A page may have the address `guide/readme` for its own, beside another at `guide`.
        at(address).or_else(|| at(page_path(address.trim_matches('/')))).cloned()
    }

    pub(super) fn find_addresses(&self) -> Addresses {
        let mut all = Addresses::default();
        // In three ranks: a page's own address, then redirects and static files, then what has no file.
        let (mut lesser, mut made) = (Vec::new(), Vec::new());
        for site in &self.config().sites {
            let files: Vec<_> = self.files_below(&site.pages).collect();
            let place = |address: &str| (site.home.clone(), key(site, address));
            let has_tag_pages = site.addressing == Addressing::Slug;
            let read = |file: &Note<'_>| {
                (file.addresses(site), if has_tag_pages { file.tags() } else { Vec::new() })
            };
            for (file, (addresses, tags)) in files.iter().zip(parallel::map(&files, read)) {
                let target = Target::File(file.id(), Via::Site);
                let mut places = addresses.iter().map(|address| place(address));
                places.next().map(|own| all.entry(own).or_insert(target.clone()));
                lesser.extend(places.map(|redirect| (redirect, target.clone())));
                if has_tag_pages {
                    let pages =
                        tags.iter().map(|tag| format!("tags/{tag}/")).chain(addresses.first().cloned());
                    pages.for_each(|page| made.extend(path::ancestors(&page).map(place)));
                }
            }
            made.extend([place(""), place(&site.address)]);
            for folder in &site.static_folders {
                for file in self.files_below(folder).filter(|file| {
                    !file.is_note() || !site.exact_paths && !path::is_within(&site.pages, folder)
                }) {
                    let address = path::below(file.path(), folder).unwrap_or_default();
                    lesser.push((place(address), Target::File(file.id(), Via::Site)));
                }
            }
        }
        for (place, target) in
            lesser.into_iter().chain(made.into_iter().map(|place| (place, Target::Generated)))
        {
            all.entry(place).or_insert(target);
        }
        all
    }
}
