//! Templates for new notes.

use jiff::ZonedDateTime;

use crate::base::text::fold::fold;
use crate::base::text::moment::formatted;
use crate::base::text::{path, phrase, placeholders, slice};
use crate::base::yaml;
use crate::base::yaml::outline::Style;
use crate::base::yaml::{Map, restyled};
use crate::config::schema;
use crate::config::schema::Candidate;
use crate::edit::{PropertyEdit, Replacement, spliced};
use crate::note::Document;
use crate::{ErrorKind, Result, Vault};

/// Stands for the title until the YAML around it is known.
const TITLE: &str = "\u{E000}";

fn all(vault: &Vault) -> impl Iterator<Item = &str> {
    let folders = vault.config().folders.templates.iter();
    folders.flat_map(|folder| vault.paths_below(folder)).filter(|file| path::is_markdown(file))
}

fn called<'v>(vault: &'v Vault, name: &str) -> Option<&'v str> {
    all(vault).find(|file| fold(path::stem(file)) == fold(path::without_md(name)))
}

/// The path of the template with this name. Any note will do as one.
pub(super) fn named<'v>(vault: &'v Vault, name: &str) -> Result<&'v str> {
    called(vault, name).or_else(|| vault.note(name).ok().map(|note| note.path())).ok_or_else(|| {
        let known = match phrase::list(all(vault).map(path::stem), 10) {
            none if none.is_empty() => "give its path, or set `folders.templates`".into(),
            known => format!("there are {known}"),
        };
        ErrorKind::NotFound.because(format!("no template is named `{name}`; {known}"))
    })
}

/// The template named after a new note's type, else the one whose schema it is held to, else the default.
pub(super) fn suited<'v>(vault: &'v Vault, path: &str, properties: &Map) -> Result<Option<&'v str>> {
    let config = vault.config();
    let texts =
        |key: &str| yaml::entry(properties, key).map(|(_, value)| yaml::texts(value)).unwrap_or_default();
    let types: Vec<_> = config.fields.kind.iter().flat_map(|key| texts(key)).collect();
    let schemas = schema::applicable(
        &config.schemas,
        &Candidate { path, types: &types, properties, tags: &|| texts("tags"), is_map: &|| false },
    );
    let by_type = types.iter().find_map(|kind| called(vault, kind));
    let by_schema = || {
        schemas.iter().filter_map(|place| config.schemas.iter().nth(*place)).find_map(|(name, schema)| {
            all(vault).find(|file| schema.source.as_deref() == Some(file)).or_else(|| called(vault, name))
        })
    };
    match by_type.or_else(by_schema) {
        None => config.default_template.as_ref().map(|name| named(vault, name)).transpose(),
        found => Ok(found),
    }
}

/// The text of a new note. Placeholders that need a plugin stay as they are.
pub(super) fn rendered(
    vault: &Vault,
    template: &str,
    title: &str,
    body: Option<&str>,
    moment: &ZonedDateTime,
) -> Result<String> {
    let (source, settings) = (vault.editable(template)?, &vault.config().new_notes);
    if !source.is_legible(&(0..source.text.len())) {
        return Err(ErrorKind::Unencodable
            .because(format!("some letters of `{template}` may be misread; save it as UTF-8")));
    }
    let value_of = |placeholder: &str, title: &str| {
        let (name, format) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        match (name.trim().to_lowercase().as_str(), format.trim()) {
            ("title", "") => Some(title.to_owned()),
            ("date", "") => Some(formatted(moment, &settings.date_format)),
            ("time", "") => Some(formatted(moment, &settings.time_format)),
            ("date" | "time", format) => Some(formatted(moment, format)),
            _ => None,
        }
    };
    let head =
        Document::markdown(filled(source.slice(&(0..source.body_start())), |name| value_of(name, TITLE)));
    let scalars = head.frontmatter().entries(&head.text).into_iter().flat_map(|entry| entry.scalars);
    let titled =
        scalars.filter(|scalar| scalar.style != Style::Block && head.slice(&scalar.span).contains(TITLE));
    let quoted = titled.map(|scalar| {
        let value = scalar.text(&head.text).replace(TITLE, title);
        Replacement::new(scalar.span, restyled(&value, scalar.style, scalar.brackets > 0))
    });
    let mut text = spliced(&head.text, &quoted.collect::<Vec<_>>()).unwrap_or_default().replace(TITLE, title);
    if head.frontmatter().values.contains_key("_schema") {
        text = PropertyEdit::Remove.made_in(template, text, "_schema")?;
    }
    if !text.is_empty() && !text.ends_with(['\n', '\r']) {
        text.push('\n');
    }
    let content = |name: &str| (name == "content").then(|| body.unwrap_or_default().to_owned());
    let has_slot = filled(source.body_text(), content) != source.body_text();
    Ok(match body {
        Some(body) if !has_slot => text + body,
        _ => text + &filled(source.body_text(), |name| content(name).or_else(|| value_of(name, title))),
    })
}

/// `text` with each `{{name}}` that `value_of` knows filled in. What is filled in is not read again.
pub(super) fn filled(text: &str, value_of: impl Fn(&str) -> Option<String>) -> String {
    let (mut result, mut at) = (String::new(), 0);
    for span in placeholders(text) {
        let name = slice(text, &span).strip_prefix("{{").and_then(|rest| rest.strip_suffix("}}"));
        if let Some(value) = name.and_then(|name| value_of(name.trim())) {
            result.extend([slice(text, &(at..span.start)), &value]);
            at = span.end;
        }
    }
    result + slice(text, &(at..text.len()))
}
