//! `mkdocs.yml`. It is read by the line, since its tags for Python are no plain YAML.

use serde_json::{Value, json};

use super::sites::{Found, valid_globs};
use crate::base::text::{globs, path};

pub(super) fn sites(own: &Found<'_>) -> Vec<Value> {
    // The first of two settings wins, so what is inherited goes below.
    let parent = own.setting("INHERIT").map(|file| own.place(file));
    let inherited = parent.as_ref().and_then(|file| own.import.probe.read(file)?.ok()).unwrap_or_default();
    let found = &Found { text: &format!("{}\n{inherited}", own.text), ..*own };
    let pages = found.place(found.setting("docs_dir").unwrap_or("docs"));
    let lines = || found.text.lines().map(|line| line.trim_start_matches([' ', '-']));
    let uses = |plugin: &str| lines().any(|line| line.trim_end().trim_end_matches(':').ends_with(plugin));
    let has_key = |key: &str| found.text.lines().any(|line| line.starts_with(key));

    let mut generated = Vec::from(["/404.html", "/sitemap.xml", "/search", "/feed_*"].map(String::from));
    let redirected =
        lines().filter_map(|line| line.split_once(':')?.0.trim_matches(['"', '\'']).strip_suffix(".md"));
    generated.extend(redirected.map(|page| format!("/{}", globs::escape(page))));
    if uses("blog") {
        let blog = found.setting("blog_dir").unwrap_or("blog");
        generated.push(format!("/{blog}"));
        // It makes pages, but no pictures.
        generated.push(format!("!/{blog}/posts/**/*.{{gif,jpeg,jpg,png,svg,webp}}"));
    }
    // These run a program that may write pages and data.
    if uses("gen-files") || uses("monorepo") || uses("multirepo") {
        generated.extend(["reference", "api", "*.json", "*.txt", "*.xml"].map(String::from));
    }
    if uses("coverage") {
        let page = found.setting("page_path").or_else(|| found.setting("page_name")).unwrap_or("coverage");
        generated.push(format!("/{}.md", globs::escape(page)));
        generated.push(format!("/{}", globs::escape(page)));
    }

    let mut navigation = Vec::from_iter([found.file.to_owned()].into_iter().chain(parent));
    let builds_navigation = uses("awesome-pages") || uses("awesome-nav");
    if builds_navigation {
        let files = found.import.probe.list(&pages);
        let mut folders: Vec<_> = files.iter().flat_map(|file| path::ancestors(file)).collect();
        folders.sort_unstable();
        folders.dedup();
        let lists =
            folders.iter().flat_map(|folder| [".pages", ".nav.yml"].map(|name| path::join(folder, name)));
        navigation.extend(lists.filter(|list| found.import.probe.exists(list)));
    }
    let excluded = found.text.lines().skip_while(|line| !line.starts_with("exclude_docs: |")).skip(1);
    let excluded: Vec<_> = excluded
        .take_while(|line| line.starts_with(' '))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    // The plugin has had two forms: `- locale: fr`, and `fr: Français`.
    let settings =
        found.text.lines().skip_while(|line| line.trim_start_matches([' ', '-']).trim_end() != "i18n:");
    let below_languages = settings.skip_while(|line| line.trim() != "languages:");
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '-']).len();
    let depth = below_languages.clone().next().map_or(0, indent);
    let entries = below_languages.skip(1).take_while(|line| line.trim().is_empty() || indent(line) > depth);
    let languages: Vec<_> = entries
        .filter_map(|line| match line.trim_start_matches([' ', '-']).split_once(':')? {
            ("locale", code) => Some(code.trim().trim_matches(['"', '\''])),
            (code, _) => {
                Some(code).filter(|code| code.split(['-', '_']).next().is_some_and(|code| code.len() == 2))
            }
        })
        .collect();
    let lists_the_rest = !languages.is_empty()
        || uses("literate-nav") && ["\"*", "'*"].iter().any(|pattern| found.text.contains(pattern));
    let finds_by_name =
        ["roamlinks", "ezlinks", "autolinks", "obsidian-bridge", "pub-obsidian"].into_iter().any(uses);
    vec![json!({
        "pages": pages, "home": found.home(), "base": found.base("site_url"), "exact_paths": !finds_by_name,
        "anchors": if found.setting("slugify").is_some() { "github" } else { "python" },
        "own_code": has_key("hooks:"), "page_folders": found.setting("use_directory_urls") != Some("false"),
        "static": Vec::from_iter(found.setting("custom_dir").map(|folder| found.place(folder))),
        "languages": languages, "generated": generated, "navigation": navigation, "unpublished": valid_globs(excluded),
        "lists_all": builds_navigation || lists_the_rest || !(has_key("nav:") || has_key("pages:")),
    })]
}
