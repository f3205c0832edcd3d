use super::finding::MOST_ADVISED;
use super::{Category, Checker, Finding, Rule, Scope};
use crate::base::text::fuzzy;
use crate::edit::retarget::with_fragment;
use crate::vault::{Note, Verdict};
use crate::{Cause, LinkStatus, Severity};

pub(crate) static RULE: Rule = Rule {
    name: "broken-block",
    manual: "A link names a block id that its note does not have.

A block id such as `^step-2` ends a paragraph or list item, or stands on a line of its own below a quote, list
or table. One in mid-paragraph marks nothing. A link within a `%%` comment is not reported.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 3)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for resolved in note.links_judged(Verdict::Broken(LinkStatus::MissingBlock)) {
        let (link, Some(target), Some(fragment)) = (resolved.link, resolved.file(), &resolved.link.fragment)
        else {
            continue;
        };
        let ids = target.document().body().block_ids.iter().map(|id| target.document().slice(id));
        let finding =
            Finding::at(link.span.clone(), format!("`{}` has no block `{fragment}`", target.path()))
                .about(link.target())
                .because(Cause::Missing);
        if findings.len() >= MOST_ADVISED {
            findings.push(finding);
            continue;
        }
        findings.push(match fuzzy::closest(fragment, ids) {
            Some(meant) => {
                finding.because(Cause::Typo).help(format!("did you mean `^{meant}`?")).suggested_fix(
                    format!("link to `^{meant}`"),
                    with_fragment(note.text(), link, &format!("^{meant}")),
                )
            }
            None if target.body().contains(&format!(" {fragment}")) => finding.help(format!(
                "`{fragment}` is in that note, but must come last in its paragraph or list item"
            )),
            None => finding
                .help(format!("end the paragraph or list item with ` {fragment}`, or link to the note")),
        });
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn needs_an_id_that_ends_a_block() {
        let report = crate::testing::check(
            "broken-block",
            "
            --> a.md
            Water at dawn. ^watering

            Here ^mid is not at the end.
            --> b.md
            [[a#^Watering]]
            [[a#^waterng]]
            [[a#^mid]]
            [[a#^gone]]
            ",
        );
        insta::assert_snapshot!(report, @"
        b.md:2:1 error: `a.md` has no block `^waterng`
          help: did you mean `^watering`?
          suggested fix: [[a#^watering]]
        b.md:3:1 error: `a.md` has no block `^mid`
          help: `^mid` is in that note, but must come last in its paragraph or list item
        b.md:4:1 error: `a.md` has no block `^gone`
          help: end the paragraph or list item with ` ^gone`, or link to the note
        ");
    }
}
