use crate::Severity;
use crate::Vault;
use crate::base::text::path;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::vault::Note;
use rustc_hash::FxHashSet;

pub(crate) static RULE: Rule = Rule {
    name: "not-in-index",
    manual: "The index does not list a page.

An agent reads the index to find pages, so it will not find this one. The index is `index.md` or `_index.md`, in the root or in
the folder of pages. It may list a page by way of a further index, such as `concepts/index.md`. An index that lists
under a tenth of many pages was not meant to list them all, and gets one note of information.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Vault,
    category: Some((Category::Orphans, 4)),
    check: Checker::Vault(check),
};

const INDEXES: [&str; 4] = ["index.md", "_index.md", "Index.md", "INDEX.md"];

fn is_index(note: Note<'_>) -> bool {
    note.name().to_lowercase().split(['-', '_', ' ']).any(|word| word == "index")
        || note.is_entry_point()
        || note.is_map()
}

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let folders = vault.config().folders.notes.iter().map(String::as_str).chain([""]);
    let places = folders.flat_map(|folder| INDEXES.map(|name| path::join(folder, name)));
    let mut due: Vec<_> = places.filter_map(|place| vault.file_at(&place)).collect();
    let Some(index) = due.first().copied() else { return Vec::new() };
    let mut listed = FxHashSet::default();
    // A further index may be named rather than linked to.
    let is_further =
        |note: &Note<'_>| note.path().to_lowercase().contains("index") && index.text().contains(note.path());
    let further: Vec<_> = vault.notes().filter(is_further).collect();
    listed.extend(further.iter().map(|note| note.id()));
    due.extend(further);
    while let Some(page) = due.pop() {
        let new = page.linked_files().into_iter().filter(|id| listed.insert(*id)).map(|id| vault.file(id));
        due.extend(new.filter(|file| is_index(*file) && !file.is_record()));
    }
    let mut pages: Vec<_> =
        vault.notes().filter(|note| note.has_notes_role() && !note.is_entry_point()).collect();
    let all = pages.len();
    // An index may also be a table of paths or of names, or have a link that does not work, which is another rule's concern.
    let is_named = |page: &Note<'_>| {
        index.text().contains(path::file_name(page.path()))
            || index.text().contains(&format!("[[{}]]", page.title()))
            || index.text().contains(&format!("[[{}|", page.title()))
            || index.text().contains(&format!("[[{}|", page.name()))
    };
    pages.retain(|page| !listed.contains(&page.id()) && !is_named(page));
    if pages.len() * 10 > all * 9
        && vault.config().thresholds.collection_min.is_some_and(|least| all >= least)
    {
        let message =
            format!("it lists {} of {all} pages, so it is not taken for a list of all", all - pages.len());
        return vec![(index.path().to_owned(), Finding::whole(message).graded(Severity::Info))];
    }
    let finding =
        Finding::whole(format!("`{}` does not list this page", index.path())).help("add a line for it there");
    pages.iter().map(|page| (page.path().to_owned(), finding.clone())).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_index_that_lists_next_to_nothing_is_one_finding() {
        let pages = (0..20).map(|number| (format!("wiki/{number}.md"), "Text."));
        let files = pages.chain([("wiki/index.md".into(), "Start at [[0]]."), ("wiki/log.md".into(), "")]);
        insta::assert_snapshot!(crate::testing::findings("not-in-index", &crate::testing::vault_of(files)), @"wiki/index.md:1:1 info: it lists 1 of 20 pages, so it is not taken for a list of all");
    }

    #[test]
    fn the_parts_go_by_several_names() {
        for (parts, index) in
            [("--> Raw/a.md", "Wiki/_index.md"), ("--> CLAUDE.md\nIngest.\n--> log.md", "index.md")]
        {
            let page = index.replace("_index", "index").replace("index", "rye");
            let report =
                crate::testing::check("not-in-index", &format!("{parts}\n--> {index}\n--> {page}\n"));
            assert!(report.starts_with(&format!("{page}:1:1 warning: `{index}`")), "{report}");
            assert_eq!(crate::testing::vault(&format!("{parts}\n--> {index}\n")).layout(), "llm-wiki");
        }
    }

    #[test]
    fn follows_further_indexes() {
        let report = crate::testing::check(
            "not-in-index",
            r#"
            --> raw/a.md
            --> wiki/index.md
            [[yeast]] [[flours/index]] [[Rye starters]] and `wiki/indexes/tools.md`

            | Page | Of |
            | --- | --- |
            | [[salt|Salt]] |
            --> wiki/salt.md
            ---
            title: Sea salt
            ---
            --> wiki/indexes/tools.md
            [[peel]]
            --> wiki/peel.md
            --> wiki/starters.md
            ---
            title: Rye starters
            ---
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
