//! The vocabulary in an Ars Contexta `derivation-manifest.md`, wherever in the file it sits.

use serde_json::Value;

use crate::base::text::lines::lines_from;
use crate::base::text::{path, slice};
use crate::base::yaml;
use crate::base::yaml::Budget;
use crate::config::Probe;
use crate::note::Document;

pub(crate) const FILE_NAME: &str = "derivation-manifest.md";

/// Standard terms, in lower case with `_` between words, and the vault's own words for each.
#[derive(Debug, Default)]
pub(crate) struct Terms(Vec<(String, Vec<String>)>);

impl Terms {
    pub(crate) fn read(text: &str) -> Self {
        let lines: Vec<_> = lines_from(text, 0).map(|line| slice(text, &line)).collect();
        let mut starts = (0..lines.len()).filter_map(|start| lines.get(start..));
        let terms = starts.find_map(from_yaml).unwrap_or_else(|| from_table(&Document::markdown(text)));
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

/// The YAML of `vocabulary`, if `lines` start with it. It may be in frontmatter, in a fence or in neither.
fn from_yaml(lines: &[&str]) -> Option<Vec<(String, Vec<String>)>> {
    let (_, below) =
        lines.split_first().filter(|(first, _)| first.to_lowercase().starts_with("vocabulary:"))?;
    // Only this key is parsed, so that a slip elsewhere in the manifest does not cost the vocabulary.
    let is_inside = |line: &&&str| line.is_empty() || line.starts_with([' ', '\t', '#']);
    let length = 1 + below.iter().take_while(is_inside).count();
    let parsed = yaml::parse_settings(&lines.get(..length)?.join("\n"), Budget::default()).ok()?;
    let flattened = |(term, words): (&String, &Value)| match words.as_object() {
        Some(group) => group.iter().map(|(term, words)| (term.clone(), yaml::texts(words))).collect(),
        None => vec![(term.clone(), yaml::texts(words))],
    };
    Some(yaml::at(&parsed, "vocabulary")?.as_object()?.iter().flat_map(flattened).collect())
}

fn from_table(document: &Document) -> Vec<(String, Vec<String>)> {
    let mut tables = document.sections_with("vocabulary").map(|section| document.rows_in(&section.content));
    let mut terms = Vec::new();
    for row in tables.find(|rows| !rows.is_empty()).unwrap_or_default() {
        let cells = document.cell_texts(row);
        let mut cells = cells.iter().map(|cell| cell.trim_matches(['`', '*', '"']));
        if let (Some(term), Some(word)) = (cells.next(), cells.next().filter(|word| !word.is_empty())) {
            terms.push((term.trim_end_matches('/').to_owned(), vec![word.to_owned()]));
        }
    }
    terms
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

/// How many folders above the probed one the root is, if the manifest here gives its paths from there.
/// `exists_above` looks at a path from that many folders up.
pub(crate) fn levels_below_root(
    probe: &dyn Probe,
    exists_above: &dyn Fn(usize, &str) -> bool,
) -> Option<usize> {
    let terms = Terms::read(&probe.read(&path::join("ops", FILE_NAME))?.ok()?);
    let place = |spellings: &[&str]| path::resolve("", terms.get(spellings).first()?);
    let notes = place(&["notes_folder", "notes"])?;
    let tails = notes.match_indices('/').map(|(at, _)| &notes[at + 1..]);
    let is_here = std::iter::once(&*notes).chain(tails).any(|tail| probe.exists(tail));
    (1..=2).find(|levels| !is_here && exists_above(*levels, &notes))
}
