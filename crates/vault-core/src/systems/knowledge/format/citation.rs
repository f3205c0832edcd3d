//! What a note gives as evidence: `[source: …]` in its text, and its `sources` property.
//!
//! A source may also be a commit, a test, a setting or a few words, so only what is clearly a path is looked for.

use super::scope::Scope;
use super::{ARCHIVE, FOLDER, INSTRUCTIONS, KnowledgeKind, inbox, makes_claims, project, section};
use crate::Vault;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::{Span, path, slice, trim_span};
use crate::base::yaml;
use crate::config::Role;
use crate::vault::Note;

fixed_regex! {
    /// One level of brackets may stand within, as in `app/[id]/page.tsx`.
    static MARK = r"\[(?i-u:sources?):((?:[^\[\]]|\[[^\[\]]*\])*)\]";
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Citation {
    /// A path without its lines, or else the words as written.
    pub(crate) source: String,
    /// Where `source` stands.
    pub(crate) span: Span,
    pub(crate) is_path: bool,
    /// The highest line named.
    pub(crate) line: Option<usize>,
}

/// Each whole `[source: …]` within `part` of a note, and what it holds. One in code is only an example.
pub(crate) fn marks<'v>(note: Note<'v>, part: &Span) -> impl Iterator<Item = (Span, Span)> + use<'v> {
    let (document, start) = (note.document(), part.start);
    let text = document.slice(part);
    let found = MARK.captures_iter(text);
    let placed = move |group: regex::Match<'_>| start + group.start()..start + group.end();
    found
        .filter_map(move |groups| Some((placed(groups.get(0)?), placed(groups.get(1)?))))
        .filter(move |(whole, _)| !document.body().is_opaque(whole.start))
}

/// The citations within `part` of a note's text.
pub(crate) fn within(note: Note<'_>, part: &Span) -> Vec<Citation> {
    marks(note, part).flat_map(|(_, inside)| parse(note.vault(), note.text(), inside)).collect()
}

/// All the citations of a note.
pub(crate) fn of(note: Note<'_>) -> Vec<Citation> {
    let mut citations = Vec::new();
    if let Some((key, value)) = note.field(&["sources"]) {
        let span_of = note.item_spans(key);
        for text in yaml::items(value).filter_map(|item| yaml::text_of(item.get("path").unwrap_or(item))) {
            let whole = span_of(&text);
            let start = slice(note.text(), &whole).find(&*text).map(|at| whole.start + at);
            citations.extend(parse(note.vault(), &text, 0..text.len()).into_iter().map(|found| Citation {
                span: start.map_or(whole.clone(), |at| at + found.span.start..at + found.span.end),
                ..found
            }));
        }
    }
    citations.extend(within(note, &(note.document().body_start()..note.text().len())));
    citations
}

/// The citations that should still hold, as against those of history.
pub(crate) fn current(note: Note<'_>) -> Vec<Citation> {
    if note.role() == Role::Inbox {
        let waiting = inbox::entries(note).into_iter().filter(|entry| entry.state == inbox::State::Waiting);
        return waiting.flat_map(|entry| within(note, &entry.span)).collect();
    }
    if !makes_claims(note) && note.path() != INSTRUCTIONS {
        return Vec::new();
    }
    let history = section::find(note.document(), "correction history").unwrap_or_default();
    of(note).into_iter().filter(|cited| !history.contains(&cited.span.start)).collect()
}

/// The parts of `span` between `separators`, without blanks at their ends.
fn split(text: &str, span: &Span, separators: &[char]) -> Vec<Span> {
    let mut start = span.start;
    let parts = slice(text, span).split(separators).map(|part| {
        let found = start..start + part.len();
        start = found.end + 1;
        trim_span(text, found)
    });
    parts.filter(|part| !part.is_empty()).collect()
}

