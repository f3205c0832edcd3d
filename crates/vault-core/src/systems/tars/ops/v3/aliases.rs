//! `_system/alias-registry.md`: short names, and the notes that they stand for.

use crate::Vault;
use crate::base::text::lines::lines_from;
use crate::systems::tars::ops::properties::target_of;
use crate::systems::tars::ops::table::{cells, is_rule};

pub(crate) const REGISTRY: &str = "_system/alias-registry.md";

const SECTIONS: [(&str, &str); 3] =
    [("Ambiguous Names", "ambiguous"), ("Team Abbreviations", "team"), ("Product Abbreviations", "product")];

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
    let text = without_comments(vault.file_at(REGISTRY).map_or("", |note| note.body()));
    let mut lines = lines_from(&text, 0).map(|line| crate::base::text::slice(&text, &line)).peekable();
    let (mut rows, mut kind) = (Vec::new(), None);
    while let Some(line) = lines.next() {
        if let Some(heading) = line.strip_prefix("## ") {
            let starts = |title: &str| heading.trim().to_lowercase().starts_with(&title.to_lowercase());
            kind = SECTIONS.iter().find(|(title, _)| starts(title)).map(|(_, kind)| *kind);
        }
        let is_header = is_rule(line) || lines.peek().is_some_and(|next| is_rule(next));
        if let (Some(kind), Some([name, target, rest @ ..])) =
            (kind, cells(line).filter(|_| !is_header).as_deref())
        {
            let overrides =
                rest.first().filter(|_| kind == "ambiguous").map(|cell| overrides(cell)).unwrap_or_default();
            rows.push(Alias {
                name: target_of(name).to_owned(),
                target: target_of(target).to_owned(),
                kind,
                overrides,
            });
        }
    }
    rows
}

/// The rows in comments are examples.
fn without_comments(text: &str) -> String {
    let mut parts = text.split("<!--");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.filter_map(|part| part.split_once("-->")).fold(first, |kept, (_, after)| kept + after)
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
        .map(|(keyword, target)| (keyword.trim().trim_matches('"').to_owned(), target_of(target).to_owned()))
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
