//! What `derivation.md` says that the vault was meant to be.

use super::super::ops_folder;
use super::DimensionDrift;
use crate::Vault;
use crate::base::text::fold::loose_key;
use crate::base::yaml;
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
    let plain = |cell: &'v str| cell.trim_matches(|c: char| c.is_whitespace() || "-*`\"'".contains(c));
    section(note, "dimension").chain(note.text().lines()).find_map(|line| {
        let mut cells = line.trim().trim_start_matches('|').split(['|', ':']);
        plain(cells.next()?).eq_ignore_ascii_case(name).then_some(())?;
        let position = cells.next()?.split(['(', '—', '#', ',']).next()?.split(" -").next()?;
        Some(plain(position)).filter(|position| !position.is_empty())
    })
}

/// The lines under the first heading that has `word`.
fn section<'v>(note: Note<'v>, word: &'static str) -> impl Iterator<Item = &'v str> {
    let from = note
        .body()
        .lines()
        .skip_while(move |line| !(line.starts_with('#') && line.to_lowercase().contains(word)));
    from.skip(1).take_while(|line| !line.starts_with('#'))
}

pub(super) fn risks(vault: &Vault) -> Vec<String> {
    let Some(note) = vault.file_at(&ops_folder::path_of(vault, "derivation.md")) else { return Vec::new() };
    let high = section(note, "failure mode").filter(|line| line.contains("HIGH"));
    high.map(|line| {
        note.redacted()
            .redact(line.trim_start_matches(|c: char| !c.is_alphabetic()).trim_end_matches([' ', '|']))
    })
    .collect()
}
