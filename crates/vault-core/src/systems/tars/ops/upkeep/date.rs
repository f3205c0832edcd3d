//! The `tars_date` operation.

use jiff::ToSpan;
use jiff::civil::Weekday;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::text::collapse_whitespace;
use crate::base::text::date::exact_day;
use crate::systems::tars::ops::workspace::LAYOUTS;
use crate::{ErrorKind, Operation, Result, Vault};

/// Give the date that TARS means by words such as "next week".
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct TarsDate {
    /// `today`, `tomorrow`, `this week`, `next week`, `this month`, `end of month`, `later`, or a date.
    pub words: String,
}

/// The day that some words mean.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TarsDateReport {
    /// As `YYYY-MM-DD`; none for what goes to the backlog.
    pub date: Option<String>,
    /// Whether it has gone by, as this week's Thursday has on a Friday.
    pub is_past: bool,
}

impl Operation for TarsDate {
    const NAME: &'static str = "tars_date";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = TarsDateReport;

    fn run(&self, vault: &Vault) -> Result<TarsDateReport> {
        let (today, words) = (vault.today(), collapse_whitespace(&self.words).to_lowercase());
        let from_monday =
            |days: i8| today.checked_add((days - today.weekday().to_monday_zero_offset()).days());
        let day = match words.as_str() {
            "later" | "unknown" | "backlog" => return Ok(TarsDateReport::default()),
            "today" => Some(today),
            "tomorrow" => today.tomorrow().ok(),
            "this week" => from_monday(3).ok(),
            "next week" => from_monday(7).ok(),
            "this month" => today.nth_weekday_of_month(3, Weekday::Monday).ok(),
            "end of month" | "end of the month" => Some(today.last_of_month()),
            _ => exact_day(&words),
        };
        let day = day.ok_or_else(|| {
            ErrorKind::InvalidArgument.because(format!(
                "`{words}` names no day; say today, tomorrow, this week, next week, this month, end of month, \
                 later, or YYYY-MM-DD"
            ))
        })?;
        Ok(TarsDateReport { date: Some(day.to_string()), is_past: day < today })
    }
}
