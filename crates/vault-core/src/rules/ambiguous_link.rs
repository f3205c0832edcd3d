use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::phrase;
use crate::edit::retarget::{PathStyle, retarget};
use crate::vault::{Note, Target, Via};

pub(crate) static RULE: Rule = Rule {
    name: "ambiguous-link",
    manual: "A link fits several files equally well.

Obsidian then takes the shortest path, so a new file or a rename can divert the link without a word. A name
that matches a file in the root, or in the linking note's own folder, is not ambiguous.

The suggested fix writes the path of the file that the link reaches today.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 4)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let vault = note.vault();
    for resolved in note.resolved_links() {
        let link = resolved.link;
        let (reached, candidates) = match *resolved.target {
            Target::File(id, Via::Guess) => (vault.file(id), vault.namesakes(&link.path)),
            Target::File(id, Via::OwnName(kind, true)) => (
                vault.file(id),
                vault.notes_calling_themselves(kind, &link.path).iter().map(|id| vault.file(*id)).collect(),
            ),
            _ => continue,
        };
        // As for `setup.html`, whose name no file has. A browser's reading of it is another rule's concern.
        if candidates.len() < 2 || (link.is_url() && note.is_for_browsers()) {
            continue;
        }
        let listed = phrase::list(candidates.iter().map(|file| file.path()), 3);
        let finding = Finding::at(link.span.clone(), format!("`{}` could be {listed}", link.path))
            .about(&*link.path)
            .help(format!("it reaches `{}`; write the path of the one that you mean", reached.path()));
        findings.push(finding.suggested_fix(
            format!("link to `{}`", reached.path()),
            retarget(note, link, PathStyle::Full, reached),
        ));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_neighbour_is_not_a_guess() {
        let report = crate::testing::check(
            "ambiguous-link",
            "
            --> home/Plan.md
            --> workshop/Plan.md
            --> workshop/Tools.md
            [[Plan]]
            --> diary/Monday.md
            [[Plan]] [[workshop/Plan]]
            ",
        );
        insta::assert_snapshot!(report, @"
        diary/Monday.md:1:1 warning: `Plan` could be `home/Plan.md`, `workshop/Plan.md`
          help: it reaches `home/Plan.md`; write the path of the one that you mean
          suggested fix: [[home/Plan]] [[workshop/Plan]]
        ");
    }
}
