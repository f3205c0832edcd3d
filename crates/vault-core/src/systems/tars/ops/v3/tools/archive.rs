//! `archive_note` and `archive_candidates`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::guard::{existing, is_protected};
use super::{content_notes, date_of, day_text, is_task, status_of};
use crate::base::parallel;
use crate::base::text::date::year_month;
use crate::base::text::fold::fold;
use crate::base::text::{path, phrase};
use crate::edit::{Draft, PropertyEdit};
use crate::note::LinkForm;
use crate::ops::change::review::refuse_secrets;
use crate::systems::tars::ops::properties::has_tag;
use crate::systems::tars::ops::v3::archive;
use crate::systems::tars::ops::v3::archive::Limits;
use crate::systems::tars::ops::workspace::{age, notes_outside};
use crate::vault::Note;
use crate::{Change, ErrorKind, Operation, Planned, Result, Vault};

const RECENT_DAYS: i64 = 90;

/// The archive's folders, each with its tag. A note goes to the first whose folder or tag it has.
const KINDS: [(&str, &str); 12] = [
    ("inbox", "inbox"),
    ("tasks", "task"),
    ("transcripts", "transcript"),
    ("people", "person"),
    ("vendors", "vendor"),
    ("competitors", "competitor"),
    ("products", "product"),
    ("initiatives", "initiative"),
    ("decisions", "decision"),
    ("org-context", "org-context"),
    ("contexts", "context"),
    ("journal", "journal"),
];

/// Tag a note as archived and move it to `archive/KIND/YYYY-MM/`, unless it is pinned or still in use.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct ArchiveNote {
    /// The note's path in the workspace, or its name.
    file: String,
    /// Why, to be kept in the note.
    reason: Option<String>,
    /// Archive it even if it is pinned, a decision, or linked from a recent note or an active task.
    #[serde(default)]
    force: bool,
    /// Has no effect.
    #[serde(default)]
    allow_protected_paths: bool,
}

impl Change for ArchiveNote {
    const NAME: &'static str = "archive_note";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        let note = vault.note(existing(vault, &self.file)?.path())?;
        let from = note.path();
        let refusal = |cause: &str| ErrorKind::Refused.because(format!("`{from}` is {cause}"));
        if is_protected(from) {
            return Err(refusal("a protected path, and is never archived"));
        }
        if !self.force {
            if note.is_pinned() {
                return Err(refusal("pinned or exempt from archiving; `force` overrides this"));
            }
            if let Some(tag) = ["tars/decision", "tars/org-context"].iter().find(|tag| has_tag(note, tag)) {
                return Err(refusal(&format!("durable, with the tag `{tag}`; `force` overrides this")));
            }
            let guardrails = uses_of(note);
            if !guardrails.is_empty() {
                let files = phrase::list(guardrails.iter().filter_map(|used| used["file"].as_str()), 3);
                let error = refusal(&format!("still linked from {files}; `force` overrides this"));
                return Ok(super::refusal(&error, json!({"blocked": true, "guardrails": guardrails})));
            }
        }
        let to = format!("archive/{}/{}/{}", kind(note), year_month(vault.today()), path::file_name(from));
        let mut draft = Draft::new(vault);
        draft.edit_property(from, "tags", &PropertyEdit::AddItems(vec!["tars/archived".into()]))?;
        draft.edit_property(
            from,
            "tars-archived-at",
            &PropertyEdit::Set(vault.today().to_string().into()),
        )?;
        if let Some(reason) = self.reason.as_deref().filter(|reason| !reason.trim().is_empty()) {
            draft.edit_property(from, "tars-archived-reason", &PropertyEdit::Set(reason.into()))?;
        }
        refuse_secrets(vault, draft.vault(), from)?;
        let moves = [(from.to_owned(), to.clone())];
        draft.keep_out_of_git(&moves)?;
        draft.relocate(&moves)?;
        let details = json!({"from_path": from, "to_path": to, "blocked": false, "guardrails": []});
        Ok(Planned::new(draft.finish(format!("archive `{from}`"))?, details))
    }
}

fn kind(note: Note<'_>) -> &'static str {
    let within = note.path().strip_prefix("memory/").unwrap_or(note.path());
    let fits = |(folder, tag): &&(&str, &str)| {
        path::below(within, folder).is_some() || has_tag(note, &format!("tars/{tag}"))
    };
    KINDS.iter().find(fits).map_or("notes", |(folder, _)| *folder)
}

/// The recent notes and active tasks that link to `note` by its path, name, alias or title.
fn uses_of(note: Note<'_>) -> Vec<Value> {
    let vault = note.vault();
    let names = note.aliases().into_iter().chain([note.title(), note.name().to_owned()]);
    let names: Vec<_> = names.map(|name| fold(&name).into_owned()).collect();
    let uses = |source: &Note<'_>| {
        let links_here = source.id() != note.id()
            && source.resolved_links().any(|found| {
                found.target.id() == Some(note.id())
                    || (found.link.form == LinkForm::Wiki
                        && names.iter().any(|name| *name == fold(&found.link.path)))
            });
        if !links_here {
            return Vec::new();
        }
        let (file, status) = (source.path(), status_of(*source));
        let recent = date_of(*source).filter(|day| age(vault, *day) < RECENT_DAYS);
        let is_active = is_task(*source) && ["", "open", "active", "in-progress"].contains(&status.as_str());
        let recent =
            recent.map(|_| json!({"type": "recent_backlink", "file": file, "modified": day_text(recent)}));
        let active =
            is_active.then(|| json!({"type": "active_task_reference", "file": file, "status": status}));
        recent.into_iter().chain(active).collect()
    };
    parallel::map(&content_notes(vault), uses).concat()
}

/// List the stale notes, unused workflows and processed inbox items that could be archived.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Candidates {
    /// `memory`, `workflows`, `inbox`, or by default `all`.
    check: Option<String>,
    /// How many active notes are too many; 2000 unless given.
    active_limit: Option<usize>,
}

impl Operation for Candidates {
    const NAME: &'static str = "archive_candidates";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let limits = Limits { memory: None, workflows: 60, inbox: 7 };
        let output = archive::run(vault, self.check.as_deref().unwrap_or("all"), limits)?;
        let (limit, active) =
            (self.active_limit.unwrap_or(2000), notes_outside(vault, &["_system", "archive"]).len());
        let mut answer = json!(output);
        answer["active_limit"] = limit.into();
        answer["active_file_count"] = active.into();
        answer["over_active_limit"] = (active > limit).into();
        if !output.warnings.is_empty() {
            answer["warnings"] = output.warnings.into();
        }
        Ok(answer)
    }
}