fn parse(vault: &Vault, text: &str, list: Span) -> Vec<Citation> {
    let mut citations = Vec::new();
    for item in split(text, &list, &[',', ';', '|']) {
        let words = split(text, &item, &[' ', '\t', '\n', '\r']);
        let whole = place(text, item.clone());
        let is_lone = words.len() == 1;
        let paths: Vec<_> = match is_inside(&whole.source) && vault.exists(&whole.source) {
            true => vec![whole],
            // A name with blanks that is found further down must not be taken apart.
            false if !is_lone && !vault.namesakes(&whole.source).is_empty() => vec![whole],
            false => {
                let places = words.into_iter().map(|word| place(text, word));
                places.filter(|found| looks_like_path(vault, found, is_lone)).collect()
            }
        };
        let written = slice(text, &item);
        // What follows the comma in `a.rs:3,9` is no source of its own.
        let is_line = written.len() < 7 && written.chars().all(|c| c.is_ascii_digit() || c == '-');
        if paths.is_empty() && !is_line {
            citations.push(Citation { source: written.to_owned(), span: item, is_path: false, line: None });
        }
        citations.extend(paths);
    }
    citations
}

/// Reads `a.rs`, `a.rs:3`, `a.rs:3-9`, `a.rs:3:14`, `a.rs#L3` or `a.rs::name`, in any quotes.
pub(super) fn place(text: &str, span: Span) -> Citation {
    let written = slice(text, &span);
    let opened = written.trim_start_matches(['`', '"', '\'', '(']);
    let (file, rest) = opened.split_once([':', '#']).unwrap_or((opened, ""));
    let file = file.trim_end_matches(['`', '"', '\'', ')', '.']);
    let lines = rest.split(|c: char| !c.is_ascii_digit() && !"L-–".contains(c)).next().unwrap_or_default();
    let line = lines.split(['-', '–']).filter_map(|line| line.trim_start_matches('L').parse().ok()).max();
    let start = span.end - opened.len();
    Citation { source: file.replace('\\', "/"), span: start..start + file.len(), is_path: true, line }
}

fn is_inside(file: &str) -> bool {
    !file.starts_with(['/', '~', '$', '@']) && path::resolve("", file).is_some_and(|file| !file.is_empty())
}

/// `is_lone` says that no other words stand with it, so that a bare file name is meant as one.
pub(super) fn looks_like_path(vault: &Vault, found: &Citation, is_lone: bool) -> bool {
    let file = found.source.as_str();
    let is_template = file.contains(['<', '{', '…', '(']) || file.contains("...") || file.contains("YYYY");
    let is_named = project::is_file_name(file);
    match file.split_once('/') {
        _ if is_template || !is_inside(file) => false,
        Some((top, _)) if vault.exists(top) => true,
        // `example.com/a.html` is an address, and `origin/main` a branch.
        Some((top, _)) => {
            !top.trim_start_matches('.').contains('.')
                && (is_named || found.line.is_some() || file.ends_with('/'))
        }
        None if found.line.is_some() => is_named || file.ends_with("file") || file.starts_with('.'),
        None => is_named && is_lone,
    }
}

/// The paths that a cited one may mean: from the root, from the note, from the knowledge folder, in the archive,
/// or as the end of a longer path. Empty if it is gone.
pub(crate) fn resolve(note: Note<'_>, cited: &str) -> Vec<String> {
    let vault = note.vault();
    let places = ["", note.folder(), FOLDER].map(|folder| path::resolve(folder, cited)).into_iter().flatten();
    let has_notes_role = |place: &String| {
        let folder = path::parent(place);
        folder == super::INBOX || KnowledgeKind::ALL.iter().any(|kind| kind.folder() == folder)
    };
    let archived = places.clone().find(has_notes_role).filter(|_| cited.contains('/'));
    let archived = archived.map(|place| path::join(ARCHIVE, path::file_name(&place)));
    match places.chain(archived).find(|place| project::has(vault, place)) {
        Some(place) => vec![place],
        None => vault.namesakes(cited).iter().map(|file| file.path().to_owned()).collect(),
    }
}

/// Whether a cited path is found only because its file has gone into the archive.
pub(crate) fn is_archived(note: Note<'_>, cited: &str) -> bool {
    !cited.contains("archive/")
        && resolve(note, cited).first().is_some_and(|file| path::parent(file) == ARCHIVE)
}

/// Whether a cited path or glob leads nowhere.
pub(crate) fn is_gone(note: Note<'_>, cited: &str) -> bool {
    resolve(note, cited).is_empty() && Scope::new(cited).is_some_and(|scope| scope.is_gone(note.vault()))
}
