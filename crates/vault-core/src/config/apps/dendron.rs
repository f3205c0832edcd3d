//! `dendron.yml`: the vaults of a workspace.

use serde_json::{Value, json};

use crate::base::text::{globs, path};
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::config::import::{Import, texts_at};

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let own = import.data("dendron.yml");
    let listed = yaml::at(&own, "workspace.vaults").or_else(|| yaml::at(&own, "vaults"));
    let mut vaults = Map::new();
    for vault in listed.into_iter().flat_map(yaml::items) {
        let text = |key: &str| texts_at(vault, key).pop();
        let Some(folder) = text("fsPath") else { continue };
        let above = text("seed").map(|seed| format!("seeds/{seed}")).or_else(|| text("workspace"));
        let notes =
            if vault["selfContained"] == true { path::join(&folder, "notes") } else { folder.clone() };
        let name = text("seed").or_else(|| text("name")).unwrap_or_else(|| path::file_name(&folder).into());
        let notes = path::resolve(&above.unwrap_or_default(), &notes);
        vaults.extend(
            notes
                .filter(|notes| notes.is_empty() || import.probe.exists(notes))
                .map(|notes| (name, notes.into())),
        );
    }
    if vaults.is_empty() {
        let usual =
            ["notes", "vault"].into_iter().find(|folder| import.probe.exists(folder)).unwrap_or_default();
        vaults.insert(usual.into(), usual.into());
    }
    let folders: Vec<_> = vaults.values().filter_map(Value::as_str).collect();
    let base = texts_at(&own, "publishing.assetsPrefix").pop().unwrap_or_default();
    let site = |folder: &&str| json!({"pages": folder, "base": base, "address": "notes", "addressing": "id", "static": [folder], "lists_all": true});
    let journal = |key: &str, usual: &str| {
        texts_at(&own, &format!("workspace.journal.{key}")).pop().unwrap_or(usual.into())
    };
    let day = journal("dateFormat", "y.MM.dd").replace('d', "D");
    // What the publisher wrote is a copy of the notes.
    let output =
        texts_at(&own, "publishing.siteRootDir").pop().or_else(|| texts_at(&own, "site.siteRootDir").pop());
    let output = output.filter(|output| !folders.iter().any(|folder| path::is_within(folder, output)));
    json!({
        "exclude": Vec::from_iter(output.map(|output| format!("/{}", globs::escape(&output)))),
        "folders": {"notes": folders},
        "new_notes": {"folder": folders.first()},
        "daily": {"format": format!("[{}.{}.]{day}", journal("dailyDomain", "daily"), journal("name", "journal"))},
        "sites": folders.iter().map(site).collect::<Vec<_>>(),
        "links": {"vaults": vaults},
    })
}
