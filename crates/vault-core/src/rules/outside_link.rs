use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::{Note, Verdict};

pub(crate) static RULE: Rule = Rule {
    name: "outside-link",
    manual: "A link leaves the vault, or its page's site, or leads into a git submodule that is not checked out.

An address such as `/shop/kilns` counts as outside if there is no folder `shop`, except in a notes app. So does a page
of Rust's documentation, such as `struct.Kiln.html`.

vaultmd reads nothing outside the vault, so it cannot tell whether the file is there. The link may well work on
GitHub; in Obsidian it does not. To have it checked, run with `--vault` set to a folder that holds both ends.",
    severity: Severity::Info,
    by_default: true,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for link in note.links_judged(Verdict::Outside).map(|found| found.link) {
        let (place, help) = match note.site() {
            Some(_) => ("site", "follow it on the published site"),
            None => ("vault", "to check it, give a folder that holds both files as `--vault`"),
        };
        let finding = Finding::at(
            link.span.clone(),
            format!("`{}` is outside the {place}, and was not checked", link.path),
        );
        findings.push(finding.about(&*link.path).help(help));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_page_of_rustdoc() {
        let report = crate::testing::check(
            "outside-link",
            "--> README.md\n[a](io/struct.Kiln.html) [b](my.Kiln.html)",
        );
        insta::assert_snapshot!(report, @"
        README.md:1:1 info: `io/struct.Kiln.html` is outside the vault, and was not checked
          help: to check it, give a folder that holds both files as `--vault`
        ");
    }
    #[test]
    fn only_above_the_root() {
        let report = crate::testing::check(
            "outside-link",
            "
            --> docs/a.md
            [in](../b.md) [out](../../README.md)
            [unknown](../lib/README.md)
            --> .gitmodules
            path = lib
            --> b.md
            ",
        );
        insta::assert_snapshot!(report, @"
        docs/a.md:1:15 info: `../../README.md` is outside the vault, and was not checked
          help: to check it, give a folder that holds both files as `--vault`
        docs/a.md:2:1 info: `../lib/README.md` is outside the vault, and was not checked
          help: to check it, give a folder that holds both files as `--vault`
        ");
    }
}
