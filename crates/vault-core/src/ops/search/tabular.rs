//! The answer of a query or a base as rows of text, as CSV and as Markdown.

use serde_json::Value;

use super::base::BaseReport;
use super::field::number;
use super::query::QueryReport;
use crate::base::yaml;
use crate::note::wikilink;

impl QueryReport {
    /// The answer as a table of text. The first row holds the headings.
    pub fn to_rows(&self) -> Vec<Vec<String>> {
        let fields = self.fields.iter().cloned();
        if let Some(counts) = &self.counts {
            let rows = counts
                .iter()
                .map(|entry| vec![entry.value.clone().unwrap_or_default(), entry.count.to_string()]);
            return std::iter::once(fields.chain(["count".into()]).collect()).chain(rows).collect();
        }
        let rows = self
            .results
            .iter()
            .map(|row| std::iter::once(row.path.clone()).chain(row.values.values().map(cell)).collect());
        std::iter::once(std::iter::once("path".into()).chain(fields).collect()).chain(rows).collect()
    }

    /// The answer as CSV, a line a row. A cell that a spreadsheet would run as a formula gets a leading `'`.
    pub fn to_csv(&self) -> String {
        csv(&self.to_rows())
    }
}

impl BaseReport {
    /// The answer as a table of text. The first row holds the headings; if there are groups, the first column holds
    /// each row's.
    pub fn to_rows(&self) -> Vec<Vec<String>> {
        let mut groups =
            self.groups.iter().flat_map(|group| std::iter::repeat_n(cell(&group.value), group.count));
        let heading = (!self.groups.is_empty()).then(|| "group".to_owned());
        let mut rows = vec![heading.into_iter().chain(self.headings.iter().cloned()).collect()];
        for row in &self.rows {
            let cells =
                self.columns.iter().map(|column| row.values.get(column).map(cell).unwrap_or_default());
            rows.push(groups.next().into_iter().chain(cells).collect());
        }
        rows
    }

    /// Each summary as text: its group's value if it has one, its column's heading, and what it comes to.
    pub fn summary_rows(&self) -> Vec<[String; 3]> {
        let of_groups = self.groups.iter().map(|group| (cell(&group.value), &group.summaries));
        let mut rows = Vec::new();
        for (group, summaries) in of_groups.chain([("all".into(), &self.summaries)]) {
            for (column, value) in summaries {
                let heading =
                    self.columns.iter().zip(&self.headings).find(|(own, _)| {
                        own.trim_start_matches("note.") == column.trim_start_matches("note.")
                    });
                rows.push([
                    group.clone(),
                    heading.map_or(column, |(_, heading)| heading).clone(),
                    cell(value),
                ]);
            }
        }
        rows
    }

    /// The rows as CSV. A cell that a spreadsheet would run as a formula gets a leading `'`.
    pub fn to_csv(&self) -> String {
        csv(&self.to_rows())
    }

    /// The rows as a Markdown table, in which only wikilinks are markup.
    pub fn to_markdown(&self) -> String {
        let mut rows = self.to_rows();
        rows.iter_mut().flatten().for_each(|cell| *cell = in_markdown(cell));
        rows.insert(1, vec!["---".into(); rows.first().map_or(0, Vec::len)]);
        rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect()
    }
}

fn csv(rows: &[Vec<String>]) -> String {
    rows.iter().map(|row| row.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(",") + "\n").collect()
}

fn in_markdown(cell: &str) -> String {
    let (links, mut text) = (wikilink::find(cell, 0..cell.len(), &[]), String::new());
    for (at, c) in cell.char_indices() {
        let is_markup = "|<!".contains(c) || (r"\`*_[]~$&%=".contains(c) && !wikilink::covered(&links, at));
        text.extend(is_markup.then_some('\\').into_iter().chain([if c.is_control() { ' ' } else { c }]));
    }
    text
}

fn cell(value: &Value) -> String {
    let item = |item: &Value| yaml::text_of(item).map_or_else(|| yaml::flow(item), Into::into);
    yaml::items(value).map(item).collect::<Vec<_>>().join(", ")
}

fn escaped(cell: &str) -> String {
    let mut text = String::new();
    // Where the locale splits at semicolons, the quotes around a cell do not hold it together.
    let mut at_start = number(cell).is_none();
    for c in cell.chars().map(|c| if c.is_control() { ' ' } else { c }) {
        if at_start && "=+-@＝＋－＠".contains(c) {
            text.push('\'');
        }
        at_start = c == ';' || (at_start && (c.is_whitespace() || c == '"'));
        text.push(c);
    }
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
