use super::finding::MOST_ADVISED;
use super::{Category, Checker, Finding, Rule, Scope};
use crate::base::text::{fuzzy, phrase};
use crate::edit::retarget::with_fragment;
use crate::note::{Dialect, heading_link_text};
use crate::vault::{Note, Verdict};
use crate::{Cause, LinkStatus, Severity};

pub(crate) static RULE: Rule = Rule {
    name: "broken-heading",
    manual: "A link names a heading that its note does not have.

Headings are compared as Obsidian compares them, ignoring letter case and most punctuation. A Markdown link may
also use a GitHub-style anchor such as `#winter-care`. A link within a `%%` comment is not reported, since no
reader follows it. A wikilink cannot reach a heading in a quote, a list or a comment, as Obsidian indexes none there.

If one heading is nearly the same, a fix is suggested.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 2)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for resolved in note.links_judged(Verdict::Broken(LinkStatus::MissingHeading)) {
        let (link, Some(target), Some(fragment)) = (resolved.link, resolved.file(), &resolved.link.fragment)
        else {
            continue;
        };
        let document = target.document();
        let headings = document.body().headings.iter().map(|heading| document.slice(&heading.span));
        let owner =
            if target.id() == note.id() { "this note".into() } else { format!("`{}`", target.path()) };
        let finding = Finding::at(link.span.clone(), format!("{owner} has no heading `{fragment}`"))
            .about(link.target())
            .because(Cause::Missing);
        if document.anchors().has_any_heading(fragment) && !resolved.takes_web_anchors() {
            findings.push(finding.help(
                "Obsidian finds no heading in a quote, a list or a comment; move it out, or link to a block",
            ));
            continue;
        }
        let last = fragment.rsplit('#').next().unwrap_or_default();
        if findings.len() >= MOST_ADVISED {
            findings.push(finding);
            continue;
        }
        findings.push(match fuzzy::closest(last, headings.clone()) {
            Some(meant) => {
                let spelled = if link.dialect == Dialect::Dendron
                    || (link.is_url() && link.dialect != Dialect::Obsidian)
                {
                    let number = headings.clone().position(|heading| heading == meant).unwrap_or_default();
                    document.web_anchor_of(
                        number,
                        note.site().and(target.site()).map(|site| site.anchors).unwrap_or_default(),
                    )
                } else {
                    heading_link_text(meant)
                };
                let edit = with_fragment(note.text(), link, &spelled).filter(|_| !fragment.contains(":#"));
                finding
                    .because(Cause::Typo)
                    .help(format!("did you mean `{meant}`?"))
                    .suggested_fix(format!("link to `{meant}`"), edit)
            }
            None if document.body().headings.is_empty() => finding.help("it has no headings at all"),
            None => finding.help(format!("its headings are {}", phrase::list(headings, 5))),
        });
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn suggests_the_nearest_heading() {
        let report = crate::testing::check(
            "broken-heading",
            "
            --> Roses.md
            # Winter care: part 1
            ## Pruning
            [[#pruning]] and [web](#winter-care-part-1) are fine.
            --> Home.md
            [[Roses#Wintr care part 1]]
            [[Roses#Feeding]] %% ![[Roses#Not yet written]] %%
            ",
        );
        insta::assert_snapshot!(report, @"
        Home.md:1:1 error: `Roses.md` has no heading `Wintr care part 1`
          help: did you mean `Winter care: part 1`?
          suggested fix: [[Roses#Winter care part 1]]
        Home.md:2:1 error: `Roses.md` has no heading `Feeding`
          help: its headings are `Winter care: part 1`, `Pruning`
        ");
    }
}
