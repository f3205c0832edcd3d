//! Reads the grades in saved health reports: our own, and those that an agent wrote freehand.

use std::collections::BTreeMap;

use jiff::civil::Date;

use crate::Vault;
use crate::base::order::{Gather, Order};
use crate::base::text::date::{date_at_first_digit, date_in_path, parse_date};
use crate::base::yaml;
use crate::note::Document;
use crate::note::line::{Line, LineKind};
use crate::note::table::Row;
use crate::ops::health::category::CategoryStatus;
use crate::vault::Note;

/// A word in a label, and the category that it stands for. The first that fits decides.
#[rustfmt::skip]
const LABELS: [(&str, &str); 13] = [
    ("schema", "schema"), ("missing", "schema"), ("orphan", "orphans"), ("stale", "staleness"),
    ("boundar", "boundaries"), ("three-space", "boundaries"), ("throughput", "throughput"), ("inbox", "throughput"),
    ("description", "descriptions"), ("moc", "maps"), ("map", "maps"), ("dangling", "links"), ("link", "links"),
];
/// From best to worst.
const GRADES: [(&str, CategoryStatus); 3] =
    [("PASS", CategoryStatus::Pass), ("WARN", CategoryStatus::Warn), ("FAIL", CategoryStatus::Fail)];

#[derive(Debug)]
pub(crate) struct SavedReport<'v> {
    pub(crate) note: Note<'v>,
    pub(crate) date: Date,
}

/// How bad a grade is; `None` for a category that was skipped.
pub(crate) fn badness(status: CategoryStatus) -> Option<usize> {
    GRADES.iter().position(|(_, grade)| *grade == status)
}

/// The dated notes in the reports folder, oldest first.
pub(crate) fn reports(vault: &Vault) -> Vec<SavedReport<'_>> {
    let folder = &vault.config().folders.reports;
    let files =
        vault.paths_below(folder).filter(|_| !folder.is_empty()).filter_map(|path| vault.file_at(path));
    let dated = files.filter(|file| file.is_note() && !file.is_entry_point()).filter_map(|note| {
        let name = note.name();
        let stated = note.text_field(&["date"]).and_then(|day| parse_date(&day).ok());
        Some(SavedReport {
            note,
            date: stated.or_else(|| date_in_path(name)).or_else(|| date_at_first_digit(name))?,
        })
    });
    let mut reports: Vec<_> = dated.collect();
    reports.order_by_key(|report| {
        let number = report.note.name().rsplit_once("report-").and_then(|(_, rest)| rest.parse::<u32>().ok());
        (report.date, number)
    });
    reports
}

impl SavedReport<'_> {
    /// Each category's grade and, in a report of ours, how many findings it had.
    pub(crate) fn grades(&self) -> BTreeMap<String, (CategoryStatus, Option<u64>)> {
        if self.note.field(&["vaultmd-report"]).is_none() {
            return written_grades(self.note.document())
                .into_iter()
                .map(|(id, grade)| (id.into(), (grade, None)))
                .collect();
        }
        let categories = self.note.field(&["categories"]).and_then(|(_, value)| value.as_object());
        let graded = categories.into_iter().flatten().filter_map(|(id, facts)| {
            let status = serde_json::from_value(yaml::at(facts, "status")?.clone()).ok()?;
            Some((id.clone(), (status, yaml::at(facts, "findings").and_then(|count| count.as_u64()))))
        });
        graded.gather()
    }
}

/// A category's headline decides. Without one, the worst of its rows in any table does.
fn written_grades(document: &Document) -> BTreeMap<&'static str, CategoryStatus> {
    let (mut headlines, mut rows) = (BTreeMap::new(), BTreeMap::new());
    // By lines, since an agent often puts its whole report in a code block.
    for line in document.lines_in(&document.body_span()) {
        if let Some((id, grade)) = headline(document, &line) {
            headlines.entry(id).or_insert(grade);
        } else if let Some((id, grade)) = row(document, &line) {
            let worst = rows.entry(id).or_insert(grade);
            *worst = std::cmp::max_by_key(*worst, grade, |grade| badness(*grade));
        }
    }
    rows.extend(headlines);
    rows
}

/// `[3] Link Health ..... FAIL`, or `## Links: FAIL`.
fn headline(document: &Document, line: &Line) -> Option<(&'static str, CategoryStatus)> {
    let text = document.slice(&line.text);
    let is_headline =
        matches!(line.kind, LineKind::Heading(_)) || (line.kind == LineKind::Text && text.starts_with('['));
    let (label, rest) = text.split_once("..").or_else(|| text.split_once(':')).filter(|_| is_headline)?;
    Some((category(label)?, grade(rest)?))
}

fn row(document: &Document, line: &Line) -> Option<(&'static str, CategoryStatus)> {
    let mut cells = Row::on(&document.text, line)?.cells.into_iter().map(|cell| document.slice(&cell));
    Some((cells.find(|cell| cell.contains(char::is_alphabetic)).and_then(category)?, cells.find_map(grade)?))
}

fn category(label: &str) -> Option<&'static str> {
    let label = label.to_lowercase();
    LABELS.iter().find(|(word, _)| label.contains(word)).map(|(_, id)| *id)
}

fn grade(text: &str) -> Option<CategoryStatus> {
    let text = text.trim_start_matches(|c: char| !c.is_alphanumeric());
    GRADES.iter().find(|(word, _)| text.starts_with(word)).map(|(_, grade)| *grade)
}
