//! Finds the site generators in a vault, at its root or further down.

use serde_json::{Value, json};

use super::script::literals;
use super::{docusaurus, mkdocs};
use crate::base::text::lines::with_breaks;
use crate::base::text::{globs, path};
use crate::base::yaml;
use crate::config::import::{Import, extended};

/// Deeper down, a generator's settings are more likely a sample than the vault's own.
const DEEPEST: usize = 3;

/// A generator's settings file.
pub(super) struct Found<'f> {
    pub(super) import: &'f Import<'f>,
    pub(super) file: &'f str,
    pub(super) text: &'f str,
}

/// Gives the entries of `sites` for one generator.
type Reader = fn(&Found<'_>) -> Vec<Value>;

const GENERATORS: [(&[&str], Reader); 7] = [
    (&["quartz.config.ts", "quartz.config.yaml", "quartz.config.default.yaml"], quartz),
    (&["mkdocs.yml", "mkdocs.yaml", "mkdocs*.yml", "properdocs.yml"], mkdocs::sites),
    (&["book.toml"], mdbook),
    (&docusaurus::FILES, docusaurus::sites),
    (&["hugo.toml", "hugo.yaml", "config.toml"], hugo),
    (&["_config.yml"], jekyll),
    (&["_sidebar.md"], docsify),
];

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let mut sites = Vec::<Value>::new();
    let mut add = |site: Value| {
        let is_new = sites.iter().all(|other| other["pages"] != site["pages"]);
        let exists =
            site["pages"].as_str().is_some_and(|pages| pages.is_empty() || import.probe.exists(pages));
        sites.extend((is_new && exists).then_some(site));
    };
    for (names, read) in GENERATORS {
        let files = names.iter().flat_map(|name| import.probe.find(name));
        for file in files.filter(|file| file.matches('/').count() <= DEEPEST) {
            let text = import.probe.read(&file).and_then(Result::ok).unwrap_or_default();
            read(&Found { import, file: &file, text: &with_breaks(&text, "\n") })
                .into_iter()
                .for_each(&mut add);
        }
    }
    for pages in ["", "docs"] {
        let has = |folder: &str| import.probe.exists(&path::join(pages, folder));
        if has(".vitepress") || has(".vuepress") {
            let folders = ["public", ".vuepress/public"].map(|folder| path::join(pages, folder));
            add(json!({"pages": pages, "home": pages, "static": folders, "lists_all": true}));
        }
    }

    let pages_of = |site: &Value| yaml::text_of(&site["pages"]).unwrap_or_default().into_owned();
    let slugged = sites.iter().filter(|site| site["addressing"] == "slug");
    let templates = slugged.map(|site| path::join(&pages_of(site), "templates"));
    let templates =
        extended(import.current("folders.templates"), templates.filter(|folder| import.probe.exists(folder)));
    let mut settings = json!({"folders": {"templates": templates}});
    if import.current["folders"]["notes"] == json!([]) {
        let notes: Vec<_> = sites.iter().map(pages_of).collect();
        settings["folders"]["notes"] = if notes.is_empty() { json!(["."]) } else { notes.into() };
    }
    if sites.iter().any(|site| site["addressing"] == "docusaurus") {
        settings["mdx"] = true.into();
    }
    // Quartz comes with its own manual, and translations borrow what they lack from the pages that they translate.
    let homes = sites.iter().filter_map(|site| site["home"].as_str());
    let foreign = homes.flat_map(|home| {
        let has = |folder: &str| import.probe.exists(&path::join(home, folder));
        let manual = (has("quartz/cfg.ts") && has("docs/features")).then_some("docs");
        let is_translated = sites.iter().any(|site| site["addressing"] == "docusaurus");
        let folders = manual.into_iter().chain(is_translated.then_some("i18n"));
        folders.map(move |folder| format!("/{}", globs::escape(&path::join(home, folder))))
    });
    settings["exclude"] = extended(Vec::new(), foreign).into();
    settings["sites"] = sites.into();
    settings
}

