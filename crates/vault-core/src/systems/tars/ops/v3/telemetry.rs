//! `telemetry-rollup`: counts the events of a span of days.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use jiff::SignedDuration;
use jiff::civil::Date;
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::base::order::Order;
use crate::base::text::date::{days_between, exact_day, parse_moment};
use crate::base::text::encoding::{Encoding, decode};
use crate::base::text::path;
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::{absolute_root, raw_bytes};
use crate::{ErrorKind, Result, Vault};

const FOLDER: &str = "_system/telemetry";

#[derive(Debug, Default, Serialize)]
pub(crate) struct Rollup {
    vault: String,
    window: Window,
    totals: Totals,
    events_by_type: Counts,
    skills_loaded: Counts,
    vault_writes_by_destination: Counts,
    retrieval_source_tier_mix: Counts,
    miss_signals: Counts,
    daily_event_totals: BTreeMap<String, usize>,
}

#[derive(Debug, Default, Serialize)]
struct Window {
    since: String,
    until: String,
    days: i64,
    days_with_data: Vec<String>,
}

#[derive(Debug, Default, Serialize)]
struct Totals {
    events: usize,
    active_days: usize,
}

/// For each key, its count and how many keys were seen before it.
#[derive(Debug, Default)]
struct Counts(FxHashMap<String, (usize, usize)>);

impl Counts {
    fn add(&mut self, key: impl Into<String>) {
        let rank = self.0.len();
        self.0.entry(key.into()).or_insert((0, rank)).0 += 1;
    }

    fn highest_first(&self) -> Vec<(&str, usize)> {
        let mut counts: Vec<_> = self.0.iter().collect();
        counts.order_by_key(|(_, (count, rank))| (Reverse(*count), *rank));
        counts.into_iter().map(|(key, (count, _))| (key.as_str(), *count)).collect()
    }
}

impl Serialize for Counts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.highest_first())
    }
}

pub(crate) fn run(vault: &Vault, days: i64, since: Option<&str>, until: Option<&str>) -> Result<TarsOutput> {
    let (since, until) = window(vault.today(), days, since, until)?;
    let window = Window {
        since: since.to_string(),
        until: until.to_string(),
        days: days_between(since, until) + 1,
        ..Window::default()
    };
    let mut rollup = Rollup { vault: absolute_root(vault), window, ..Rollup::default() };
    let warnings = each_event(vault, (since, until), &mut |day, event| rollup.count(day, event));
    rollup.window.days_with_data = rollup.daily_event_totals.keys().cloned().collect();
    rollup.totals = Totals {
        events: rollup.daily_event_totals.values().sum(),
        active_days: rollup.daily_event_totals.len(),
    };
    let text = rollup.text();
    Ok(Report::Telemetry(rollup).output().with_text(text).warning_of(warnings))
}

/// Visits the events of these days in order, and says which files could not be read.
pub(crate) fn each_event(
    vault: &Vault,
    (since, until): (Date, Date),
    visit: &mut dyn FnMut(Date, &Map),
) -> Vec<String> {
    let mut warnings = Vec::new();
    for file in vault.paths_below(FOLDER) {
        let name = path::below(file, FOLDER).and_then(|name| name.strip_suffix(".jsonl"));
        let Some(day) = name.and_then(exact_day).filter(|day| (since..=until).contains(day)) else {
            continue;
        };
        let bytes =
            raw_bytes(vault, file).map_err(|error| warnings.push(error.to_string())).unwrap_or_default();
        // A stray byte spoils its own line, and must not change how the others are read.
        let unicode =
            decode(bytes.clone()).ok().filter(|decoded| matches!(decoded.encoding, Encoding::Utf16 { .. }));
        let bytes = unicode.map_or(bytes, |decoded| decoded.text.into_bytes());
        let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
        for event in
            bytes.split(|byte| b"\r\n".contains(byte)).filter_map(|line| serde_json::from_slice(line).ok())
        {
            visit(day, &event);
        }
    }
    warnings
}

