//! `scan-secrets` of version 3, whose patterns run over whole texts.

use serde::Serialize;

use super::GUARDRAILS;
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::lines::{Locator, line_end, line_start};
use crate::base::text::{Span, path, slice, trim_span};
use crate::systems::tars::ops::guardrails::Guardrail;
use crate::systems::tars::ops::script::{Report, TarsInput, TarsOutput};
use crate::systems::tars::ops::workspace::{lenient_text, notes_in, raw_bytes, settings, timestamp};
use crate::vault::Note;
use crate::{ErrorKind, Result, Vault};

const FOLDERS: &[&str] = &["memory", "journal", "contexts", "inbox", "archive", "tasks"];
/// The most bytes of a line to show on each side of a match. A huge line may hold thousands of them.
const MARGIN: usize = 2000;

#[derive(Debug, Serialize)]
pub(crate) struct Scan {
    timestamp: String,
    scan_mode: &'static str,
    summary: Summary,
    blocked: Vec<Finding>,
    warned: Vec<Finding>,
    safe: bool,
    /// Why a note was not scanned, and so cannot be called safe.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unscanned: Vec<String>,
}

#[derive(Debug, Serialize)]
struct Summary {
    total_findings: usize,
    blocked: usize,
    warned: usize,
}

#[derive(Debug, Serialize)]
struct Finding {
    level: &'static str,
    pattern_name: String,
    description: String,
    source: String,
    line: usize,
    context: String,
}

/// Each pattern with its level.
struct Scanner(Vec<(&'static str, Guardrail)>);

pub(crate) fn run(vault: &Vault, input: &TarsInput) -> Result<TarsOutput> {
    let scanner = Scanner::new(vault)?;
    let mut unscanned = Vec::new();
    let (scan_mode, findings) = match input {
        TarsInput::Text(text) => ("content", scanner.scan(text, "inline")?),
        TarsInput::File { name, bytes } => ("file", scanner.scan(&lenient_text(bytes.clone()), name)?),
        TarsInput::Workspace => {
            let unlisted = vault
                .unlisted()
                .iter()
                .filter(|(file, _)| FOLDERS.iter().any(|folder| path::is_within(file, folder)));
            unscanned.extend(unlisted.map(|(file, cause)| format!("cannot read `{file}`: {cause}")));
            let notes = notes_in(vault, FOLDERS);
            let scans = parallel::map(&notes, |note| scanner.scan_note(*note)).into_iter();
            let scans = scans.filter_map(|scan| scan.map_err(|error| unscanned.push(error.to_string())).ok());
            ("vault", scans.flatten().collect())
        }
    };
    let (blocked, warned): (Vec<_>, Vec<_>) =
        findings.into_iter().partition(|finding| finding.level == "block");
    let summary = Summary {
        total_findings: blocked.len() + warned.len(),
        blocked: blocked.len(),
        warned: warned.len(),
    };
    let safe = blocked.is_empty() && unscanned.is_empty();
    let scan = Scan { timestamp: timestamp(vault), scan_mode, summary, blocked, warned, safe, unscanned };
    Ok(Report::V3Secrets(scan).output().failing_if(!safe))
}

impl Scanner {
    fn new(vault: &Vault) -> Result<Self> {
        let absent = || {
            ErrorKind::NotFound.because(format!("the workspace has no `{GUARDRAILS}` to take patterns from"))
        };
        let file = settings(vault, GUARDRAILS)?.ok_or_else(absent)?;
        let list = |level| {
            Guardrail::list(GUARDRAILS, &file, &format!("{level}_patterns"))
                .into_iter()
                .map(move |guardrail| Ok((level, guardrail?)))
        };
        ["block", "warn"].into_iter().flat_map(list).collect::<Result<_>>().map(Self)
    }

    fn scan_note(&self, note: Note<'_>) -> Result<Vec<Finding>> {
        match note.try_document() {
            Ok(document) => self.scan(&document.text, note.path()),
            Err(_) => self.scan(&lenient_text(raw_bytes(note.vault(), note.path())?), note.path()),
        }
    }

    fn scan(&self, text: &str, source: &str) -> Result<Vec<Finding>> {
        let mut matches = Vec::new();
        for (level, guardrail) in &self.0 {
            matches.extend(guardrail.find(text, source)?.into_iter().map(|span| (span, *level, guardrail)));
        }
        if matches.is_empty() {
            return Ok(Vec::new());
        }
        matches.order_by_key(|(span, ..)| span.start);
        // Matches that overlap are hidden as one.
        let mut hidden: Vec<_> =
            matches.iter().map(|(span, _, guardrail)| (span.clone(), *guardrail)).collect();
        hidden.dedup_by(|(next, _), (kept, _)| {
            let overlaps = next.start < kept.end;
            kept.end = if overlaps { kept.end.max(next.end) } else { kept.end };
            overlaps
        });
        let (locator, mut line) = (Locator::new(text), 0..0);
        let finding = |(found, level, guardrail): (Span, _, &Guardrail)| {
            if !line.contains(&found.start) {
                line = line_start(text, found.start)..line_end(text, found.start);
            }
            let window = context(text, &line, &found);
            let (mut shown, mut at) = (String::new(), window.start);
            let from = hidden.partition_point(|(span, _)| span.end <= window.start);
            for (span, other) in hidden.iter().skip(from).take_while(|(span, _)| span.start < window.end) {
                let name =
                    if span.contains(&found.start) { guardrail } else { other }.field("name", "unknown");
                shown += &format!("{}[REDACTED:{name}]", slice(text, &(at..span.start)));
                at = span.end;
            }
            Finding {
                level,
                pattern_name: guardrail.field("name", "unknown"),
                description: guardrail.field("description", ""),
                source: source.to_owned(),
                line: locator.line(found.start),
                context: shown + slice(text, &(at..window.end)),
            }
        };
        Ok(matches.into_iter().map(finding).collect())
    }
}

/// What to show of the `line` that a match starts on.
pub(super) fn context(text: &str, line: &Span, found: &Span) -> Span {
    let boundary = |at: usize| (0..=at).rfind(|at| text.is_char_boundary(*at)).unwrap_or(0);
    trim_span(
        text,
        boundary(line.start.max(found.start.saturating_sub(MARGIN)))
            ..boundary(line.end.min(found.end + MARGIN)),
    )
}
