//! `docusaurus.config.js`, as far as its literals say.

use serde_json::{Value, json};

use super::script::{Literal, literals};
use super::sites::Found;
use crate::base::text::{globs, path};

pub(super) const FILES: [&str; 5] = [
    "docusaurus.config.js",
    "docusaurus.config.ts",
    "docusaurus.config.mjs",
    "docusaurus.config.cjs",
    "docusaurus.config.mts",
];

/// One instance of the plugin for docs, the blog or pages.
struct Plugin<'t> {
    kind: &'t str,
    options: Vec<&'t Literal<'t>>,
}

impl<'t> Plugin<'t> {
    fn option(&self, key: &str) -> Option<&'t str> {
        self.options.iter().rfind(|option| option.key == key).map(|option| option.text)
    }
}

fn plugins<'t>(all: &'t [Literal<'t>]) -> Vec<Plugin<'t>> {
    let mut plugins = Vec::new();
    // Options may be kept in a constant, where only their keys show whose they are.
    let with_sidebar: Vec<_> =
        all.iter().filter(|literal| literal.key == "sidebarPath").map(|literal| literal.object).collect();
    for kind in ["docs", "blog", "pages"] {
        let is_own = |literal: &&Literal<'_>| {
            literal.owner == kind
                || literal.owner.ends_with(&format!("content-{kind}"))
                || (kind == "docs" && with_sidebar.contains(&literal.object))
        };
        let own: Vec<_> = all.iter().filter(is_own).collect();
        let instances = own.chunk_by(|one, next| one.object == next.object);
        let mut instances: Vec<_> =
            instances.map(|options| Plugin { kind, options: options.into() }).collect();
        if instances.iter().all(|instance| instance.option("id").is_some()) {
            instances.push(Plugin { kind, options: Vec::new() });
        }
        plugins.append(&mut instances);
    }
    plugins
}

