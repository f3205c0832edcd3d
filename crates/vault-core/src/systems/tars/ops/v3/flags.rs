//! Negative remarks in people's notes: those that carry a flag marker, and those that should.

use std::cell::LazyCell;

use serde::Serialize;

use super::GUARDRAILS;
use crate::Vault;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::date::leading_day;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::lines::{line_start, lines_from};
use crate::base::text::{Span, slice, trim_span};
use crate::note::line::{LineKind, lines};
use crate::note::wikilink::covered;
use crate::systems::tars::ops::guardrails::Guardrail;
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::workspace::{age, plain_notes_in, settings};
use crate::vault::Note;

const STALE_DAYS: i64 = 90;

fixed_regex! {
    static MARKER = r"^<!--\s*tars-flag:negative\s+([0-9]{4}-[0-9]{2}-[0-9]{2})\s*-->$";
    static ANY_MARKER = r"^<!--\s*(?:end-tars-flag|tars-flag:)";
}

#[derive(Debug, Serialize)]
pub(super) struct Flagged {
    people_with_flags: usize,
    total_flags: usize,
    pub(super) stale_flags: usize,
    results: Vec<Person>,
}

#[derive(Debug, Serialize)]
struct Person {
    file: String,
    person: String,
    has_flag_property: bool,
    marked_flags: Vec<Marked>,
    unmarked_sentiment: Vec<Unmarked>,
    total_flags: usize,
    stale_flags: usize,
}

#[derive(Debug, Serialize)]
struct Marked {
    date: String,
    text: String,
    age_days: i64,
    stale: bool,
}

#[derive(Debug, Serialize)]
struct Unmarked {
    category: String,
    matched_text: String,
    context: String,
    line: usize,
    has_marker: bool,
}

/// What cannot be checked goes to `warnings`.
pub(super) fn find(vault: &Vault, warnings: &mut Vec<String>) -> Flagged {
    let file = settings(vault, GUARDRAILS).map_err(|error| warnings.push(error.to_string())).ok().flatten();
    let patterns = Guardrail::list(GUARDRAILS, &file.unwrap_or_default(), "negative_sentiment_patterns");
    let patterns: Vec<_> = patterns
        .into_iter()
        .filter_map(|pattern| pattern.map_err(|error| warnings.push(error.to_string())).ok())
        .collect();
    let mut results = Vec::new();
    for (person, problems) in
        parallel::map(&plain_notes_in(vault, &["memory/people"]), |note| person(*note, &patterns))
    {
        results.extend(person);
        warnings.extend(problems);
    }
    Flagged {
        people_with_flags: results.len(),
        total_flags: results.iter().map(|person| person.total_flags).sum(),
        stale_flags: results.iter().map(|person| person.stale_flags).sum(),
        results,
    }
}

/// The date of each marker, and where its text stands: up to a blank line, a heading, another marker, or a
/// comment that starts a line.
fn markers(note: Note<'_>) -> Vec<(&str, Span)> {
    let (text, document, mut found) = (note.text(), note.document(), Vec::new());
    if !text.contains("tars-flag:") {
        return found;
    }
    let mut comments = document.comments().iter();
    while let Some(comment) = comments.next() {
        let Some(date) = MARKER.captures(slice(text, comment)).and_then(|marker| marker.get(1)) else {
            continue;
        };
        let is_end = |other: &&Span| {
            slice(text, &(0..other.start)).ends_with(['\n', '\r']) || ANY_MARKER.is_match(slice(text, other))
        };
        let limit = comments.clone().find(is_end).map_or(text.len(), |other| other.start);
        let mut below = lines(slice(text, &(0..limit)), comment.end..limit).skip(1);
        let last = below.find(|line| matches!(line.kind, LineKind::Blank | LineKind::Heading(_)));
        found.push((date.as_str(), trim_span(text, comment.end..last.map_or(limit, |line| line.span.start))));
    }
    found
}

fn person(note: Note<'_>, patterns: &[Guardrail]) -> (Option<Person>, Vec<String>) {
    let (vault, text) = (note.vault(), note.text());
    let redactor = LazyCell::new(|| vault.config().secrets.redactor(text));
    let (dates, spans): (Vec<_>, Vec<_>) = markers(note).into_iter().unzip();
    let marked = |(date, span): (&&str, &Span)| {
        let age_days = leading_day(date).map_or(-1, |day| age(vault, day));
        Marked {
            date: (*date).to_owned(),
            text: redactor.part(span.clone()),
            age_days,
            stale: age_days > STALE_DAYS,
        }
    };
    let marked_flags: Vec<_> = dates.iter().zip(&spans).map(marked).collect();
    let (mut unmarked_sentiment, mut problems) = (Vec::new(), Vec::new());
    let first = line_start(text, text.len() - note.body().trim_start().len());
    for pattern in patterns.iter().filter(|pattern| pattern.may_match_a_line_of(note.body())) {
        for (line, span) in (1..).zip(lines_from(text, first)) {
            let matches = pattern
                .find(slice(text, &span), note.path())
                .map_err(|error| problems.push(error.to_string()));
            let matches =
                matches.into_iter().flatten().map(|found| span.start + found.start..span.start + found.end);
            unmarked_sentiment.extend(matches.filter(|found| !covered(&spans, found.start)).map(|found| {
                Unmarked {
                    category: pattern.field("category", "unknown"),
                    context: redactor.part(super::secrets::context(text, &span, &found)),
                    matched_text: redactor.part(found),
                    line,
                    has_marker: false,
                }
            }));
        }
    }
    unmarked_sentiment.order_by_key(|found| found.line);
    let total_flags = marked_flags.len() + unmarked_sentiment.len();
    let key = "tars-has-flagged-content";
    let person = (total_flags > 0).then(|| Person {
        file: note.path().to_owned(),
        person: note.name().to_owned(),
        has_flag_property: properties::in_yaml_1_1(note, key)
            .as_ref()
            .or(properties::value(note, key))
            .is_some_and(|value| *value == true),
        stale_flags: marked_flags.iter().filter(|flag| flag.stale).count(),
        marked_flags,
        unmarked_sentiment,
        total_flags,
    });
    (person, problems)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_flag_is_a_comment_and_ends_with_its_paragraph() {
        let vault = crate::testing::vault(
            "
            --> a.md
            - <!--tars-flag:negative 2031-01-01-->late<!-- end-tars-flag --> again

            <!-- tars-flag:negative 2031-01-02 -->
            two
            lines
            ## Next
            Write `<!-- tars-flag:negative 2031-01-03 -->` before a remark.",
        );
        let note = vault.note("a").unwrap();
        let found: Vec<_> =
            super::markers(note).into_iter().map(|(day, span)| (day, &note.text()[span])).collect();
        assert_eq!(found, [("2031-01-01", "late"), ("2031-01-02", "two\nlines")]);
    }
}
