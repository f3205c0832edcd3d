//! Where this wiki keeps its pages and sources, since each agent lays them out a little differently.

use serde_json::{Value, json};

use crate::config::import::Import;

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let existing = |folders: &[&'static str]| {
        Vec::from_iter(folders.iter().copied().filter(|folder| import.probe.exists(folder)))
    };
    let wiki = existing(&["wiki", "Wiki"]).first().copied();
    let mut sources = existing(&["raw", "Raw", "wiki/raw"]);
    if sources.is_empty() {
        sources =
            if wiki.is_some() && import.probe.exists("sources") { vec!["sources"] } else { vec!["raw"] };
    }
    let templates = import
        .current("folders.templates")
        .into_iter()
        .chain(existing(&["templates", "wiki/templates", "wiki/_templates"]).into_iter().map(String::from));
    json!({"folders": {
        "notes": [wiki.unwrap_or(".")],
        "sources": sources,
        "templates": templates.collect::<Vec<_>>(),
    }})
}
