//! Properties as TARS reads them: keys in their exact case, and tags from the frontmatter alone.

use jiff::civil::Date;
use serde_json::Value;

use crate::base::text::date::leading_day;
use crate::base::text::slice;
use crate::base::yaml;
use crate::base::yaml::outline::Style;
use crate::vault::Note;

pub(super) fn has_frontmatter(note: Note<'_>) -> bool {
    !note.properties().is_empty()
}

/// Why a note or its frontmatter cannot be read.
pub(super) fn flaw(note: Note<'_>) -> Option<String> {
    let document = match note.try_document() {
        Ok(document) => document,
        Err(cause) => return Some(format!("cannot read the file: {cause}")),
    };
    let frontmatter = document.frontmatter();
    let problem = frontmatter.problem.as_ref().filter(|_| frontmatter.block.is_some())?;
    let message = format!("invalid frontmatter, {}", problem.describe(note.text()));
    Some(note.redacted().redact(&message))
}

/// The value of `key`, unless it is null or empty text.
pub(super) fn value<'v>(note: Note<'v>, key: &str) -> Option<&'v Value> {
    note.properties().get(key).filter(|value| !value.is_null() && *value != "")
}

/// The items of a list, or a lone value, as text.
pub(super) fn list(note: Note<'_>, key: &str) -> Vec<String> {
    let Some(value) = value(note, key) else { return Vec::new() };
    if let Some(link) = unquoted_link(value) {
        return vec![link];
    }
    // As written, since YAML would make `1.1` of `1.10`.
    if yaml::items(value).any(|item| item.is_number() || item.is_boolean())
        && let Some(entry) = note.document().frontmatter().entry(note.text(), key)
    {
        return entry.values().map(|scalar| scalar.text(note.text())).collect();
    }
    let text = |item: &Value| match item.as_str() {
        Some(text) => text.trim().to_owned(),
        None => unquoted_link(item).unwrap_or_else(|| yaml::flow(item)),
    };
    yaml::items(value).map(text).filter(|text| !text.is_empty()).collect()
}

/// YAML reads `[[Ada]]` without quotes as a list within a list.
fn unquoted_link(value: &Value) -> Option<String> {
    let [Value::Array(inner)] = value.as_array()?.as_slice() else { return None };
    let names = yaml::texts(&Value::Array(inner.clone()));
    (!names.is_empty()).then(|| format!("[[{}]]", names.join(", ")))
}

/// The value as one text; empty if there is none.
pub(super) fn text(note: Note<'_>, key: &str) -> String {
    list(note, key).join(", ")
}

pub(super) fn day(note: Note<'_>, key: &str) -> Option<Date> {
    leading_day(value(note, key)?.as_str()?)
}

pub(super) fn has_tag(note: Note<'_>, tag: &str) -> bool {
    let tags = value(note, "tags").into_iter().flat_map(yaml::items).filter_map(Value::as_str);
    tags.map(|own| own.trim().trim_start_matches('#')).any(|own| own == tag)
}

/// What YAML 1.1, which TARS reads, makes of a value that is text to us: `yes` is true, and `1_000` a number.
pub(super) fn in_yaml_1_1(note: Note<'_>, key: &str) -> Option<Value> {
    let text = value(note, key)?.as_str()?;
    let read = match text {
        "yes" | "Yes" | "YES" | "on" | "On" | "ON" => true.into(),
        "no" | "No" | "NO" | "off" | "Off" | "OFF" => false.into(),
        _ if text.starts_with(|c: char| c.is_ascii_digit()) => {
            text.replace('_', "").parse::<i64>().ok()?.into()
        }
        _ => return None,
    };
    let entry = note.document().frontmatter().entry(note.text(), key)?;
    entry
        .values()
        .all(|scalar| scalar.style == Style::Plain && slice(note.text(), &scalar.span) == text)
        .then_some(read)
}
