//! Reads an `_index.md` in either of its layouts: a Markdown table, or the YAML that a rebuild writes.

use crate::Vault;
use crate::base::text::path;
use crate::base::yaml;
use crate::base::yaml::Budget;
use crate::note::line::LineKind;
use crate::note::wikilink;

#[derive(Debug, Default)]
pub(super) struct Index {
    /// Names and aliases.
    pub(super) names: Vec<String>,
    /// File names, each once.
    pub(super) files: Vec<String>,
}

impl Index {
    pub(super) fn of(vault: &Vault, folder: &str) -> Self {
        let mut index = Self::default();
        let Some(note) = vault.file_at(&path::join(folder, "_index.md")) else { return index };
        let document = note.document();
        let mut header = Vec::new();
        for row in document.rows() {
            if row.is_header {
                header = document.cell_texts(row);
            } else {
                index.read_row(&header, &document.cell_texts(row));
            }
        }
        for line in document.lines_in(&document.body_span()) {
            if matches!(line.kind, LineKind::Item | LineKind::Text)
                && !document.body().is_opaque(line.span.start)
            {
                index.read_pair(document.slice(&line.text));
            }
        }
        index.files.retain(|file| path::is_markdown(file));
        let mut seen = rustc_hash::FxHashSet::default();
        index.files.retain(|file| seen.insert(file.clone()));
        index
    }

    fn read_row(&mut self, header: &[String], row: &[String]) {
        let column = |start: &str| header.iter().position(|title| title.to_lowercase().starts_with(start));
        self.names.extend(row.first().map(|name| wikilink::target(name.trim_matches('*')).to_owned()));
        let aliases = column("alias").and_then(|at| row.get(at)).into_iter().flat_map(|cell| cell.split(','));
        self.names.extend(aliases.map(|alias| alias.trim().to_owned()));
        let files = column("file").and_then(|at| row.get(at..=at)).unwrap_or(row);
        self.files.extend(files.iter().map(|cell| file_in(cell)));
    }

    /// A line at a time, since the original could write YAML that does not parse as a whole.
    fn read_pair(&mut self, line: &str) {
        let Some((key, raw)) = line.split_once(": ") else { return };
        let list = match key {
            "name" | "aliases" => &mut self.names,
            "file" if path::is_markdown(raw.trim()) => return self.files.push(raw.trim().to_owned()),
            "file" => &mut self.files,
            _ => return,
        };
        list.extend(
            yaml::parse(raw, Budget::default())
                .map_or_else(|_| vec![raw.trim().to_owned()], |value| yaml::texts(&value)),
        );
    }
}

/// The file that a cell names: bare, as code or as a link.
fn file_in(cell: &str) -> String {
    match cell.strip_suffix(')').and_then(|link| link.split_once("](")) {
        Some((_, url)) => percent_encoding::percent_decode_str(url).decode_utf8_lossy().into_owned(),
        None => wikilink::target(cell.trim_matches('`')).to_owned(),
    }
}
