//! `_system/alias-registry.md`: short names, and the notes that they stand for.

use crate::Vault;
use crate::note::wikilink;

pub(crate) const REGISTRY: &str = "_system/alias-registry.md";

const SECTIONS: [(&str, &str); 3] =
    [("ambiguous names", "ambiguous"), ("team abbreviations", "team"), ("product abbreviations", "product")];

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
    for section in document.sections().iter().filter(|section| section.level == 2) {
        let title = document.slice(&section.title).to_lowercase();
        let Some(&(_, kind)) = SECTIONS.iter().find(|(start, _)| title.starts_with(start)) else { continue };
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