/// The first of `keys` that has any text.
pub(crate) fn text_in<'e>(event: &'e Map, keys: &[&str]) -> Option<Cow<'e, str>> {
    keys.iter().filter_map(|key| yaml::text_of(event.get(*key)?)).find(|text| !text.is_empty())
}

/// In seconds since 1970.
pub(crate) fn moment_of(vault: &Vault, event: &Map) -> Option<i64> {
    Some(parse_moment(&text_in(event, &["ts"])?, vault.now().time_zone()).ok()?.timestamp().as_second())
}

pub(crate) fn window(
    today: Date,
    days: i64,
    since: Option<&str>,
    until: Option<&str>,
) -> Result<(Date, Date)> {
    let day = |text: &str| {
        exact_day(text)
            .ok_or_else(|| ErrorKind::InvalidArgument.because(format!("`{text}` is not a date (YYYY-MM-DD)")))
    };
    let until = until.map_or(Ok(today), day)?;
    let length = SignedDuration::from_secs((days.max(1) - 1).saturating_mul(24 * 60 * 60));
    match since.map_or(Ok(until.saturating_sub(length)), day)? {
        since if since > until => Err(ErrorKind::InvalidArgument
            .because(format!("the window starts on {since}, after its end on {until}"))),
        since => Ok((since, until)),
    }
}

impl Rollup {
    fn count(&mut self, day: Date, event: &Map) {
        let text = |keys: &[&str]| text_in(event, keys);
        let kind = text(&["event"]).unwrap_or_default();
        *self.daily_event_totals.entry(day.to_string()).or_default() += 1;
        self.events_by_type.add(&*kind);
        match (&*kind, event.get("source_hit_tier").and_then(Value::as_array)) {
            ("skill_loaded", _) => {
                text(&["skill", "name"]).into_iter().for_each(|skill| self.skills_loaded.add(skill))
            }
            ("vault_write", _) => self
                .vault_writes_by_destination
                .add(destination(&text(&["path", "file"]).unwrap_or_default())),
            ("answer_delivered", Some(tiers)) if tiers.is_empty() => {
                self.miss_signals.add("answer_no_source")
            }
            ("answer_delivered", Some(tiers)) => {
                tiers.iter().for_each(|tier| {
                    self.retrieval_source_tier_mix
                        .add(tier.as_str().map_or_else(|| tier.to_string(), Into::into))
                });
            }
            _ => {}
        }
        if event.get("miss") == Some(&Value::Bool(true)) {
            self.miss_signals.add(if kind.is_empty() { "unknown" } else { &kind });
        }
    }

    fn text(&self) -> String {
        let (Window { since, until, days, .. }, Totals { events, active_days }) =
            (&self.window, &self.totals);
        let mut text = format!(
            "Telemetry rollup — {since} → {until} ({days}d, {active_days}d active, {events} events)\n"
        );
        if *events == 0 {
            text += "  no events in these days\n";
        }
        let lines = [
            ("events: ", &self.events_by_type, 8, "", '='),
            ("skills:  ", &self.skills_loaded, 6, "/", '×'),
            ("writes:  ", &self.vault_writes_by_destination, 6, "", '='),
            ("sources: ", &self.retrieval_source_tier_mix, 6, "", '='),
            ("misses:  ", &self.miss_signals, 6, "", '='),
        ];
        for (label, counts, most, before, between) in
            lines.into_iter().filter(|(_, counts, ..)| !counts.0.is_empty())
        {
            let top = counts
                .highest_first()
                .into_iter()
                .take(most)
                .map(|(key, count)| format!("{before}{key}{between}{count}"));
            text += &format!("  {label}{}\n", top.collect::<Vec<_>>().join(", "));
        }
        text
    }
}

fn destination(written: &str) -> String {
    match written.split_once('/') {
        Some(("memory", rest)) => format!("memory/{}", rest.split('/').next().unwrap_or_default()),
        Some((top @ ("journal" | "inbox" | "contexts" | "archive" | "_system"), _)) => top.to_owned(),
        _ => "other".to_owned(),
    }
}