pub(super) fn sites(found: &Found<'_>) -> Vec<Value> {
    let (all, probe) = (literals(found.text), found.import.probe);
    let read = |file: &str| probe.read(file).and_then(Result::ok).unwrap_or_default();
    let base = all.iter().find(|literal| literal.key == "baseUrl").map_or("", |literal| literal.text);
    let listed = all.iter().filter(|literal| literal.key == "staticDirectories").map(|literal| literal.text);
    let static_folders: Vec<_> = listed.chain(["static"]).map(|folder| found.place(folder)).collect();
    let mut generated = Vec::from(["/search", "/404.html", "/sitemap.xml", "/llms*.txt"].map(String::from));
    let address_of = |route: &str, page: &str| {
        format!("/{}", globs::escape(&path::resolve(route, page).unwrap_or_default()))
    };
    let stated = |key: &'static str| {
        all.iter().filter(move |literal| literal.key == key).map(|literal| address_of("", literal.text))
    };
    generated.extend(stated("locales"));

    let mut sites = Vec::new();
    for plugin in plugins(&all) {
        let (usual_folder, usual_route) =
            if plugin.kind == "pages" { ("src/pages", "") } else { (plugin.kind, plugin.kind) };
        let pages = found.place(plugin.option("path").unwrap_or(usual_folder));
        let route = plugin.option("routeBasePath").unwrap_or(usual_route);
        let made: &[&str] = match plugin.kind {
            "docs" => &["category", "tags"],
            "blog" => &["tags", "archive", "page", "authors", "rss.xml", "atom.xml", "feed.json"],
            _ => &[],
        };
        generated.extend(made.iter().map(|page| address_of(route, page)));
        // TypeScript's modules are named as if they were compiled already.
        let as_typescript =
            |file: &str| Some(format!("{}.ts", file.strip_suffix(".js")?)).filter(|_| !probe.exists(file));
        let sidebar = plugin
            .option("sidebarPath")
            .map(|file| found.place(file))
            .map(|file| as_typescript(&file).unwrap_or(file));
        let mut categories = probe.list(&pages);
        categories.retain(|file| path::file_name(file) == "_category_.json");
        for text in sidebar.iter().chain(&categories).map(|file| read(file)) {
            let slugs = literals(&text).into_iter().filter(|literal| literal.key == "slug");
            generated.extend(slugs.map(|slug| address_of(route, slug.text)));
        }
        // A sidebar that a program puts together may list anything.
        let is_spelled_out = sidebar.as_deref().map(read).is_some_and(|text| {
            !text.is_empty()
                && !["require(", "from '.", "from \".", "...", ".map("].iter().any(|code| text.contains(code))
        });
        let imported =
            sidebar.iter().flat_map(|file| imported_by(found, file, &read(file))).collect::<Vec<_>>();
        let navigation: Vec<_> =
            sidebar.into_iter().chain(imported).chain([found.file.to_owned()]).chain(categories).collect();
        let version_route = |version: &str, usual: &str| {
            let stated = all.iter().find(|literal| literal.owner == version && literal.key == "path");
            path::join(route, stated.map_or(usual, |stated| stated.text))
        };
        let address = if plugin.kind == "docs" { version_route("current", "") } else { route.into() };
        let site = json!({"pages": pages, "address": address, "navigation": navigation, "lists_all": !is_spelled_out});
        if plugin.kind == "docs" {
            let prefix = plugin.option("id").map_or(String::new(), |id| format!("{id}_"));
            let versions = read(&found.place(&format!("{prefix}versions.json")));
            let latest = all.iter().find(|literal| literal.key == "lastVersion").map(|literal| literal.text);
            sites.extend(older_versions(found, &prefix, &literals(&versions), latest, &version_route));
            let next = version_route("current", "next");
            let names =
                literals(&versions).into_iter().map(|version| version_route(version.text, version.text));
            let categories = names
                .chain([next])
                .flat_map(|version| made.iter().map(move |page| address_of(&version, page)));
            generated.extend(categories.chain((!versions.is_empty()).then(|| address_of(route, "next"))));
        }
        sites.push(site);
    }
    // A redirect is one address, while each of the others has more below it.
    let below = generated.iter().map(|address| format!("{address}/**"));
    let redirects = stated("from").map(|from| format!("!{from}/**")).chain(stated("from"));
    let generated: Vec<_> = redirects.chain(below).chain(generated.iter().cloned()).collect();
    let shared = json!({
        "home": found.home(), "base": base, "addressing": "docusaurus", "page_folders": true, "exact_paths": true,
        "static": static_folders, "generated": generated, "unpublished": ["_*", "__tests__"],
    });
    sites.iter_mut().for_each(|site| crate::config::merge(site, shared.clone()));
    sites
}

/// The files of the project that a sidebar takes its parts from.
fn imported_by(found: &Found<'_>, file: &str, text: &str) -> Vec<String> {
    let modules = literals(text).into_iter().filter(|literal| literal.text.starts_with('.'));
    let places = modules.filter_map(|module| path::resolve(path::parent(file), module.text));
    let is_file = |file: &String| {
        ["js", "ts", "json"].contains(&path::extension(file)) && found.import.probe.exists(file)
    };
    places
        .filter_map(|place| {
            ["", ".js", ".ts", ".json"].map(|ending| [&place, ending].concat()).into_iter().find(is_file)
        })
        .collect()
}

/// The `latest` version, or else the first, is served in place of the current docs, and each other below its number.
fn older_versions(
    found: &Found<'_>,
    prefix: &str,
    versions: &[Literal<'_>],
    latest: Option<&str>,
    route: &dyn Fn(&str, &str) -> String,
) -> Vec<Value> {
    let site = |(number, version): (usize, &Literal<'_>)| {
        let version = version.text;
        json!({
            "pages": found.place(&format!("{prefix}versioned_docs/version-{version}")),
            "address": route(version, if latest.map_or(number == 0, |latest| latest == version) { "" } else { version }),
            "navigation": [found.place(&format!("{prefix}versioned_sidebars/version-{version}-sidebars.json"))],
            "lists_all": true,
        })
    };
    versions.iter().enumerate().map(site).collect()
}
