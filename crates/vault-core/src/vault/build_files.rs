//! What a vault's scripts, workflows and settings say of a build that we do not run. They are read as words.

use rustc_hash::FxHashMap;

use super::address::is_page_file;
use super::{Note, Vault};
use crate::base::order::Order;
use crate::base::text::encoding::decode;
use crate::base::text::fold::fold;
use crate::base::text::path;
use crate::note::Dialect;

const MOST_FILES: usize = 1000;
/// A larger file is data.
const MOST_BYTES: usize = 256 << 10;
/// As many as a generator may have for its templates and front page.
const FEW_PAGES: usize = 5;
const GITHUB: &str = ".github";
const WORKFLOWS: &str = ".github/workflows";

/// How the settings or navigation of a generator begin, where `sites` has no reader for it.
const GENERATORS: [&str; 26] = [
    ".eleventy.",
    ".gitbook.y",
    "_meta.js",
    "_meta.ts",
    "_quarto.y",
    "_toc",
    "antora.y",
    "astro.config.",
    "book.json",
    "book.toml.",
    "conf.py",
    "docfx.json",
    "docs.json",
    "eleventy.config.",
    "gatsby-config.",
    "hugo.toml",
    "hugo.y",
    "mint.json",
    "retype.y",
    "rspress.config.",
    "sidebar.json",
    "sidebars.",
    "site.json",
    "source.config.",
    "toc.y",
    "zensical.toml",
];

/// Names that are a generator's only directly in the folder of a manual.
const MANUAL_SETTINGS: [&str; 5] = ["config.", "manifest.", "menu", "nav", "sidebar"];
const MANUALS: [&str; 2] = ["docs", "doc"];

/// How the properties begin that place a page in a generator's menu.
const MENU_PROPERTIES: [&str; 6] = ["sidebar", "nav_", "linkTitle", "menu", "sort_rank", "weight"];

const SCRIPT_ENDINGS: [&str; 24] = [
    "", "bash", "build", "cjs", "go", "in", "ini", "js", "json", "mjs", "mk", "mts", "nix", "pl", "ps1",
    "py", "rb", "rs", "rst", "sh", "toml", "ts", "yaml", "yml",
];
const SCRIPT_FOLDERS: [&str; 10] =
    ["bin", "ci", "dev", "doc", "docs", "hack", "script", "scripts", "tools", "xtask"];

/// The first build file to have each file's name, and each `folder/name` with and without its extension, folded.
pub(super) type Mentions = FxHashMap<String, Box<str>>;

fn without_extension(name: &str) -> &str {
    name.strip_suffix(path::extension(name)).and_then(|rest| rest.strip_suffix('.')).unwrap_or(name)
}

/// The name of `place` with that of its folder. A name alone is too common to tell anything.
fn last_two(place: &str) -> Option<&str> {
    let start = place.rmatch_indices('/').nth(1).map_or(0, |(at, _)| at + 1);
    place.contains('/').then(|| &place[start..])
}

fn is_generator_mark(file: &str) -> bool {
    let starts_with = |starts: &[&str]| starts.iter().any(|start| path::file_name(file).starts_with(start));
    starts_with(&GENERATORS)
        || (MANUALS.contains(&path::file_name(path::parent(file)))
            && ["js", "json", "toml", "ts", "yaml", "yml"].contains(&path::extension(file))
            && starts_with(&MANUAL_SETTINGS))
}

/// The words of `text` that may be a path.
fn paths_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !"_-./".contains(c)).filter(|word| word.contains(['.', '/']))
}

fn add_mentions(mentions: &mut Mentions, file: &str, text: &str) {
    // These lead to a page, as a link does.
    let lines = text.lines().filter(|line| !line.contains("to: ") && !line.contains("href: "));
    // `*.api.md` is an ending, and names no `api.md`.
    let words = lines.flat_map(paths_in).filter(|word| !word.starts_with('.') || word.contains('/'));
    for word in words.map(|word| fold(word.trim_matches(['.', '/']))) {
        let pairs = std::iter::once(&*word).chain(path::ancestors(&word)).filter_map(last_two);
        let name = Some(path::file_name(&word)).filter(|name| name.contains('.'));
        for key in pairs.flat_map(|pair| [pair, without_extension(pair)]).chain(name) {
            if !mentions.contains_key(key) {
                mentions.insert(key.to_owned(), file.into());
            }
        }
    }
}

impl Vault {
    /// The folders that hold the settings of a generator, known to us or not.
    pub(super) fn find_generator_homes(&self) -> Vec<String> {
        let marks =
            self.files.keys().filter(|file| !path::is_markdown(file)).filter(|file| is_generator_mark(file));
        let sites = &self.config().sites;
        let unknown: Vec<_> = marks
            .map(|file| path::parent(file))
            .filter(|home| sites.iter().all(|site| site.home != *home))
            .collect();
        // A site at the root has said where its pages are, and all else there is the project's.
        let known = sites.iter().map(|site| &*site.home).filter(|home| !home.is_empty());
        // A generator without pages of its own is given the project's manual.
        let is_empty =
            |home: &&str| self.files_below(home).filter(|file| file.is_note()).nth(FEW_PAGES).is_none();
        let manuals = unknown
            .iter()
            .copied()
            .filter(is_empty)
            .flat_map(|home| MANUALS.map(|name| path::join(path::parent(home), name)));
        let mut homes: Vec<_> =
            unknown.iter().copied().chain(known).map(str::to_owned).chain(manuals).collect();
        homes.sort_unstable();
        homes.dedup();
        homes
    }

