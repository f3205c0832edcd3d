//! A file's fields, properties and links as values. Secrets are hidden here, before any function can reshape them.

use serde_json::Value as Json;

use super::evaluate::Row;
use super::time::Moment;
use super::value::{Link, Value};
use crate::base::order::Order;
use crate::base::text::fold::fold;
use crate::base::text::path;
use crate::base::yaml;
use crate::note::{LinkForm, Place, wikilink};
use crate::vault::{Note, Redacted, Resolved};

pub(super) const FIELDS: [&str; 15] = [
    "backlinks",
    "basename",
    "ctime",
    "embeds",
    "ext",
    "file",
    "folder",
    "fullname",
    "links",
    "mtime",
    "name",
    "path",
    "properties",
    "size",
    "tags",
];

impl<'v> Row<'_, 'v> {
    fn with_redacted<T>(&self, file: Note<'v>, read: &dyn Fn(&Redacted<'v>) -> T) -> T {
        match &self.context.this {
            _ if file.id() == self.file.id() => read(&self.redacted),
            Some((this, redacted)) if this.id() == file.id() => read(redacted),
            _ => read(&file.redacted()),
        }
    }

    pub(super) fn file_field(&self, file: Note<'v>, name: &str) -> Option<Value<'v>> {
        let text = |text: &str| Value::Text(text.into());
        let zone = self.context.vault.now().time_zone();
        let date =
            |moment: Option<_>| moment.map_or(Value::Null, |moment| Value::Date(Moment::of(moment, zone)));
        let (whole, extension) = (path::file_name(file.path()), path::extension(file.path()));
        Some(match name {
            "file" => Value::File(file),
            "name" => text(file.name()),
            "fullname" => text(whole),
            "basename" => {
                text(whole.strip_suffix(extension).and_then(|name| name.strip_suffix('.')).unwrap_or(whole))
            }
            "path" => text(file.path()),
            "folder" => text(if file.folder().is_empty() { "/" } else { file.folder() }),
            "ext" => text(&extension.to_lowercase()),
            "size" => file.stamp().map_or(Value::Null, |stamp| Value::Number(stamp.size as f64)),
            "mtime" => date(file.file_time()),
            "ctime" => date(file.stamp().and_then(|stamp| stamp.created).or_else(|| file.file_time())),
            "properties" => self.properties(file),
            "tags" => Value::List(self.tags(file).iter().map(|tag| Value::Tag(format!("#{tag}"))).collect()),
            "links" | "embeds" => Value::List(self.links(file, name == "embeds")),
            "backlinks" => Value::List(
                file.backlinks().map(|source| link_to(source, Some(source.name().into()))).collect(),
            ),
            _ => return None,
        })
    }

    pub(super) fn tags(&self, file: Note<'v>) -> Vec<String> {
        let tags = if file.is_note() { file.tags() } else { Vec::new() };
        tags.iter().map(|tag| self.with_redacted(file, &|redacted| redacted.redact(tag))).collect()
    }

    /// Those in properties, then those in the text, then the embeds.
    fn links(&self, file: Note<'v>, only_embeds: bool) -> Vec<Value<'v>> {
        let mut links = links_of(file);
        links.retain(|found| found.link.embed || !only_embeds);
        links.order_by_key(|found| found.link.embed && found.link.place == Place::Body);
        let value = |found: &Resolved<'v>| {
            let (target, written) = (found.link.target(), file.document().slice(&found.link.span));
            let label = match found.link.form {
                LinkForm::Wiki => {
                    wikilink::inner(written).and_then(|inner| Some(inner.split_once('|')?.1.trim()))
                }
                _ => written.split_once('[').and_then(|(_, rest)| Some(rest.rsplit_once("](")?.0)),
            };
            let display =
                label.map_or_else(|| target.trim_start_matches('#').replace('#', " > "), str::to_owned);
            let hide = |text: &str| self.with_redacted(file, &|redacted| redacted.redact(text));
            Value::Link(Box::new(Link {
                target: hide(&target),
                display: Some(hide(&display)),
                file: found.file(),
            }))
        };
        links.iter().map(value).collect()
    }

    pub(super) fn properties(&self, file: Note<'v>) -> Value<'v> {
        let all =
            if file.is_note() { self.with_redacted(file, &Redacted::properties) } else { yaml::Map::new() };
        Value::Object(all.iter().map(|(key, value)| (key.clone(), self.typed(file, key, value))).collect())
    }

    pub(super) fn property(&self, file: Note<'v>, key: &str) -> Value<'v> {
        let Some((key, value)) = entry(file, key) else { return Value::Null };
        self.typed(file, key, &self.with_redacted(file, &|redacted| redacted.value(value)))
    }

    fn typed(&self, file: Note<'v>, key: &str, value: &Json) -> Value<'v> {
        match value {
            Json::Null => Value::Null,
            _ if key.eq_ignore_ascii_case("tags") => {
                let tags = yaml::texts(value).into_iter();
                Value::List(tags.map(|tag| Value::Tag(format!("#{}", tag.trim_start_matches('#')))).collect())
            }
            Json::Bool(holds) => Value::Bool(*holds),
            Json::Number(number) => number.as_f64().map_or(Value::Null, Value::Number),
            Json::String(text) if text.starts_with("[[") && wikilink::inner(text).is_some() => {
                Value::Link(Box::new(self.link(file, text)))
            }
            Json::String(text) => Moment::parse(text, self.context.vault.now().time_zone())
                .map_or_else(|| Value::Text(text.clone()), Value::Date),
            Json::Array(items) => Value::List(items.iter().map(|item| self.typed(file, "", item)).collect()),
            Json::Object(map) => Value::Object(
                map.iter().map(|(key, value)| (key.clone(), self.typed(file, "", value))).collect(),
            ),
        }
    }

    /// The link that a name, a path or `[[name|label]]` makes in `source`.
    pub(super) fn link(&self, source: Note<'v>, written: &str) -> Link<'v> {
        let inner = wikilink::inner(written);
        let (target, display) = match inner.and_then(|inner| inner.split_once('|')) {
            Some((target, display)) => (target, Some(display.trim().into())),
            None => (inner.unwrap_or(written), None),
        };
        let mut link = Link { target: target.trim().into(), display, file: None };
        let (vault, is_internal) =
            (self.context.vault, !link.target.is_empty() && !link.target.contains("://"));
        let reached =
            is_internal.then(|| vault.resolve_path(source.path(), link.path(), LinkForm::Wiki).id());
        link.file = reached.flatten().map(|id| vault.file(id));
        link
    }

    /// A file, a link or a name as a link from `source`.
    pub(super) fn as_link(&self, source: Note<'v>, value: &Value<'v>) -> Link<'v> {
        match value {
            Value::Link(link) => (**link).clone(),
            Value::File(file) => Link { target: file.path().into(), display: None, file: Some(*file) },
            other => self.link(source, &other.text()),
        }
    }

    pub(super) fn has_link(&self, file: Note<'v>, to: &Value<'v>) -> bool {
        let wanted = self.as_link(file, to);
        links_of(file).iter().any(|found| match wanted.file {
            Some(wanted) => found.target.id() == Some(wanted.id()),
            None => found.target.id().is_none() && *found.link.path == *wanted.path(),
        })
    }
}

/// A note's property, whatever its letter case.
pub(super) fn entry<'v>(file: Note<'v>, key: &str) -> Option<(&'v str, &'v Json)> {
    let properties = file.is_note().then(|| file.properties())?;
    let beyond_ascii = || properties.iter().find(|(own, _)| !key.is_ascii() && fold(own) == fold(key));
    yaml::entry(properties, key).or_else(|| beyond_ascii().map(|(key, value)| (key.as_str(), value)))
}

pub(super) fn link_to(file: Note<'_>, display: Option<String>) -> Value<'_> {
    Value::Link(Box::new(Link { target: file.path().into(), display, file: Some(file) }))
}

/// An attachment is never read for them.
fn links_of(file: Note<'_>) -> Vec<Resolved<'_>> {
    if file.format() == crate::note::Format::Other {
        return Vec::new();
    }
    file.resolved_links().filter(|found| found.link.form != LinkForm::Definition).collect()
}
