//! The tools of TARS 3's MCP server, under its names and in its shapes.
//!
//! They are operations like any other, but stay out of the catalogue: several have the names of ours.

mod archive;
mod chunks;
pub(crate) mod context;
mod create;
mod edit;
mod expression;
mod extending;
mod extensions;
mod guard;
mod integrations;
mod limits;
mod organise;
mod ranked;
mod read;
mod rerank;
mod setup;
mod tagged;
mod timeline;

use jiff::civil::Date;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::base::text::date::{iso_local, parse_date};
use crate::base::text::fold::fold;
use crate::base::yaml;
use crate::edit::Draft;
use crate::ops::catalogue::Entry;
use crate::systems::tars::ops::links::{FormatWikilink, ResolveAlias};
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::v3::extensions::ownership::Owners;
use crate::systems::tars::ops::workspace::{INSTALL, absolute_root, notes_outside, settings};
use crate::vault::Note;
use crate::{Error, ErrorKind, Plan, Planned, Result, Vault};

/// The tools of TARS 3's MCP server, and the rules that hold for all of them.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[doc(hidden)]
pub struct TarsTools {
    /// Write even if the install record names another folder.
    pub write_anyway: bool,
    /// Leave writes out of the telemetry.
    pub no_telemetry: bool,
}

impl TarsTools {
    /// The layout that they are for.
    pub const LAYOUT: &'static str = "tars-v3";

    /// The tools. Pass each plan through [`TarsTools::admit`], and each answer through [`TarsTools::success`].
    pub fn entries() -> Vec<Entry> {
        vec![
            Entry::read::<read::Read>(),
            Entry::read::<read::ReadSystemFile>(),
            Entry::change::<create::Create>(),
            Entry::change::<create::WriteFromContent>(),
            Entry::change::<edit::Append>().additive(),
            Entry::change::<edit::UpdateFrontmatter>(),
            Entry::change::<edit::Move>(),
            Entry::read::<organise::Classify>(),
            Entry::read::<organise::NearDuplicates>(),
            Entry::read::<read::ScanSecrets>(),
            Entry::read::<tagged::SearchByTag>(),
            Entry::read::<ranked::FullText>(),
            Entry::read::<ranked::Semantic>(),
            Entry::read::<rerank::Rerank>(),
            Entry::read::<ResolveAlias>(),
            Entry::read::<FormatWikilink>(),
            Entry::change::<archive::ArchiveNote>(),
            Entry::read::<archive::Candidates>(),
            Entry::read::<context::WorkspaceMap>(),
            Entry::read::<context::Gaps>(),
            Entry::read::<timeline::Timeline>(),
            Entry::read::<timeline::Bundle>(),
            Entry::change::<setup::Scaffold>(),
            Entry::read::<setup::RuntimeInfo>(),
            Entry::read::<integrations::Resolve>(),
            Entry::change::<integrations::Refresh>(),
            Entry::read::<extensions::List>(),
            Entry::read::<extensions::Validate>(),
            Entry::read::<extensions::Resolve>(),
            Entry::read::<extensions::Read>(),
            Entry::change::<extending::Scaffold>(),
            Entry::change::<extending::Install>(),
        ]
    }

    /// What `tool` has planned, with its line in the telemetry and any `batch_limits` that it passes.
    ///
    /// # Errors
    /// [`ErrorKind::Refused`] if the install record names another folder, or an extension owns a file.
    pub fn admit(&self, vault: &Vault, tool: &str, mut planned: Planned<Value>) -> Result<Planned<Value>> {
        if let Some(cause) = misplacement(vault).filter(|_| !self.write_anyway) {
            return Err(ErrorKind::Refused
                .because(format!("{cause}; correct it, or set TARS_VAULT_WRITE_ANYWAY=1 to write here")));
        }
        if let Some(trespass) = Owners::of(vault).trespass(vault, &planned.plan)? {
            if !Self::entries().iter().any(|own| own.name() == tool) {
                return Err(trespass.error());
            }
            return Ok(refusal(&trespass.error(), trespass.details(tool)));
        }
        let passed = limits::passed(vault, &planned.plan);
        if let Some(details) = planned.details.as_object_mut().filter(|_| !passed.is_empty()) {
            details.insert("batch_limits".into(), passed.into());
        }
        let (log, changed) = (format!("_system/telemetry/{}.jsonl", vault.today()), planned.plan.changed());
        if let Some(first) = changed.first().filter(|_| !self.no_telemetry && !changed.contains(&log)) {
            let named =
                ["path", "from", "from_path"].iter().find_map(|key| planned.details.get(key)?.as_str());
            let event = json!({"ts": iso_local(vault.now()), "event": "vault_write", "tool": tool, "file": named.unwrap_or(first)});
            let mut draft = Draft::new(vault);
            // A log that cannot be read is no reason to lose the write.
            if draft.append(&log, "", &format!("{event}\n")).is_ok() {
                planned.plan.steps.extend(draft.finish("")?.steps);
            }
        }
        Ok(planned)
    }

