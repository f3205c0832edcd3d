//! What a site's navigation lists: the `nav` of MkDocs, and the sidebars of Docusaurus.

use rustc_hash::FxHashMap;

use super::address::is_page_file;
use super::{Note, Vault};
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::{Span, path};
use crate::base::yaml::outline::{self, Style};
use crate::config::Site;
use crate::config::apps::script::literals;

fixed_regex! {
    /// MkDocs allows this list as a key, where the outline expects a scalar.
    static FROM_ENVIRONMENT = r"!ENV +\[[^\]\n]*\]";
}

/// One mention of a file or folder in a navigation file.
#[derive(Debug, Clone)]
pub(crate) struct Listing<'v> {
    pub(crate) site: &'v Site,
    pub(crate) file: &'v str,
    /// Without any quotes.
    pub(crate) span: Span,
    pub(crate) style: Style,
    pub(crate) written: String,
    pub(crate) by: ListedBy<'v>,
    /// The path of what it lists; `None` if there is nothing there.
    pub(crate) target: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ListedBy<'v> {
    /// A path from this folder.
    Path(&'v str),
    DocId,
    Address,
}

fn is_yaml(file: &str) -> bool {
    ["yml", "yaml", "pages"].contains(&path::extension(file))
}

/// Such a file lies among the pages, and lists them from its own folder.
pub(crate) fn is_among_pages(file: &str) -> bool {
    path::file_name(file).starts_with(['.', '_'])
}

impl<'v> Listing<'v> {
    pub(crate) fn is_yaml(&self) -> bool {
        is_yaml(self.file)
    }

    /// Whether the page that it lists is made by the build.
    pub(crate) fn is_generated(&self, vault: &Vault) -> bool {
        let page = path::join(&self.site.pages, &self.written);
        let page = if is_page_file(&page) { page } else { format!("{page}.md") };
        self.site.generated.covers(&self.written) || vault.doubt_about(&[page]).is_some()
    }

    /// The same entry, once its file is at `file`.
    pub(crate) fn moved_to(&self, file: &'v str) -> Self {
        let by =
            if is_among_pages(file) && self.is_yaml() { ListedBy::Path(path::parent(file)) } else { self.by };
        Self { file, by, ..self.clone() }
    }

    /// How this entry would name what is at `target` in `vault`, if it can.
    pub(crate) fn spelling(&self, vault: &Vault, target: &str) -> Option<String> {
        let ending = if self.written.ends_with('/') { "/" } else { "" };
        match self.by {
            ListedBy::Path(folder) => {
                let is_page = (target == self.site.pages || self.site.publishes(target))
                    && path::is_within(target, folder);
                let is_for_all = self.site.without_language(&self.written) == self.written;
                is_page.then(|| match path::relative(folder, target) {
                    _ if target == folder => ".".into(),
                    page if is_for_all => self.site.without_language(&page) + ending,
                    page => page + ending,
                })
            }
            ListedBy::DocId => vault.file_at(target)?.doc_id(self.site),
            ListedBy::Address => {
                let page = vault.file_at(target)?;
                let root = if self.written.starts_with('/') { "/" } else { "" };
                Some(format!("{root}{}{ending}", page.addresses(page.site()?).first()?))
            }
        }
    }
}

