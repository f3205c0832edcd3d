//! The apps besides Obsidian that notes are written for. Each is a preset, and a reader of the app's own settings.

mod dendron;
mod docusaurus;
mod foam;
mod logseq;
mod mkdocs;
pub(crate) mod script;
mod sites;

use super::import::Importer;

pub(super) const MARKERS: &str = include_str!("markers.yaml");

pub(super) const LAYOUTS: &[(&str, &str)] = &[
    ("logseq", include_str!("logseq.yaml")),
    ("dendron", include_str!("dendron.yaml")),
    ("foam", include_str!("foam.yaml")),
    // `sites` reads all else from the generator's settings, and fills in an empty `notes`.
    ("quartz", "{layout: quartz, folders: {notes: []}}"),
    ("mkdocs", "{layout: mkdocs, folders: {notes: []}}"),
    ("mdbook", "{layout: mdbook, folders: {notes: []}}"),
    ("docusaurus", "{layout: docusaurus, folders: {notes: []}}"),
];

pub(super) static IMPORTERS: &[Importer] = &[
    Importer { name: "sites", settings: sites::settings },
    Importer { name: "logseq", settings: logseq::settings },
    Importer { name: "foam", settings: foam::settings },
    Importer { name: "dendron", settings: dendron::settings },
];

/// Whether `layout` is an app's, rather than a system's.
pub(crate) fn has_layout(layout: &str) -> bool {
    LAYOUTS.iter().any(|(name, _)| *name == layout)
}
