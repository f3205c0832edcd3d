//! The `tars_backlog` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{V3, kebab_case};
use crate::base::text::date::leading_day;
use crate::base::text::phrase;
use crate::base::yaml::Layout;
use crate::edit::compose::{bullet, frontmatter};
use crate::edit::{Draft, PropertyEdit};
use crate::ops::change::review::{one_line, refuse_secrets};
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::v3::extensions::ownership::finish_unowned;
use crate::systems::tars::ops::workspace::age;
use crate::vault::Note;
use crate::{Change, ErrorKind, Planned, Result, Vault};

const RECENT_DAYS: i64 = 14;
const COUNT: &str = "tars-occurrence-count";
/// The first of each is the default.
const TYPES: &[&str] = &["other", "mcp-error", "cli-error", "skill-error", "data-error"];
const SEVERITIES: &[&str] = &["warning", "critical", "info"];

/// Put an issue or an idea in the backlog, or count one more occurrence of the one that has this title.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsBacklog {
    /// A few words, which name its note.
    pub title: String,
    /// It is an idea, not an issue.
    #[cfg_attr(feature = "clap", arg(long))]
    pub idea: bool,
    /// For a new issue: `mcp-error`, `cli-error`, `skill-error`, `data-error`, or by default `other`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TYPE"))]
    pub issue_type: Option<String>,
    /// For a new issue: `critical`, `info`, or by default `warning`.
    #[cfg_attr(feature = "clap", arg(long))]
    pub severity: Option<String>,
    /// What happened this time.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT"))]
    pub context: Option<String>,
}

/// An item of the backlog.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsBacklogDetails {
    /// Its note.
    pub path: String,
    /// How often it has come up.
    pub occurrences: u64,
    /// How often in the last 14 days. TARS raises an issue at three.
    pub recent_occurrences: usize,
}

impl Change for TarsBacklog {
    const NAME: &'static str = "tars_backlog";
    const LAYOUTS: &'static [&'static str] = V3;
    type Details = TarsBacklogDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<TarsBacklogDetails>> {
        let title = one_line(&self.title, "the title")?;
        let name = kebab_case(title);
        if name.is_empty() || name.len() > 200 {
            return Err(ErrorKind::InvalidArgument.because("the title must be a few words, to name a note"));
        }
        let path = format!("_system/backlog/{}/{name}.md", if self.idea { "ideas" } else { "issues" });
        let (today, mut draft) = (vault.today().to_string(), Draft::new(vault));
        let context = self.context.as_deref().filter(|text| !text.trim().is_empty());
        let context = context.map(|text| format!("\n{}", bullet(text.trim()))).unwrap_or_default();
        let head = self.head(title, &today)?;
        let (occurrences, recent) = match vault.file_at(&path) {
            None => draft.create(&path, head + &context).map(|()| (1, 0))?,
            Some(note) => {
                let count = counted(note)?.saturating_add(1);
                draft.edit_property(&path, COUNT, &PropertyEdit::Set(count.into()))?;
                draft.edit_property(&path, "tars-last-seen", &PropertyEdit::Set(today.as_str().into()))?;
                draft.add_markdown(&path, None, &format!("\n## Occurrence {today}\n{context}"))?;
                (count, recent(note))
            }
        };
        refuse_secrets(vault, draft.vault(), &path)?;
        let plan = finish_unowned(vault, draft, format!("Record occurrence {occurrences} of `{name}`"))?;
        Ok(Planned::new(plan, TarsBacklogDetails { path, occurrences, recent_occurrences: recent + 1 }))
    }
}

impl TarsBacklog {
    /// The start of a new note.
    fn head(&self, title: &str, today: &str) -> Result<String> {
        let (kind, status) = if self.idea { ("idea", "proposed") } else { ("issue", "open") };
        let mut properties = vec![
            ("title", json!(title)),
            ("tags", json!(["tars/backlog", format!("tars/{kind}")])),
            ("tars-backlog-type", json!(kind)),
            ("tars-status", json!(status)),
            (COUNT, json!(1)),
        ];
        properties
            .extend(["tars-created", "tars-first-seen", "tars-last-seen"].map(|key| (key, json!(today))));
        for (key, given, choices) in
            [("tars-issue-type", &self.issue_type, TYPES), ("tars-severity", &self.severity, SEVERITIES)]
        {
            let value = given.as_deref().unwrap_or(choices[0]);
            if !choices.contains(&value) {
                let choices = phrase::list(choices, 5);
                return Err(ErrorKind::InvalidArgument.because(format!("`{value}` is not one of {choices}")));
            }
            properties.extend((!self.idea).then(|| (key, json!(value))));
        }
        Ok(frontmatter(properties, Layout::DASHED) + &format!("# {}\n", phrase::as_markdown_text(title)))
    }
}

fn counted(note: Note<'_>) -> Result<u64> {
    properties::list(note, COUNT).pop().map_or(Ok(1), |count| count.parse()).map_err(|_| {
        ErrorKind::InvalidNote.because(format!("`{COUNT}` in `{}` is not a whole number", note.path()))
    })
}

fn recent(note: Note<'_>) -> usize {
    let document = note.document();
    let titles = document.sections().iter().map(|section| document.slice(&section.title));
    let repeats = titles.filter_map(|title| leading_day(title.strip_prefix("Occurrence ")?));
    repeats
        .chain(properties::day(note, "tars-first-seen"))
        .filter(|day| age(note.vault(), *day) < RECENT_DAYS)
        .count()
}