impl Vault {
    /// Every entry of every site's navigation that reaches something, or is surely meant to.
    pub(crate) fn listings(&self) -> Vec<Listing<'_>> {
        let mut listings = Vec::new();
        for site in &self.config().sites {
            for file in &site.navigation {
                let Some(Ok(document)) = self.document_at(file) else { continue };
                listings.extend(match is_yaml(file) {
                    true => self.listed_in_yaml(site, file, &document.text),
                    false => self.listed_in_script(site, file, &document.text),
                });
            }
        }
        listings
    }

    fn listed_in_yaml<'v>(&self, site: &'v Site, file: &'v str, text: &str) -> Vec<Listing<'v>> {
        let folder = if is_among_pages(file) { path::parent(file) } else { &site.pages };
        let mut listings = Vec::new();
        let masked =
            FROM_ENVIRONMENT.replace_all(text, |found: &regex::Captures<'_>| "x".repeat(found[0].len()));
        for entry in outline::outline(&masked, 0..text.len()) {
            let is_navigation = ["nav", "pages", "arrange"].contains(&&*entry.key.text(text));
            for scalar in entry.values().filter(|scalar| scalar.style != Style::Block) {
                let whole = scalar.text(text);
                let written = whole.split('#').next().unwrap_or_default();
                // A pattern such as `guide/*.md` is taken to list its whole folder.
                let folder_end = written
                    .split_once('*')
                    .and_then(|(before, _)| before.rfind('/'))
                    .filter(|_| is_navigation);
                let written = folder_end.map_or(written, |end| &written[..=end]).to_owned();
                let place = path::resolve(folder, &written).filter(|_| !written.is_empty());
                // Elsewhere in the settings, as in a redirect or a logo, only a file's path is one.
                let target = place.and_then(|place| match is_navigation {
                    true if !self.exists(&place) => {
                        Some(self.translation(site, &place, file)?.path().to_owned())
                    }
                    _ => (is_navigation || self.is_file(&place)).then_some(place),
                });
                let is_page = is_navigation && is_page_file(&written) && !written.contains([':', '*', '|']);
                if target.is_some() || is_page {
                    let span = scalar.inner().start..scalar.inner().end - (whole.len() - written.len());
                    listings.push(Listing {
                        site,
                        file,
                        span,
                        style: scalar.style,
                        written,
                        by: ListedBy::Path(folder),
                        target,
                    });
                }
            }
        }
        listings
    }

    fn listed_in_script<'v>(&'v self, site: &'v Site, file: &'v str, text: &str) -> Vec<Listing<'v>> {
        let pages = self.files_below(&site.pages).filter(|page| page.is_note());
        let ids: FxHashMap<_, _> = pages.filter_map(|page| Some((page.doc_id(site)?, page))).collect();
        let is_sidebar = !path::file_name(file).contains(".config.");
        let mut listings = Vec::new();
        let version = format!("{}/", path::file_name(&site.pages));
        for mut literal in literals(text) {
            let page = |page: Note<'_>| page.path().to_owned();
            let (by, target) = match literal.key {
                "dirName" => (ListedBy::Path(&site.pages), path::resolve(&site.pages, literal.text)),
                "to" | "href" => {
                    let target = self
                        .at_address(site, literal.text)
                        .and_then(|target| target.id())
                        .map(|id| self.file(id));
                    (
                        ListedBy::Address,
                        target
                            .filter(|page| page.site().is_some_and(|own| own.pages == site.pages))
                            .map(page),
                    )
                }
                "keywords" | "tags" => continue,
                key if key == "docId" || (is_sidebar && (literal.is_item || key == "id")) => {
                    // Docusaurus 2 put the version before each id of its sidebars.
                    if let Some(id) = literal.text.strip_prefix(&version).filter(|id| ids.contains_key(*id)) {
                        literal.span.start += version.len();
                        literal.text = id;
                    }
                    (ListedBy::DocId, ids.get(literal.text).copied().map(page))
                }
                _ => continue,
            };
            let is_meant = by == ListedBy::DocId
                && is_sidebar
                && (literal.key == "items" || literal.text.contains('/'))
                && !literal.text.contains(' ');
            if target.is_some() || is_meant {
                let style = if text[literal.span.end..].starts_with('"') {
                    Style::DoubleQuoted
                } else {
                    Style::SingleQuoted
                };
                listings.push(Listing {
                    site,
                    file,
                    span: literal.span,
                    style,
                    written: literal.text.into(),
                    by,
                    target,
                });
            }
        }
        listings
    }
}