    fn is_below_generator(&self, file: &str) -> bool {
        let homes = self.generator_homes();
        let is_home = |folder: &str| homes.binary_search_by(|home| home.as_str().cmp(folder)).is_ok();
        file.contains('/') && path::ancestors(file).chain([""]).any(is_home)
    }

    fn is_build_file(&self, file: &str) -> bool {
        let is_placed = || {
            !file.contains('/')
                || path::ancestors(file).any(|folder| SCRIPT_FOLDERS.contains(&path::file_name(folder)))
                || self.is_below_generator(file)
        };
        SCRIPT_ENDINGS.contains(&path::extension(file)) && !file.contains("lock.") && is_placed()
    }

    pub(super) fn find_mentions(&self) -> Mentions {
        let listed = self.files.keys().map(String::as_str);
        let mut files: Vec<_> =
            listed.filter(|file| self.is_build_file(file) && !file.starts_with(".github/")).collect();
        files.order_by_key(|file| file.matches('/').count());
        let (mut mentions, listings) = (Mentions::default(), self.listings());
        for file in files.into_iter().take(MOST_FILES) {
            let Some(Ok(document)) = self.document_at(file) else { continue };
            // Navigation asks for a page, and does not make it.
            let mut start = 0;
            let entries = listings.iter().filter(|listing| listing.file == file).map(|listing| &listing.span);
            let end = document.text.len()..document.text.len();
            for entry in entries.chain([&end]).filter(|_| end.end <= MOST_BYTES) {
                add_mentions(&mut mentions, file, document.text.get(start..entry.start).unwrap_or_default());
                start = start.max(entry.end);
            }
        }
        for (file, text) in self.texts_in_hidden(WORKFLOWS, &["yml", "yaml"]) {
            add_mentions(&mut mentions, &file, &text);
        }
        mentions
    }

    /// The path and text of each file with one of these `endings` in a hidden folder, which on disk is not listed.
    fn texts_in_hidden(&self, folder: &str, endings: &[&str]) -> Vec<(String, String)> {
        let on_disk = self.source().map(|source| source.names_in(folder)).unwrap_or_default();
        let listed = self.paths_below(folder).filter(|file| path::parent(file) == folder).map(str::to_owned);
        let mut files: Vec<_> = on_disk.iter().map(|name| path::join(folder, name)).chain(listed).collect();
        files.retain(|file| endings.contains(&path::extension(file)));
        files.sort_unstable();
        files.dedup();
        let read = |file: &str| match self.document_at(file) {
            Some(document) => Some(document.ok()?.text.clone()),
            None => Some(decode(self.source()?.read(file, MOST_BYTES as u64).ok()?.0).ok()?.text),
        };
        files.into_iter().filter_map(|file| read(&file).map(|text| (file, text))).collect()
    }

    /// The notes that GitHub's own pages lead to, such as `.github/CONTRIBUTING.md`.
    pub(super) fn named_on_github(&self) -> Vec<String> {
        let pages =
            if self.config().links.for_browsers { self.texts_in_hidden(GITHUB, &["md"]) } else { Vec::new() };
        let paths = pages.iter().flat_map(|(_, text)| paths_in(text)).filter(|word| is_page_file(word));
        let place = |word: &str| match word.split_once("/blob/") {
            Some((_, with_branch)) => Some(with_branch.split_once('/')?.1.to_owned()),
            None => path::resolve(if word.starts_with('.') { GITHUB } else { "" }, word),
        };
        paths.filter_map(place).collect()
    }

    /// A build file that names what is at `place` together with its folder.
    pub(super) fn script_naming_place(&self, place: &str) -> Option<&str> {
        self.mentions().get(without_extension(last_two(&fold(place))?)).map(|file| &**file)
    }

    /// A build file that has this file's name, unless every folder may have such a file.
    pub(super) fn script_naming_file(&self, file: &str) -> Option<&str> {
        let name = fold(path::file_name(file));
        let is_common = ["index", "_index", "readme"].contains(&without_extension(&name));
        self.mentions().get(&*name).filter(|_| !is_common).map(|file| &**file)
    }
}

impl Note<'_> {
    /// Whether anything shows that a generator publishes the file, be it one that `sites` does not describe.
    pub(super) fn is_served(self) -> bool {
        let vault = self.vault();
        let is_static = || {
            vault
                .config()
                .sites
                .iter()
                .flat_map(|site| &site.static_folders)
                .any(|folder| path::is_within(self.path(), folder))
        };
        let index = |name| vault.file_at(&path::join(self.folder(), name));
        self.site().is_some()
            || (vault.config().links.dialect == Dialect::Common
                && (path::extension(self.path()) == "mdx"
                    || vault.is_below_generator(self.path())
                    || is_static()
                    || (!vault.config().sites.is_empty()
                        && vault.script_naming_place(self.path()).is_some())
                    || [Some(self), index("index.md"), index("_index.md")]
                        .into_iter()
                        .flatten()
                        .any(Note::has_place_in_menu)))
    }

    fn has_place_in_menu(self) -> bool {
        let is_placed = |key: &String| MENU_PROPERTIES.iter().any(|start| key.starts_with(start));
        self.is_note() && self.properties().contains_key("title") && self.properties().keys().any(is_placed)
    }

    /// Whether a build leads to the note in a way that `navigation` does not know: a build file names it, or the menu of
    /// an unknown generator may list it.
    pub(super) fn is_taken_by_build(self) -> bool {
        let vault = self.vault();
        let is_named =
            || vault.script_naming_place(self.path()).or(vault.script_naming_file(self.path())).is_some();
        (self.site().is_none() && self.is_served())
            || (vault.config().links.dialect == Dialect::Common
                && !vault.config().sites.is_empty()
                && is_named())
    }
}
