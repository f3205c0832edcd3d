//! What `derivation.md` says that the vault was meant to be.

use super::super::ops_folder;
use super::DimensionDrift;
use crate::Vault;
use crate::base::text::Span;
use crate::base::text::fold::loose_key;
use crate::base::yaml;
use crate::note::Document;
use crate::note::line::{Line, LineKind};
use crate::note::table::Row;
use crate::vault::Note;

const DIMENSIONS: [&str; 8] = [
    "granularity",
    "organization",
    "linking",
    "processing",
    "navigation",
    "maintenance",
    "schema",
    "automation",
];

pub(super) fn dimensions(vault: &Vault, notices: &mut Vec<String>) -> Vec<DimensionDrift> {
    let record = |name| vault.file_at(&ops_folder::path_of(vault, name));
    let (records, config) =
        ([record("derivation.md"), record("derivation-manifest.md")], ops_folder::data(vault, "config.yaml"));
    let compared = DIMENSIONS.map(|name| {
        let derived =
            records.iter().flatten().find_map(|note| Some(note.redacted().redact(position(*note, name)?)));
        let keys = [format!("dimensions.{name}"), format!("dimensions.{name}.position"), name.to_owned()];
        let configured = keys.iter().find_map(|key| yaml::text_of(yaml::at(&config, key)?));
        let configured = configured.map(|text| vault.config().secrets.redact(&text));
        let drifted = derived
            .as_ref()
            .zip(configured.as_ref())
            .is_some_and(|(one, other)| loose_key(one) != loose_key(other));
        DimensionDrift { name: name.into(), derived, configured, drifted }
    });
    let unknown = [
        ("derivation.md", compared.iter().all(|dimension| dimension.derived.is_none())),
        ("config.yaml", compared.iter().all(|dimension| dimension.configured.is_none())),
    ];
    for (name, _) in unknown.into_iter().filter(|(_, is_unknown)| *is_unknown) {
        notices.push(format!(
            "no dimensions could be read from `{}`, so drift is unknown",
            ops_folder::path_of(vault, name)
        ));
    }
    compared
        .into_iter()
        .filter(|dimension| dimension.derived.is_some() || dimension.configured.is_some())
        .collect()
}

/// From a table's row or a line `name: position`, without any remark after it. A section on dimensions wins.
fn position<'v>(note: Note<'v>, name: &str) -> Option<&'v str> {
    let document = note.document();
    let plain = |cell: &'v str| cell.trim_matches(|c: char| c.is_whitespace() || "-*`\"'".contains(c));
    let own = document.sections_with("dimension").next().map(|section| section.content.clone());
    let lines =
        own.into_iter().chain(std::iter::once(0..note.text().len())).flat_map(|span| lines(document, &span));
    lines.filter(|line| !matches!(line.kind, LineKind::Heading(_))).find_map(|line| {
        let mut parts = cells(document, &line).into_iter().flat_map(|cell| document.slice(&cell).split(':'));
        if !plain(parts.next()?).eq_ignore_ascii_case(name) {
            return None;
        }
        let position = parts.next()?.split(['(', '—', '#', ',']).next()?.split(" -").next()?;
        Some(plain(position)).filter(|position| !position.is_empty())
    })
}

/// Those in code count, since a record is often YAML in a fence.
fn lines<'d>(document: &'d Document, span: &Span) -> impl Iterator<Item = Line> + use<'d> {
    document.lines_in(span).filter(|line| !document.is_commented(line.text.start))
}

/// A line that is no row is one cell.
fn cells(document: &Document, line: &Line) -> Vec<Span> {
    let row = document.rows_in(&line.span).first().cloned().or_else(|| Row::on(&document.text, line));
    row.map_or_else(|| vec![line.text.clone()], |row| row.cells)
}

pub(super) fn risks(vault: &Vault) -> Vec<String> {
    let Some(note) = vault.file_at(&ops_folder::path_of(vault, "derivation.md")) else { return Vec::new() };
    let (document, redacted, mut risks) = (note.document(), note.redacted(), Vec::new());
    let Some(section) = document.sections_with("failure mode").next() else { return risks };
    for line in lines(document, &section.content).filter(|line| document.slice(&line.text).contains("HIGH")) {
        let cells = cells(document, &line);
        if let (Some(first), Some(last)) = (cells.first(), cells.iter().rfind(|cell| !cell.is_empty())) {
            let text = document.slice(&(first.start..last.end));
            risks.push(redacted.redact(text.trim_start_matches(|c: char| !c.is_alphabetic()).trim_end()));
        }
    }
    risks
}

#[cfg(test)]
mod tests {
    #[test]
    fn risks_run_to_the_end_of_their_section() {
        let vault = crate::testing::vault(
            "
            --> .arscontexta
            --> ops/derivation.md
            ## Failure modes
            ### Detail
            - Orphan drift: HIGH
            ```sh
            # count them
            ```
            | 2 | Sprawl | HIGH |
            <!-- Example: HIGH -->
            ## Confidence
            HIGH",
        );
        assert_eq!(super::risks(&vault), ["Orphan drift: HIGH", "Sprawl | HIGH"]);
    }
}
