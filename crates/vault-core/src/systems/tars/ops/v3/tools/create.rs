//! `create_note` and `write_note_from_content`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::guard::{check_links, check_prefixes, check_protected, note_path};
use super::invalid;
use crate::base::text::date::leading_day;
use crate::base::text::path;
use crate::base::yaml;
use crate::base::yaml::Layout;
use crate::edit::compose::frontmatter;
use crate::edit::{Draft, PropertyEdit, Replacement};
use crate::ops::change::destination::check_name;
use crate::ops::change::review::refuse_secrets;
use crate::systems::tars::ops::links::register;
use crate::systems::tars::ops::properties::flaw;
use crate::systems::tars::ops::v3::aliases::REGISTRY;
use crate::systems::tars::ops::v3::kinds::{Kinds, SCHEMAS};
use crate::systems::tars::ops::workspace::{edit_with_copy, settings};
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Create a note, within the workspace's guardrails and schemas.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Create {
    /// Its path in the workspace; `.md` may be left out.
    path: String,
    /// Its properties: `tars-*` keys, `tags`, `aliases` and `title`.
    frontmatter: Option<yaml::Map>,
    /// Its Markdown.
    body: Option<String>,
    /// The whole document, in place of `frontmatter` and `body`.
    content: Option<String>,
    /// Replace a note that is there, keeping its first version as `.md.bak`.
    overwrite: bool,
    /// Give a dated journal entry or transcript a readable alias, and enter a new entity's aliases in the
    /// registry; true unless given.
    auto_alias: Option<bool>,
    /// Hold the note to its kind in `_system/schemas.yaml`; true unless given.
    validate: Option<bool>,
    /// Allow other keys.
    allow_user_properties: bool,
    /// Allow `_system/`, `_views/`, `archive/` and `index.md`.
    allow_protected_paths: bool,
    /// An entity's full name, for the alias registry.
    name: Option<String>,
    /// Has no effect.
    template: Option<String>,
}

/// The same request under a second name, and so with a description of its own.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct WriteFromContent(Create);

impl JsonSchema for WriteFromContent {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "WriteFromContent".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let mut schema = Create::json_schema(generator);
        let description = "Create a note as `create_note` does, from one whole document in `content`.";
        schema.insert("description".into(), description.into());
        schema
    }
}

impl Change for WriteFromContent {
    const NAME: &'static str = "write_note_from_content";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        self.0.plan(vault)
    }
}

impl Change for Create {
    const NAME: &'static str = "create_note";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        let path = note_path(vault, &self.path)?;
        check_protected(&path, self.allow_protected_paths)?;
        let mut text = self.text()?;
        let mut aliases_added = Vec::new();
        if let Some(alias) = readable_name(&path).filter(|_| self.auto_alias != Some(false)) {
            let with_alias =
                PropertyEdit::AddItems(vec![json!(alias)]).made_in(&path, text.clone(), "aliases")?;
            aliases_added.extend((with_alias != text).then_some(alias));
            text = with_alias;
        }
        check_links(&text, 0)?;
        let mut draft = self.written(vault, &path, text)?;
        let note = draft.vault().file_at(&path).ok_or_else(|| {
            ErrorKind::UnsafePath
                .because(format!("`{path}` would be hidden, and so no note; choose another path"))
        })?;
        if let Some(flaw) = flaw(note) {
            return Err(ErrorKind::InvalidNote.because(format!("`{path}` would have {flaw}")));
        }
        check_prefixes(note.properties().keys(), self.allow_user_properties)?;
        refuse_secrets(vault, draft.vault(), &path)?;
        let bytes = draft.vault().bytes_at(&path)?.len();
        let mut details = json!({"path": path, "bytes": bytes, "aliases_added": aliases_added});
        if self.validate != Some(false) {
            if settings(vault, SCHEMAS)?.is_none() {
                details["warning"] =
                    format!("schema validation is off, since there is no `{SCHEMAS}`").into();
            }
            if let Some(cause) = Kinds::new(vault).refusal(note) {
                let cause = note.redacted().redact(&cause);
                return Err(
                    ErrorKind::Refused.because(format!("`{path}` {cause}; `validate: false` overrides this"))
                );
            }
        }
        if self.auto_alias != Some(false) && !vault.is_file(&path) {
            let names = register(&mut draft, &path, self.name.as_deref())?;
            if !names.is_empty() {
                refuse_secrets(vault, draft.vault(), REGISTRY)?;
                details["aliases_registered"] = names.into();
            }
        }
        Ok(Planned::new(draft.finish(format!("write `{path}`"))?, details))
    }
}

impl Create {
    fn text(&self) -> Result<String> {
        let body = self.body.as_deref().unwrap_or_default();
        let properties = self.frontmatter.as_ref().filter(|properties| !properties.is_empty());
        match (&self.content, properties) {
            (Some(content), None) if body.is_empty() => Ok(content.clone()),
            (Some(_), _) => Err(invalid("give either `content`, or `frontmatter` and `body`")),
            (None, None) => Ok(body.to_owned()),
            (None, Some(properties)) => Ok(frontmatter(properties, Layout::DASHED) + body),
        }
    }

    fn written(&self, vault: &Vault, path: &str, text: String) -> Result<Draft> {
        let mut draft = Draft::new(vault);
        match vault.file_at(path) {
            None => check_name(vault, path, None).and_then(|()| draft.create(path, text))?,
            Some(_) if !self.overwrite => {
                return Err(ErrorKind::AlreadyExists
                    .because(format!("`{path}` already exists; `overwrite` replaces it")));
            }
            Some(old) => {
                let present = vault.editable(path)?;
                if text != present.text {
                    edit_with_copy(
                        &mut draft,
                        old,
                        ".bak",
                        vec![Replacement::new(0..present.text.len(), text)],
                    )?;
                }
            }
        }
        Ok(draft)
    }
}

/// `2026-06-01 Team Sync` for `journal/2026-06-01-team-sync.md`.
fn readable_name(file: &str) -> Option<String> {
    let is_dated_kind =
        ["journal", "archive/transcripts"].iter().any(|folder| path::below(file, folder).is_some());
    let stem = Some(path::stem(file)).filter(|_| is_dated_kind && path::is_markdown(file))?;
    let capitalised =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect();
    let words = stem.get(10..)?.strip_prefix('-')?.split('-').filter(|word| !word.is_empty());
    let words: Vec<String> = words.map(capitalised).collect();
    leading_day(stem).filter(|_| !words.is_empty()).map(|day| format!("{day} {}", words.join(" ")))
}
