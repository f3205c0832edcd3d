//! `_system/alias-registry.md`: short names, and the notes that they stand for.

use crate::base::text::lines::next_line;
use crate::edit::addition::addition;
use crate::edit::{Draft, Replacement};
use crate::note::section::Section;
use crate::note::{Document, wikilink};
use crate::{Result, Vault};

pub(crate) const REGISTRY: &str = "_system/alias-registry.md";

/// Each section's title, the kind of its rows, and the header of its table.
const SECTIONS: [(&str, &str, &[&str]); 3] = [
    ("Ambiguous Names", "ambiguous", &["Short name", "Default", "Overrides"]),
    ("Team Abbreviations", "team", &["Abbreviation", "Team"]),
    ("Product Abbreviations", "product", &["Abbreviation", "Product"]),
];

/// One row. Targets are without brackets.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Alias {
    pub(crate) name: String,
    pub(crate) target: String,
    /// `ambiguous`, `team` or `product`, after its section.
    pub(crate) kind: &'static str,
    /// Each keyword, and the target in a context that has it.
    pub(crate) overrides: Vec<(String, String)>,
}

pub(crate) fn registry(vault: &Vault) -> Vec<Alias> {
    let Some(note) = vault.file_at(REGISTRY) else { return Vec::new() };
    let (document, mut aliases) = (note.document(), Vec::new());
    for (section, kind) in sections(document) {
        for row in document.rows_in(&section.content).iter().filter(|row| !row.is_header) {
            let cells = document.cell_texts(row);
            let [name, target, rest @ ..] = cells.as_slice() else { continue };
            aliases.push(Alias {
                name: wikilink::target(name).to_owned(),
                target: wikilink::target(target).to_owned(),
                kind,
                overrides: rest
                    .first()
                    .filter(|_| kind == "ambiguous")
                    .map(|cell| overrides(cell))
                    .unwrap_or_default(),
            });
        }
    }
    aliases
}

fn sections(document: &Document) -> impl Iterator<Item = (&Section, &'static str)> {
    document.sections().iter().filter(|section| section.level == 2).filter_map(|section| {
        let title = document.slice(&section.title).to_lowercase();
        let (_, kind, _) = SECTIONS.iter().find(|(start, ..)| title.starts_with(&start.to_lowercase()))?;
        Some((section, *kind))
    })
}

/// Adds a row from each of `names` to `target`, with the section and the table if they are missing.
pub(crate) fn add_rows(draft: &mut Draft, kind: &str, names: &[String], target: &str) -> Result<()> {
    let Some((title, _, header)) = SECTIONS.iter().find(|(_, own, _)| *own == kind && !names.is_empty())
    else {
        return Ok(());
    };
    let document = draft.vault().editable(REGISTRY)?;
    let section = sections(document).find(|(_, own)| *own == kind).map(|(section, _)| section);
    let rest = " |".repeat(header.len() - 2);
    let rows: String = names.iter().map(|name| format!("| {name} | [[{target}]] |{rest}\n")).collect();
    let table = format!("| {} |\n|{}\n{rows}", header.join(" | "), " --- |".repeat(header.len()));
    let edit = match section.map(|section| document.rows_in(&section.content).last()) {
        Some(Some(last)) => {
            let below = next_line(&document.text, last.span.end);
            // The line of dashes is no row.
            let at = if last.is_header { next_line(&document.text, below) } else { below };
            Replacement::lines(&document.text, at, &rows)
        }
        Some(None) => addition(document, section, &table),
        None => addition(document, None, &format!("\n## {title}\n\n{table}")),
    };
    draft.edit(REGISTRY, vec![edit])
}

fn overrides(cell: &str) -> Vec<(String, String)> {
    let mut depth = 0;
    // A name in a link may hold a comma.
    let divides = |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth <= 0 && matches!(c, ',' | ';')
    };
    let pairs = cell.split(divides).filter_map(|pair| pair.split_once('→').or_else(|| pair.split_once("->")));
    pairs
        .map(|(keyword, target)| {
            (keyword.trim().trim_matches('"').to_owned(), wikilink::target(target).to_owned())
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::vault;

    #[test]
    fn rows_keep_their_kind_and_overrides() {
        let rows = super::registry(&vault(
            "
            --> _system/alias-registry.md
            ## Ambiguous Names
            | Short | Default | Overrides |
            |---|---|---|
            | Sam | [[Sam Ito]] | legal → [[Roe, Sam]]; sales -> Sam Orr |
            <!--
            | Example | [[Nobody]] | |
            -->
            ## Team Abbreviations
            ```
            ## Example
            | Fenced | [[Nobody]] |
            ```
            | Ops | Operations | not → read |
            ## Notes
            | a | b |",
        ));
        let rows: Vec<_> = rows
            .iter()
            .map(|row| format!("{} {} {} {:?}", row.kind, row.name, row.target, row.overrides))
            .collect();
        assert_eq!(
            rows,
            [
                r#"ambiguous Sam Sam Ito [("legal", "Roe, Sam"), ("sales", "Sam Orr")]"#,
                "team Ops Operations []"
            ]
        );
    }
}