    /// An answer with its `status`, and with a warning if the install record names another folder.
    pub fn success(&self, vault: &Vault, answer: Value) -> Value {
        let mut whole = yaml::Map::from_iter([("status".to_owned(), "ok".into())]);
        if let Value::Object(fields) = answer {
            whole.extend(fields);
        }
        whole.extend(misplacement(vault).map(|cause| ("vault_alignment_warning".to_owned(), cause.into())));
        whole.into()
    }

    /// An error as TARS gives it, and with our code.
    pub fn failure(error: &Error) -> Value {
        let reason = error.to_string();
        json!({"status": "error", "reason": reason, "error": {"code": error.code(), "message": reason}})
    }
}

/// An `Error` could not carry `more`, so this refusal is an answer that plans nothing.
fn refusal(error: &Error, more: Value) -> Planned<Value> {
    let mut answer = TarsTools::failure(error);
    for (key, value) in more.as_object().into_iter().flatten() {
        answer[key] = value.clone();
    }
    Planned::new(Plan { title: "change nothing".into(), ..Plan::default() }, answer)
}

/// How the install record differs from where the workspace is, if it does.
fn misplacement(vault: &Vault) -> Option<String> {
    let (record, root) = (settings(vault, INSTALL).ok()??, vault.root()?);
    let named =
        ["workspace_path", "vault_path"].iter().find_map(|key| yaml::texts(record.get(*key)?).pop())?;
    let spelled = |path: &str| fold(path.replace('\\', "/").trim_end_matches('/')).into_owned();
    let (here, there) = (spelled(&root.to_string_lossy()), spelled(&named));
    // Only the host knows the home folder, so `~/x` is taken to be any folder that ends in `/x`.
    let is_here = here == there || there.strip_prefix('~').is_some_and(|rest| here.ends_with(rest));
    // It may be named by way of a symbolic link, as `/tmp` is on macOS.
    (!is_here && !vault.source()?.holds(named.as_ref())).then(|| {
        format!("`{INSTALL}` places the workspace at `{named}`, but it is at `{}`", absolute_root(vault))
    })
}

/// The notes that hold the workspace's content, archived ones too.
fn content_notes(vault: &Vault) -> Vec<Note<'_>> {
    notes_outside(vault, &["_system"])
}

/// The activity date, with `date` as a last key.
fn date_of(note: Note<'_>) -> Option<Date> {
    let keys = note.vault().config().archive.dates.iter().map(String::as_str).chain(["date"]);
    let mut stated = keys.filter_map(|key| parse_date(&note.text_field(&[key])?).ok());
    stated.next().or_else(|| note.last_active())
}

fn day_text(day: Option<Date>) -> Option<String> {
    day.map(|day| day.to_string())
}

fn status_of(note: Note<'_>) -> String {
    properties::text(note, "tars-status").to_lowercase()
}

/// The frontmatter's tags, without `#`.
fn tags_of(note: Note<'_>) -> Vec<String> {
    properties::list(note, "tags").iter().map(|tag| tag.trim_start_matches('#').to_owned()).collect()
}

fn title_of(note: Note<'_>) -> String {
    note.redacted().title()
}

fn is_task(note: Note<'_>) -> bool {
    properties::has_tag(note, "tars/task")
        || ["tasks/", "memory/tasks/"].iter().any(|folder| note.path().starts_with(folder))
}

/// Whether the path, frontmatter or body holds `folded`.
fn mentions(note: Note<'_>, folded: &str) -> bool {
    [note.path(), note.text()].iter().any(|text| fold(text).contains(folded))
}

fn invalid(message: impl Into<String>) -> Error {
    ErrorKind::InvalidArgument.because(message)
}

/// The argument that goes by either of two names.
fn aliased_argument<'a, T>(one: &'a Option<T>, other: &'a Option<T>, name: &str) -> Result<&'a T> {
    one.as_ref().or(other.as_ref()).ok_or_else(|| invalid(format!("the argument `{name}` is missing")))
}