impl Found<'_> {
    pub(super) fn home(&self) -> &str {
        path::parent(self.file)
    }

    /// A path from the settings' folder as one from the root. One outside the vault names nothing.
    pub(super) fn place(&self, relative: &str) -> String {
        path::resolve(self.home(), relative).unwrap_or_else(|| "..".into())
    }

    /// The value of the first `key = "value"` or `key: value`.
    pub(super) fn setting(&self, key: &str) -> Option<&str> {
        let value = self
            .text
            .lines()
            .find_map(|line| line.trim_start().strip_prefix(key)?.trim_start().strip_prefix(['=', ':']))?;
        let value = value.split(" #").next()?.trim();
        // MkDocs' `!ENV [NAME, default]`.
        let value =
            if value.starts_with("!ENV") { value.strip_suffix(']')?.rsplit_once(',')?.1 } else { value };
        Some(value.trim().trim_matches(['"', '\'', ','])).filter(|value| !value.is_empty())
    }

    /// The path of the URL that `key` gives, with or without its scheme.
    pub(super) fn base(&self, key: &str) -> &str {
        let url = self.setting(key).unwrap_or_default();
        url.rsplit("://").next().and_then(|rest| rest.split_once('/')).map_or("", |(_, base)| base)
    }
}

/// Another tool's pattern that we cannot read must not make our own settings invalid.
pub(super) fn valid_globs(patterns: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    patterns
        .into_iter()
        .map(Into::into)
        .filter(|pattern: &String| globs::Globs::new(vec![pattern.clone()]).is_ok())
        .collect()
}

fn quartz(found: &Found<'_>) -> Vec<Value> {
    let ignored = literals(found.text).into_iter().filter(|literal| literal.key == "ignorePatterns");
    let ignored: Vec<_> = ignored
        .filter(|pattern| !pattern.text.contains(['(', '!']))
        .map(|pattern| format!("/{}", pattern.text))
        .collect();
    vec![json!({
        "pages": found.place("content"), "home": found.home(), "base": found.base("baseUrl"), "addressing": "slug",
        "static": [found.place("quartz")], "generated": ["/static", "/index.xml", "/sitemap.xml", "/404"], "lists_all": true, "unpublished": valid_globs(ignored),
    })]
}

fn mdbook(found: &Found<'_>) -> Vec<Value> {
    let redirects =
        found.text.lines().filter_map(|line| line.trim_start().strip_prefix('"')?.split_once('"'));
    let redirects = redirects.map(|(from, _)| globs::escape(from));
    let generated =
        extended(["/index", "/print", "/toc", "/404"].map(|page| format!("{page}.html")).into(), redirects);
    // A preprocessor that is installed is called `mdbook-NAME`.
    let preprocessors =
        found.text.split("\n[").filter(|table| table.trim_start_matches('[').starts_with("preprocessor"));
    let mut commands =
        preprocessors.flat_map(str::lines).filter(|line| line.trim_start().starts_with("command"));
    let pages = found.place(found.setting("src").unwrap_or("src"));
    vec![json!({
        "contents": path::join(&pages, "SUMMARY.md"), "pages": pages, "home": found.home(), "exact_paths": true,
        "own_code": commands.any(|command| !command.contains("\"mdbook-")),
        // Nothing says where a book is served, so a link from the host's root may lead anywhere.
        "base": found.setting("site-url").unwrap_or("*"), "generated": generated,
    })]
}

/// What a theme or a rule for permalinks may make: any address but that of a file.
const ANY_PAGE: [&str; 4] = ["*", "!*.*", "*.html", "*.xml"];

fn hugo(found: &Found<'_>) -> Vec<Value> {
    let site = json!({
        "pages": found.place(found.setting("contentDir").unwrap_or("content")), "home": found.home(),
        "base": found.base("baseURL"), "addressing": "slug", "page_folders": true,
        "static": [found.place("static"), found.place("assets")], "generated": ANY_PAGE, "lists_all": true,
    });
    Vec::from_iter(found.text.to_lowercase().contains("baseurl").then_some(site))
}

fn jekyll(found: &Found<'_>) -> Vec<Value> {
    let builds_pages = ["_posts", "_layouts", "_data", "Gemfile"]
        .iter()
        .any(|name| found.import.probe.exists(&found.place(name)));
    vec![json!({
        "pages": found.home(), "home": found.home(), "base": found.setting("baseurl").unwrap_or_default(),
        "page_folders": true, "generated": if builds_pages { &ANY_PAGE[..] } else { &[] },
        "lists_all": builds_pages && found.import.current("links.dialect") == ["common"],
    })]
}

fn docsify(found: &Found<'_>) -> Vec<Value> {
    let site = json!({"pages": found.home(), "home": found.home(), "addressing": "slug"});
    Vec::from_iter(found.import.probe.exists(&found.place("index.html")).then_some(site))
}
