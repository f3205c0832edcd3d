//! The vocabulary in an Ars Contexta `derivation-manifest.md`, wherever in the file it sits.

use serde_json::Value;

use crate::base::text::lines::lines_from;
use crate::base::text::{path, slice};
use crate::base::yaml;
use crate::base::yaml::Budget;
use crate::config::Probe;

pub(crate) const FILE_NAME: &str = "derivation-manifest.md";

/// Standard terms, in lower case with `_` between words, and the vault's own words for each.
#[derive(Debug, Default)]
pub(crate) struct Terms(Vec<(String, Vec<String>)>);

impl Terms {
    pub(crate) fn read(text: &str) -> Self {
        let lines: Vec<_> = lines_from(text, 0).map(|line| slice(text, &line)).collect();
        let is_divider = |line: &&str| line.trim_end() == "---" || line.trim_start().starts_with("```");
        let terms = lines.split(is_divider).find_map(from_yaml).unwrap_or_else(|| from_table(&lines));
        let spellings = |(term, words): (String, Vec<String>)| {
            let spelled = |term: &str| term.trim().to_lowercase().replace([' ', '-'], "_");
            term.split('/').map(|term| (spelled(term), words.clone())).collect::<Vec<_>>()
        };
        Self(terms.into_iter().filter(|(_, words)| !words.is_empty()).flat_map(spellings).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The words for the first of `spellings` that the manifest has.
    pub(crate) fn get(&self, spellings: &[&str]) -> Vec<String> {
        let words = spellings.iter().find_map(|spelling| self.0.iter().find(|(term, _)| term == spelling));
        words.map(|(_, words)| words.clone()).unwrap_or_default()
    }
}

fn from_yaml(lines: &[&str]) -> Option<Vec<(String, Vec<String>)>> {
    let start = lines.iter().position(|line| line.to_lowercase().starts_with("vocabulary:"))?;
    // Only this block is parsed, so that a slip elsewhere in the manifest does not cost the vocabulary.
    let is_inside = |line: &&&str| line.is_empty() || line.starts_with([' ', '\t', '#']);
    let length = 1 + lines[start + 1..].iter().take_while(is_inside).count();
    let parsed =
        yaml::parse_loosely(&lines[start..start + length].join("\n"), Budget::default()).ok()?.pop()?;
    let flattened = |(term, words): (&String, &Value)| match words.as_object() {
        Some(group) => group.iter().map(|(term, words)| (term.clone(), yaml::texts(words))).collect(),
        None => vec![(term.clone(), yaml::texts(words))],
    };
    Some(yaml::at(&parsed, "vocabulary")?.as_object()?.iter().flat_map(flattened).collect())
}

fn from_table(lines: &[&str]) -> Vec<(String, Vec<String>)> {
    let is_start = |line: &&&str| line.starts_with('#') && line.to_lowercase().contains("vocabulary");
    let section = lines.iter().skip_while(|line| !is_start(line)).skip(1);
    let row = |line: &&str| {
        let mut cells =
            line.trim().strip_prefix('|')?.split('|').map(|cell| cell.trim().trim_matches(['`', '*', '"']));
        let (term, word) = (cells.next()?, cells.next()?);
        Some((
            term.trim_end_matches('/').to_owned(),
            Vec::from_iter((!word.is_empty()).then(|| word.to_owned())),
        ))
    };
    section.take_while(|line| !line.starts_with("# ") && !line.starts_with("## ")).filter_map(row).collect()
}

/// The manifest nearest to the root.
pub(crate) fn locate(probe: &dyn Probe) -> Option<String> {
    let near = probe.find(FILE_NAME).into_iter().filter(|path| (1..=3).contains(&path.matches('/').count()));
    near.min_by_key(|path| (path.matches('/').count(), !path.starts_with("ops/")))
}

/// Whether a subfolder holds a manifest that speaks of this root, rather than of a vault of its own.
pub(crate) fn has_nested_manifest(probe: &dyn Probe) -> bool {
    let speaks_of_root = |manifest: String| {
        let terms = Terms::read(&probe.read(&manifest)?.ok()?);
        let notes = path::resolve("", terms.get(&["notes_folder", "notes"]).first()?)?;
        let home = path::parent(path::parent(&manifest));
        Some(probe.exists(&notes) && !probe.exists(&path::join(home, &notes)))
    };
    locate(probe).and_then(speaks_of_root).unwrap_or(false)
}
