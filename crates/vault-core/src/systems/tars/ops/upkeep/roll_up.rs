//! The `tars_roll_up` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::values_in_any_version;
use crate::base::keyed::Keyed;
use crate::base::text::date::leading_day;
use crate::base::text::phrase::as_markdown_text;
use crate::base::text::{path, phrase};
use crate::base::yaml::Layout;
use crate::edit::Draft;
use crate::edit::compose::frontmatter;
use crate::note::wikilink;
use crate::systems::tars::ops::properties::has_tag;
use crate::systems::tars::ops::v3::extensions::ownership::finish_unowned;
use crate::systems::tars::ops::workspace::{LAYOUTS, plain_notes_in};
use crate::vault::Note;
use crate::{Change, ErrorKind, NoDetails, Planned, Result, Vault};

/// Marks the files that this writes, and so may write again.
const TAG: &str = "tars/annual-index";

/// List a year's journal entries, month by month, in `journal/YYYY-annual-index.md`.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsRollUp {
    /// The year. Left out, every year that has ended.
    #[cfg_attr(feature = "clap", arg(long))]
    pub year: Option<i16>,
}

pub(crate) fn is_roll_up(note: Note<'_>) -> bool {
    note.name().ends_with("-annual-index") && has_tag(note, TAG)
}

impl Change for TarsRollUp {
    const NAME: &'static str = "tars_roll_up";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = NoDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<NoDetails>> {
        let mut years = Keyed::<i16, Keyed<&str, Vec<Note<'_>>>>::new();
        for note in plain_notes_in(vault, &["journal"]) {
            let month = note.folder().split('/').nth(1).filter(|month| month.len() == 7).unwrap_or_default();
            let year = leading_day(&format!("{month}-01")).map(|day| day.year());
            if let Some(year) =
                year.filter(|year| self.year.map_or(*year < vault.today().year(), |only| only == *year))
            {
                years.at_or(year, Keyed::new).at(month).push(note);
            }
        }
        let years = years.into_pairs();
        if let Some(year) = self.year.filter(|_| years.is_empty()) {
            return Err(ErrorKind::NotFound.because(format!("there are no entries in `journal/{year}-MM/`")));
        }
        let mut draft = Draft::new(vault);
        for (year, months) in years {
            let path = format!("journal/{year}-annual-index.md");
            if vault.file_at(&path).is_some_and(|note| !is_roll_up(note)) {
                let cause = format!("`{path}` lacks the tag `{TAG}`, so it may be your own; move it first");
                return Err(ErrorKind::AlreadyExists.because(cause));
            }
            draft.write(&path, &page(year, &months.into_pairs()))?;
        }
        Ok(finish_unowned(vault, draft, "Roll up the journal")?.into())
    }
}

fn page(year: i16, months: &[(&str, Vec<Note<'_>>)]) -> String {
    let total = phrase::count(months.iter().map(|(_, notes)| notes.len()).sum(), "entry");
    let title = format!("Journal {year}");
    let mut text = frontmatter([("title", json!(title)), ("tags", json!([TAG]))], Layout::FLOW);
    text += &format!("# {title}\n\n{total}. The next roll-up overwrites this file.\n");
    for (month, notes) in months {
        text += &format!(
            "\n## {month}\n\n| Date | Type | Title | Participants | Initiatives |\n| --- | --- | --- | --- | --- |\n"
        );
        text.extend(notes.iter().map(|note| row(*note)));
    }
    text
}

/// People and initiatives are not linked: a fresh link would keep them from ever going stale.
fn row(note: Note<'_>) -> String {
    let redacted = note.redacted();
    let names = |key| {
        values_in_any_version(note, key)
            .iter()
            .map(|name| wikilink::target(name))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let tagged = || {
        note.list_field(&["tags"])
            .into_iter()
            .find_map(|tag| Some(tag.strip_prefix("tars/").filter(|kind| *kind != "journal")?.to_owned()))
    };
    let kind = values_in_any_version(note, "type").pop().or_else(tagged).unwrap_or_default();
    let date = leading_day(&names("date"))
        .or_else(|| leading_day(note.name()))
        .map(|day| day.to_string())
        .unwrap_or_default();
    let title =
        redacted.redact(&values_in_any_version(note, "calendar-title").pop().unwrap_or_else(|| note.title()));
    let cell = |text: &str| as_markdown_text(&redacted.redact(text).replace('`', "'"));
    let is_linkable = !note.path().contains(['[', ']', '|', '#', '^', '\n', '\r']);
    let label = title.replace(['[', ']', '|', '\\', '`', '<', '\n', '\r'], " ");
    let title = if is_linkable {
        format!("[[{}\\|{}]]", path::without_md(note.path()), label.trim())
    } else {
        cell(&title)
    };
    format!(
        "| {date} | {} | {title} | {} | {} |\n",
        cell(&kind),
        cell(&names("participants")),
        cell(&names("initiatives"))
    )
}
