use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::path;
use crate::note::AnchorStyle;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "broken-include",
    manual: "A page takes in a file that is not there.

It looks at mdBook's `{{#include}}`, the snippets of MkDocs, and imports in MDX. A path that ends a file's anywhere in the
vault is let pass, since the generator may have folders of its own to search.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 12)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let (vault, Some(site)) =
        (note.vault(), note.site().filter(|site| site.exact_paths && note.is_published()))
    else {
        return;
    };
    for link in note.document().includes() {
        let places = [note.folder(), &site.home]
            .map(|start| path::resolve(start, link.path.trim_start_matches("@site/")));
        let may_exist = |place: &Option<String>| {
            place
                .as_ref()
                .is_none_or(|place| vault.exists(place) || !vault.covered_by_gitignore(&[place]).is_empty())
        };
        let is_searched_for = !link.path.starts_with('.') && site.contents.is_none();
        // A snippet in code is as often an example of one.
        let is_example = link.path.starts_with("http")
            || (site.contents.is_none() && note.document().is_in_code(link.span.start));
        let is_found = vault.resolve(note.path(), &link).id().is_some()
            || may_exist(&places[0])
            || (is_searched_for && (may_exist(&places[1]) || !vault.namesakes(&link.path).is_empty()));
        // Outside MkDocs, `{!file!}` is read by a program of the site's own, which may find the file anywhere.
        let is_foreign = site.anchors != AnchorStyle::Python
            && note.text()[link.span.end..].trim_start().starts_with("!}");
        if !is_found && !is_example && !is_foreign {
            let finding = Finding::at(link.span, format!("there is no file `{}` to take in", link.path));
            findings.push(finding.about(link.path).help("add the file, or correct the path"));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn but_not_an_escaped_one() {
        let report = crate::testing::check(
            "broken-include",
            r#"
            --> book.toml
            --> src/SUMMARY.md
            [A](a.md)
            --> src/a.md
            {{#include part.md}} \{{#include example.md}}
            ```rust
            {{#include ../code/gone.rs:2:4}}
            ```
            --> src/part.md
            "#,
        );
        insta::assert_snapshot!(report, @"
        src/a.md:3:12 warning: there is no file `../code/gone.rs` to take in
          help: add the file, or correct the path
        ");
    }
}
