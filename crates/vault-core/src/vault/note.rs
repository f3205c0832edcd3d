//! A file, seen with its vault's configuration.

use std::fmt;
use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::file::{File, Unreadable};
use super::index::IndexedFile;
use super::{FileId, Vault};
use crate::base::text::fold::fold;
use crate::base::text::{Span, has_placeholder, path};
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::config::schema::{Candidate, Schema};
use crate::config::{Role, schema};
use crate::note::{Document, Format, tag};

static EMPTY: LazyLock<Document> = LazyLock::new(|| Document::markdown(""));

/// A note in a [`Vault`]. It is a cheap handle; a note that cannot be read looks empty.
///
/// Within the crate, the same handle stands for any visible file.
#[derive(Clone, Copy)]
pub struct Note<'v> {
    vault: &'v Vault,
    id: FileId,
}

impl fmt::Debug for Note<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Note").field(&self.path()).finish()
    }
}

impl<'v> Note<'v> {
    /// The path from the vault's root, with `/`, spelled as on disk.
    pub fn path(self) -> &'v str {
        &self.entry().file.path
    }

    /// The name that links use: the file's name without `.md`.
    pub fn name(self) -> &'v str {
        path::stem(self.path())
    }

    /// The title property, or else the name.
    pub fn title(self) -> String {
        self.text_field(&self.vault.config().fields.title).unwrap_or_else(|| self.name().to_owned())
    }

    /// The whole text, decoded, without any byte order mark.
    pub fn text(self) -> &'v str {
        &self.document().text
    }

    /// The text after the frontmatter.
    pub fn body(self) -> &'v str {
        self.document().body_text()
    }

    /// The part of the text that `range` covers; empty if it does not fit.
    pub fn slice(self, range: impl Into<Range<usize>>) -> &'v str {
        self.document().slice(&range.into())
    }

    /// The frontmatter, in the order written. Empty if it is invalid, unless the layout salvages it.
    pub fn properties(self) -> &'v serde_json::Map<String, Value> {
        let frontmatter = self.document().frontmatter();
        let is_usable = frontmatter.problem.is_none() || self.vault.config().salvage_frontmatter;
        if is_usable { &frontmatter.values } else { &EMPTY.frontmatter().values }
    }

    /// The tags of the `tags` property and then of the body, without `#`, each once.
    pub fn tags(self) -> Vec<String> {
        let listed = self.list_field(&["tags"]);
        let in_body = self.document().body().tags.iter().map(|span| self.document().slice(span));
        let mut seen = FxHashSet::default();
        let tags = listed.iter().filter_map(|value| tag::from_property(value)).chain(in_body);
        tags.filter(|tag| seen.insert(fold(tag))).map(str::to_owned).collect()
    }

    /// The values of the `aliases` property.
    pub fn aliases(self) -> Vec<String> {
        self.list_field(&["aliases"])
    }

    /// The description or summary property.
    pub fn description(self) -> Option<String> {
        self.text_field(&self.vault.config().fields.description)
    }

    pub(super) fn new(vault: &'v Vault, id: FileId) -> Self {
        Self { vault, id }
    }

    fn entry(self) -> &'v IndexedFile {
        self.vault.index().entry(self.id)
    }

    pub(crate) fn vault(self) -> &'v Vault {
        self.vault
    }

    pub(crate) fn id(self) -> FileId {
        self.id
    }

    pub(crate) fn stored(self) -> &'v File {
        &self.entry().file
    }

    pub(crate) fn folder(self) -> &'v str {
        path::parent(self.path())
    }

    pub(crate) fn format(self) -> Format {
        self.entry().format
    }

    pub(crate) fn is_note(self) -> bool {
        self.format() == Format::Markdown
    }

    pub(crate) fn role(self) -> Role {
        self.entry().role
    }

    /// Whether the file is excluded: it gets no diagnostics, but links may reach it.
    pub(crate) fn is_ignored(self) -> bool {
        self.entry().ignored
    }

    pub(crate) fn is_entry_point(self) -> bool {
        self.vault.config().entry_points.verdict(self.path(), false) == Some(true)
    }

    /// Whether this is one of the notes that the vault exists to keep, rather than a log, template or stray.
    pub(crate) fn has_notes_role(self) -> bool {
        self.is_note() && self.role() == Role::Notes && !self.is_ignored()
    }

    pub(crate) fn try_document(self) -> Result<&'v Document, Unreadable> {
        self.vault.document_of(self.stored())
    }

    pub(crate) fn document(self) -> &'v Document {
        self.try_document().unwrap_or(&EMPTY)
    }

    /// The properties, only if the note could be read and its frontmatter is valid.
    pub(crate) fn valid_properties(self) -> Option<&'v Map> {
        let frontmatter = self.try_document().ok().filter(|_| self.is_note())?.frontmatter();
        frontmatter.problem.is_none().then_some(&frontmatter.values)
    }

    /// The value of a key in any letter case, or of a dotted path of keys.
    pub(crate) fn value_at(self, key: &str) -> Option<&'v Value> {
        let at = |key| yaml::entry(self.properties(), key).map(|(_, value)| value);
        at(key).or_else(|| key.split_once('.').and_then(|(first, rest)| yaml::at(at(first)?, rest)))
    }

    /// The first of `keys` that has a value, as the note spells it.
    pub(crate) fn field(self, keys: &[impl AsRef<str>]) -> Option<(&'v str, &'v Value)> {
        keys.iter()
            .filter_map(|key| yaml::entry(self.properties(), key.as_ref()))
            .find(|(_, value)| !yaml::is_blank(value))
    }

    pub(crate) fn text_field(self, keys: &[impl AsRef<str>]) -> Option<String> {
        yaml::text_of(self.field(keys)?.1).map(|text| text.trim().to_owned())
    }

    pub(crate) fn list_field(self, keys: &[impl AsRef<str>]) -> Vec<String> {
        self.field(keys).map(|(_, value)| yaml::texts(value)).unwrap_or_default()
    }

    /// Where a property's value stands, or its key if it has none.
    pub(crate) fn value_span(self, key: &str) -> Span {
        self.document().frontmatter().entry(self.text(), key).as_ref().map(place_of).unwrap_or_default()
    }

    /// A function from an item of a property to where it stands; failing that, to the whole value.
    pub(crate) fn item_spans(self, key: &str) -> impl Fn(&str) -> Span {
        let spans = std::cell::LazyCell::new(move || {
            let entry = self.document().frontmatter().entry(self.text(), key);
            let whole = entry.as_ref().map(place_of).unwrap_or_default();
            let scalars = entry.into_iter().flat_map(|entry| entry.scalars);
            let items = scalars.rev().map(|scalar| (scalar.text(self.text()).trim().to_owned(), scalar.span));
            (items.collect::<FxHashMap<_, _>>(), whole)
        });
        move |item| spans.0.get(item.trim()).unwrap_or(&spans.1).clone()
    }

    /// The key and text of a knowledge note's description.
    pub(crate) fn described(self) -> Option<(&'v str, String)> {
        let (key, value) =
            self.has_notes_role().then(|| self.field(&self.vault.config().fields.description)).flatten()?;
        Some((key, yaml::text_of(value).filter(|text| !has_placeholder(text))?.trim().to_owned()))
    }

    /// The value of the id property.
    pub(crate) fn stable_id(self) -> Option<String> {
        self.text_field(&self.vault.config().fields.id)
    }

    /// Whether the note says `archived: true`, wherever it lies.
    pub(crate) fn is_marked_archived(self) -> bool {
        self.field(&["archived"]).is_some_and(|(_, value)| *value == true)
    }

    pub(crate) fn is_archived_in_place(self) -> bool {
        self.vault.config().archive.in_place && self.is_marked_archived()
    }

    pub(crate) fn is_superseded(self) -> bool {
        self.field(&["superseded_by"]).is_some()
            || self.text_field(&["status"]).is_some_and(|status| status == "superseded")
    }

    /// The values of the type property.
    pub(crate) fn types(self) -> Vec<String> {
        self.list_field(&self.vault.config().fields.kind)
    }

    /// The schemas that the note is held to, with their names.
    pub(crate) fn schemas(self) -> Vec<(&'v str, &'v Schema)> {
        let schemas = &self.vault.config().schemas;
        if schemas.is_empty() || !self.is_note() || self.role() == Role::Templates {
            return Vec::new();
        }
        let places = self.derived().schemas.get_or_init(|| {
            let (tags, types) = (std::cell::LazyCell::new(|| self.tags()), &self.types());
            let note = Candidate {
                path: self.path(),
                types,
                properties: self.properties(),
                tags: &|| tags.to_vec(),
                is_map: &|| self.is_map(),
            };
            schema::applicable(schemas, &note).into()
        });
        places
            .iter()
            .filter_map(|place| schemas.iter().nth(*place))
            .map(|(name, schema)| (&**name, schema))
            .collect()
    }
}

fn place_of(entry: &yaml::outline::Entry) -> Span {
    if entry.value.is_empty() { entry.key.span.clone() } else { entry.value.clone() }
}
