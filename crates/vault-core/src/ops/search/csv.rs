//! A query's answer as rows of text, and as CSV.

use serde_json::Value;

use super::field::number;
use super::query::QueryReport;
use crate::base::yaml;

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
        let line =
            |row: &Vec<String>| row.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(",") + "\n";
        self.to_rows().iter().map(line).collect()
    }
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
