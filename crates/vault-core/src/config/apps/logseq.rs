//! `logseq/config.edn`: folders, the names of files and journals, and what is hidden.

use serde_json::{Value, json};

use crate::config::import::Import;

pub(super) fn settings(import: &mut Import<'_>) -> Value {
    let whole = import.text("logseq/config.edn").unwrap_or_default();
    let lines = whole.split(['\n', '\r']).map(without_comment);
    let edn = lines.collect::<Vec<_>>().join("\n");
    let after = |key: &str| {
        let mut rests = edn.split(key).skip(1);
        rests.find(|rest| rest.starts_with(char::is_whitespace)).map(str::trim_start)
    };
    let text = |key: &str| after(key)?.strip_prefix('"')?.split('"').next().filter(|text| !text.is_empty());
    let hidden =
        after(":hidden").and_then(|rest| rest.strip_prefix('[')?.split(']').next()).unwrap_or_default();
    let prefixes = hidden.split('"').skip(1).step_by(2).map(|prefix| prefix.trim_start_matches('/'));
    let hidden: Vec<_> = prefixes
        .filter(|prefix| !prefix.is_empty())
        .map(|prefix| format!("^{}", regex::escape(prefix)))
        .collect();
    let journals = text(":journals-directory").unwrap_or("journals");
    let title =
        text(":journal/page-title-format").or_else(|| text(":date-formatter")).unwrap_or("MMM do, yyyy");
    json!({
        "exclude_matching": hidden,
        "folders": {"journal": [journals]},
        "links": {"legacy_names": !after(":file/name-format").is_some_and(|rest| rest.starts_with(":triple-lowbar"))},
        "new_notes": {"folder": text(":pages-directory").unwrap_or("pages")},
        "daily": {
            "folder": journals,
            "format": as_moment(text(":journal/file-name-format").unwrap_or("yyyy_MM_dd")),
            "title": as_moment(title),
        },
    })
}

fn without_comment(line: &str) -> &str {
    let mut marks = line.match_indices(';').map(|(at, _)| &line[..at]);
    marks.find(|before| before.matches('"').count() % 2 == 0).unwrap_or(line)
}

/// A format of Java's, which Logseq uses, in the tokens of Moment.js.
fn as_moment(format: &str) -> String {
    format
        .replace('y', "Y")
        .replace('d', "D")
        .replace("EEEE", "dddd")
        .replace("EEE", "E")
        .replace("EE", "E")
        .replace('E', "ddd")
}
