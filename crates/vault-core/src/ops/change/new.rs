//! The `new` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::destination::new_note_path;
use super::review::one_line;
use super::template;
use crate::base::text::path;
use crate::edit::{Draft, PropertyEdit};
use crate::note::{Document, frontmatter};
use crate::{Change, Diagnostic, Planned, Result, Vault};

/// Create a note, from the vault's template if it has one. It never overwrites, and refuses a blocked secret.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NewNote {
    /// The path, whose `.md` may be left out. Just a name goes where the settings put new notes.
    pub path: String,
    /// Properties, which replace those of the template.
    pub frontmatter: serde_json::Map<String, Value>,
    /// The Markdown, in place of the template's or of its `{{content}}`.
    pub body: Option<String>,
    /// The template's name or path. Left out, the one for the note's type or folder is used, unless both
    /// `frontmatter` and `body` are given.
    pub template: Option<String>,
    /// Refuse a note that has a warning or an error, such as a missing field or a broken link.
    pub strict: bool,
}

/// What `new` made.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NewNoteDetails {
    /// The note.
    pub path: String,
    /// The template used, if any.
    pub template: Option<String>,
    /// What `check` finds in the note, and what is wrong with its name.
    pub problems: Vec<Diagnostic>,
}

impl Change for NewNote {
    const NAME: &'static str = "new";
    type Details = NewNoteDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<NewNoteDetails>> {
        if let Some(item) = crate::systems::new_item(vault, self)? {
            return Ok(item);
        }
        let path = new_note_path(vault, &self.path, None)?;
        let body = self.body.as_deref();
        let is_complete =
            body.is_some_and(|body| !self.frontmatter.is_empty() || frontmatter::locate(body).is_some());
        let template = match &self.template {
            Some(name) => Some(template::named(vault, name)?),
            None if is_complete => None,
            None => template::suited(vault, &path, &self.frontmatter)?,
        };
        // With a template, the body's own properties join the template's.
        let given = body.filter(|_| template.is_some()).map(Document::markdown);
        let given = given.filter(|given| given.frontmatter().problem.is_none());
        let body = given.as_ref().map(Document::body_text).or(body);
        let mut text = match template {
            Some(template) => template::rendered(vault, template, path::stem(&path), body, vault.now())?,
            None => body.unwrap_or_default().to_owned(),
        };
        for (key, value) in
            given.iter().flat_map(|given| &given.frontmatter().values).chain(&self.frontmatter)
        {
            text = PropertyEdit::Set(value.clone()).made_in(&path, text, one_line(key, "a key")?)?;
        }
        let mut draft = Draft::new(vault);
        draft.create_note(&path, text)?;
        draft.review(vault, std::slice::from_ref(&path))?;
        let plan = draft.finish(format!("create `{path}`"))?.strict_if(self.strict)?;
        let problems = plan.problems.clone();
        Ok(Planned::new(plan, NewNoteDetails { path, template: template.map(str::to_owned), problems }))
    }
}
