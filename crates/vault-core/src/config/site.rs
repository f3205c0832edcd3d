//! A folder of pages that a generator publishes.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::base::text::globs::Globs;
use crate::base::text::path;
use crate::note::AnchorStyle;

#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Site {
    /// The folder of the pages.
    pub(crate) pages: String,
    /// The folder of the generator's settings. Entries that share one are one site.
    pub(crate) home: String,
    /// The path at which the whole site is served, such as `my-project`.
    pub(crate) base: String,
    /// The path within the site at which these pages are served, such as `docs`.
    pub(crate) address: String,
    /// How a page gets its address: `path`, `slug` (Quartz, Hugo), `docusaurus` or `id` (Dendron).
    #[schemars(with = "String")]
    pub(crate) addressing: Addressing,
    /// How a heading gets its anchor: `github`, or `python` as in MkDocs.
    #[schemars(with = "String")]
    pub(crate) anchors: AnchorStyle,
    /// The build runs the site's own code, such as the `hooks` of MkDocs, so links that fail in one common way are only
    /// unchecked.
    pub(crate) own_code: bool,
    /// A page is served as a folder, so its relative addresses may start from there.
    pub(crate) page_folders: bool,
    /// A Markdown link to a file must give its exact path.
    pub(crate) exact_paths: bool,
    /// Folders whose files are served at the site's root.
    #[serde(rename = "static")]
    pub(crate) static_folders: Vec<String>,
    /// Addresses that the generator makes without a file, as `.gitignore` patterns.
    #[schemars(with = "Vec<String>")]
    pub(crate) generated: Globs,
    /// Files among the pages that are not published, as `.gitignore` patterns.
    #[schemars(with = "Vec<String>")]
    pub(crate) unpublished: Globs,
    /// A note that links to every page, as mdBook's `SUMMARY.md`. No other is published, and a `README.md` is served
    /// only as `index`.
    pub(crate) contents: Option<String>,
    /// YAML or JavaScript files that list pages. They follow a move, and what they list is no orphan.
    pub(crate) navigation: Vec<String>,
    /// The generator lists every page by itself, so none is an orphan.
    pub(crate) lists_all: bool,
    /// The codes that mark a translation, as in `page.fr.md` or `fr/page.md`. A link may leave them out.
    pub(crate) languages: Vec<String>,
}

impl Site {
    /// A path below `pages` without the mark of its language.
    pub(crate) fn without_language(&self, page: &str) -> String {
        let unmarked = |code: &String| {
            let (name, extension) = page.rsplit_once('.')?;
            let by_ending = name.strip_suffix(code.as_str()).and_then(|name| name.strip_suffix('.'));
            by_ending
                .map(|name| format!("{name}.{extension}"))
                .or_else(|| Some(path::below(page, code)?.into()))
        };
        self.languages.iter().find_map(unmarked).unwrap_or_else(|| page.into())
    }

    /// Where the file at `place` may be in each of the site's languages.
    pub(crate) fn translations(&self, place: &str) -> Vec<String> {
        let Some(page) = path::below(place, &self.pages).filter(|_| !self.languages.is_empty()) else {
            return Vec::new();
        };
        let page = self.without_language(page);
        let (name, extension) = page.rsplit_once('.').unwrap_or((&page, ""));
        let marked = self
            .languages
            .iter()
            .flat_map(|code| [format!("{name}.{code}.{extension}"), path::join(code, &page)]);
        marked.chain([page.clone()]).map(|page| path::join(&self.pages, &page)).collect()
    }

    /// Whether `file` has a place on the site, going by its path alone.
    pub(crate) fn publishes(&self, file: &str) -> bool {
        path::below(file, &self.pages).is_some_and(|page| !self.unpublished.covers(page))
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Addressing {
    #[default]
    Path,
    Slug,
    Docusaurus,
    Id,
}
