//! The `daily` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::destination::{check_name, inside, new_note_folder};
use super::template;
use crate::base::text::date::parse_date;
use crate::base::text::moment::formatted;
use crate::base::text::path;
use crate::edit::Draft;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Give the path of today's note, make it from its template if it is not there, and perhaps add to it.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Daily {
    /// Another day: `YYYY-MM-DD`, `yesterday` or `tomorrow`.
    #[cfg_attr(feature = "clap", arg(long, value_name = "DAY"))]
    pub date: Option<String>,
    /// Markdown to add to the note.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TEXT", allow_hyphen_values = true))]
    pub append: Option<String>,
    /// Add it at the end of the section under this heading.
    #[cfg_attr(feature = "clap", arg(long, requires = "append"))]
    pub heading: Option<String>,
}

/// The day's note.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct DailyDetails {
    /// Its path.
    pub path: String,
    /// Whether it is new.
    pub created: bool,
}

impl Change for Daily {
    const NAME: &'static str = "daily";
    type Details = DailyDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<DailyDetails>> {
        let (settings, moment) = (&vault.config().daily, self.moment(vault)?);
        let folder = settings.folder.as_deref().unwrap_or(new_note_folder(vault).unwrap_or_default());
        let name = formatted(&moment, &settings.format);
        let wanted =
            inside(&path::join(folder.trim_matches('/'), &format!("{}.md", path::without_md(name.trim()))))?;
        let wanted = vault.in_existing_folders(&wanted);
        let existing =
            vault.namesakes(&wanted).into_iter().find(|note| note.path().eq_ignore_ascii_case(&wanted));
        let (path, mut draft) = (existing.map_or(wanted, |note| note.path().to_owned()), Draft::new(vault));
        if existing.is_none() {
            check_name(vault, &path, None)?;
            let template =
                settings.template.as_deref().map(|name| template::named(vault, name)).transpose()?;
            let text = template
                .map(|template| template::rendered(vault, template, path::stem(&path), None, &moment));
            draft.create_note(&path, text.transpose()?.unwrap_or_default())?;
        }
        if let Some(text) = &self.append {
            draft.add_markdown(&path, self.heading.as_deref(), text)?;
        }
        draft.review(vault, std::slice::from_ref(&path))?;
        let verb = if existing.is_none() {
            "create"
        } else if self.append.is_some() {
            "append to"
        } else {
            "find"
        };
        let plan = draft.finish(format!("{verb} the daily note `{path}`"))?;
        Ok(Planned::new(plan, DailyDetails { path, created: existing.is_none() }))
    }
}

impl Daily {
    /// The present time of day, on the day that is meant.
    fn moment(&self, vault: &Vault) -> Result<jiff::ZonedDateTime> {
        let (now, given) = (vault.now(), self.date.as_deref().unwrap_or("today"));
        let day = match given {
            "today" => return Ok(now.clone()),
            "yesterday" => now.date().yesterday().ok(),
            "tomorrow" => now.date().tomorrow().ok(),
            _ => parse_date(given).ok(),
        };
        day.and_then(|day| now.with().date(day).build().ok()).ok_or_else(|| {
            ErrorKind::InvalidArgument.because(format!("`{given}` is not a day such as 2031-03-09"))
        })
    }
}
