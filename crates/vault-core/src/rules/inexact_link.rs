use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::path;
use crate::edit::retarget::with_path;
use crate::vault::{Note, Verdict};

pub(crate) static RULE: Rule = Rule {
    name: "inexact-link",
    manual: "A Markdown link works in Obsidian, but is dead on GitHub or on the site.

Obsidian searches the vault for a name, in any letter case; a browser needs the exact path from the note's folder.
Nothing is reported in an Obsidian vault, in one of mostly wikilinks, or in a note that has any, unless a site that needs
exact paths publishes it. The fix writes the path of the file that Obsidian would find.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 8)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for found in note.links_judged(Verdict::Inexact) {
        let (link, Some(target)) = (found.link, found.file()) else { continue };
        let finding = Finding::at(link.span.clone(), format!("a browser finds nothing at `{}`", link.path));
        let exact = path::relative(note.folder(), target.path());
        let finding = finding.about(&*link.path).help(format!("the exact path from here is `{exact}`"));
        findings
            .push(finding.suggested_fix(format!("write `{exact}`"), with_path(note.text(), link, &exact)));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn needs_the_exact_path() {
        let report = crate::testing::check(
            "inexact-link",
            r#"
            --> docs/options.md
            --> docs/notes/a.md
            [wrong folder](options.md)
            [wrong case](../Options.md)
            [exact](../options.md) [page](../options) [rooted](/docs/options.md)
            --> wiki.md
            [[a]] and [found by name](options.md)
            "#,
        );
        insta::assert_snapshot!(report, @"
        docs/notes/a.md:1:1 warning: a browser finds nothing at `options.md`
          help: the exact path from here is `../options.md`
          suggested fix: [wrong folder](../options.md)
        docs/notes/a.md:2:1 warning: a browser finds nothing at `../Options.md`
          help: the exact path from here is `../options.md`
          suggested fix: [wrong case](../options.md)
        ");
    }
}
