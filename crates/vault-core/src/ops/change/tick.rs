//! The `tasks_tick` operation, which is `tasks --tick`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::review::EditDetails;
use crate::base::text::fold::fold;
use crate::base::text::lines::Locator;
use crate::base::text::{collapse_whitespace, phrase};
use crate::edit::{Draft, Replacement};
use crate::note::item::Checkbox;
use crate::ops::inspect::tasks::task_text;
use crate::vault::Note;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Tick one checkbox, or give it another mark. Name it by its text, its line, or both.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TasksTick {
    /// The note: a path, a name or a `[[link]]`.
    pub note: String,
    /// The task's text, or a part that no other task has.
    pub text: Option<String>,
    /// The line of its checkbox.
    pub line: Option<usize>,
    /// What goes between the brackets: `x` if left out, or a space to open it again.
    pub mark: Option<char>,
}

impl Change for TasksTick {
    const NAME: &'static str = "tasks_tick";
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let (note, mark) = (vault.note(&self.note)?, self.mark.unwrap_or('x'));
        if mark.is_control() || "[]\\`$<".contains(mark) {
            return Err(
                ErrorKind::InvalidArgument.because(format!("{mark:?} cannot be the mark of a checkbox"))
            );
        }
        let (line, checkbox) = self.chosen(note, mark)?;
        let (mut draft, span) = (Draft::new(vault), &checkbox.span);
        if !checkbox.mark.eq_ignore_ascii_case(&mark) || self.mark.is_some() {
            draft.edit(note.path(), vec![Replacement::new(span.start + 1..span.end - 1, mark)])?;
        }
        crate::systems::keep_life_cycles(&mut draft, vault, &[note.path().to_owned()], true)?;
        let verb = if mark == ' ' { "untick" } else { "tick" };
        Ok(Planned::edit(draft.finish(format!("{verb} the task at {}:{line}", note.path()))?))
    }
}

impl TasksTick {
    /// The one checkbox that is meant, and its line.
    fn chosen<'v>(&self, note: Note<'v>, mark: char) -> Result<(usize, &'v Checkbox)> {
        let (path, document) = (note.path(), note.vault().editable(note.path())?);
        let wanted = fold(&collapse_whitespace(self.text.as_deref().unwrap_or_default())).into_owned();
        if wanted.is_empty() && self.line.is_none() {
            return Err(ErrorKind::InvalidArgument.because("name the task by its `text` or its `line`"));
        }
        let (locator, mut found) = (Locator::new(&document.text), Vec::new());
        for item in document.items() {
            let Some(checkbox) = &item.checkbox else { continue };
            let line = locator.line(checkbox.span.start);
            let text = fold(&task_text(document, item, document.slice(&item.text))).into_owned();
            if self.line.is_none_or(|wanted| wanted == line) && text.contains(&wanted) {
                found.push((line, checkbox, text == wanted));
            }
        }
        if found.iter().any(|(.., is_exact)| *is_exact) {
            found.retain(|(.., is_exact)| *is_exact);
            // A chore that comes round again is written the same each time.
            let is_due = |checkbox: &Checkbox| (checkbox.mark == ' ') != (mark == ' ');
            if found.iter().any(|(_, checkbox, _)| is_due(checkbox)) {
                found.retain(|(_, checkbox, _)| is_due(checkbox));
            }
        }
        match found.as_slice() {
            [(line, checkbox, _)] => Ok((*line, checkbox)),
            [] => {
                Err(ErrorKind::NotFound
                    .because(format!("`{path}` has no such task; `vaultmd tasks` lists them")))
            }
            several => Err(ErrorKind::Ambiguous.because(format!(
                "the tasks at lines {} of `{path}` all fit; give more of the text, or the line",
                phrase::list(several.iter().map(|(line, ..)| line.to_string()), 5)
            ))),
        }
    }
}
