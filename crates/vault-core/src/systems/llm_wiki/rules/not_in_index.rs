use crate::Severity;
use crate::Vault;
use crate::base::text::path;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::vault::Note;
use rustc_hash::FxHashSet;

pub(crate) static RULE: Rule = Rule {
    name: "not-in-index",
    manual: "The index does not list a page.

An agent reads the index to find pages, so it will not find this one. The index is `index.md`, in the root or in the
folder of pages. It may list a page by way of a further index, such as `concepts/index.md`.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Vault,
    category: Some((Category::Orphans, 4)),
    check: Checker::Vault(check),
};

fn is_index(note: Note<'_>) -> bool {
    note.name().to_lowercase().split(['-', '_', ' ']).any(|word| word == "index")
        || note.is_entry_point()
        || note.is_map()
}

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let folders = vault.config().folders.notes.iter().map(String::as_str).chain([""]);
    let mut due: Vec<_> =
        folders.filter_map(|folder| vault.file_at(&path::join(folder, "index.md"))).collect();
    let Some(index) = due.first().copied() else { return Vec::new() };
    let mut listed = FxHashSet::default();
    while let Some(page) = due.pop() {
        let new = page.linked_files().into_iter().filter(|id| listed.insert(*id)).map(|id| vault.file(id));
        due.extend(new.filter(|file| is_index(*file) && !file.is_record()));
    }
    let pages = vault.notes().filter(|note| note.has_notes_role() && !note.is_entry_point());
    // An index may also be a table of paths, or of names.
    let unlisted = pages
        .filter(|page| !listed.contains(&page.id()) && !index.text().contains(path::file_name(page.path())));
    let finding =
        Finding::whole(format!("`{}` does not list this page", index.path())).help("add a line for it there");
    unlisted.map(|page| (page.path().to_owned(), finding.clone())).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn follows_further_indexes() {
        let report = crate::testing::check(
            "not-in-index",
            r#"
            --> raw/a.md
            --> wiki/index.md
            [[yeast]] [[flours/index]]
            --> wiki/flours/index.md
            [[rye]]
            --> wiki/flours/rye.md
            --> wiki/yeast.md
            [[gluten]]
            --> wiki/gluten.md
            "#,
        );
        insta::assert_snapshot!(report, @"
        wiki/gluten.md:1:1 warning: `wiki/index.md` does not list this page
          help: add a line for it there
        ");
    }
}
