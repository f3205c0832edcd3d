//! Makes an item of what the general `new` is given.

use serde_json::Value;

use super::builder::{Capture, ItemBuilder};
use super::create::ZtlctlCreate;
use crate::base::text::path;
use crate::base::yaml::Map;
use crate::note::Document;
use crate::ops::catalogue::from_json;
use crate::ops::change::new::{NewNote, NewNoteDetails};
use crate::systems::ztlctl::format::is_in_use;
use crate::{ErrorKind, Planned, Result, Vault};

/// The properties that a request to create an item has under the same name.
const OWN: [&str; 13] = [
    "type",
    "title",
    "subtype",
    "tags",
    "topic",
    "aliases",
    "key_points",
    "links",
    "maturity",
    "url",
    "priority",
    "impact",
    "effort",
];

/// `None` if the note is not to be one of ztlctl's items, or comes with its own id.
pub(crate) fn item_of(vault: &Vault, request: &NewNote) -> Result<Option<Planned<NewNoteDetails>>> {
    let given = Document::markdown(request.body.as_deref().unwrap_or_default());
    let mut properties = given.frontmatter().values.clone();
    properties.extend(request.frontmatter.clone());
    // A title may hold a slash, as long as it starts no path.
    let first = request.path.split('/').next().unwrap_or_default();
    let is_path = path::is_markdown(&request.path)
        || (first != request.path && (first == "notes" || first == "ops" || vault.exists(first)));
    let (folder, name) = if is_path {
        (path::parent(&request.path), path::stem(&request.path))
    } else {
        ("notes", &*request.path)
    };
    let is_item = ["notes", "ops"].iter().any(|own| path::is_within(folder, own));
    if !is_in_use(vault) || !is_item || properties.contains_key("id") || given.frontmatter().problem.is_some()
    {
        return Ok(None);
    }
    if request.template.is_some() {
        return Err(ErrorKind::InvalidArgument.because(
            "ztlctl's items are not made from a template; leave it out, or give the note an `id` yourself",
        ));
    }
    let kind = if path::is_within(folder, "ops") { "task" } else { "note" };
    let mut fields = Map::from_iter([("type".into(), kind.into()), ("title".into(), name.into())]);
    fields.extend(
        path::below(folder, "notes")
            .filter(|topic| !topic.is_empty())
            .map(|topic| ("topic".into(), topic.into())),
    );
    let (own, others): (Map, Map) = properties.into_iter().partition(|(key, _)| OWN.contains(&key.as_str()));
    fields.extend(own);
    let mut create: ZtlctlCreate = from_json("new", Value::Object(fields))?;
    // `new` writes what it is given, and no links besides.
    (create.body, create.no_reweave) = (request.body.as_ref().map(|_| given.body_text().to_owned()), true);

    let mut builder = ItemBuilder::new(vault)?;
    let id = builder.add(&create, Capture { properties: others, provenance: Vec::new() })?;
    let Planned { plan, details } =
        builder.finish_one(format!("create {} {id}: {}", create.kind, create.title.trim()))?;
    let details = NewNoteDetails { path: details.item.path, template: None, problems: details.problems };
    Ok(Some(Planned::new(plan.strict_if(request.strict)?, details)))
}
