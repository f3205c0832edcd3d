use rustc_hash::FxHashSet;

use super::finding::MOST_ADVISED;
use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::bases::Query;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "unmatched-name",
    manual: "A base names a property that no note has, or a file, folder or tag that matches nothing.

It is a warning if something has nearly that name, and else information: a view may be waiting for its first note. A
name that notes link to matches, even if no file has it. Each name is reported once in a base.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Vault,
    category: None,
    check: Checker::Base(check),
};

/// For one file.
const MOST_NAMES: usize = 200;

fn check(file: Note<'_>, base: &Query, findings: &mut Vec<Finding>) {
    let mut seen = FxHashSet::default();
    for mention in base.mentions().iter().filter(|mention| mention.is_used) {
        if findings.len() == MOST_NAMES {
            break;
        }
        let is_new = seen.insert((mention.named, mention.name.clone()));
        let Some((what, near)) =
            is_new.then(|| mention.unmatched(file, findings.len() < MOST_ADVISED)).flatten()
        else {
            continue;
        };
        let message = match what {
            "property" | "tag" => format!("no note has the {what} `{}`", mention.name),
            _ => format!("there is no {what} `{}`", mention.name),
        };
        let finding = Finding::at(base.place(mention), message).about(&mention.name);
        findings.push(match near {
            Some(near) => finding.help(format!("did you mean `{near}`?")),
            None => finding.graded(Severity::Info),
        });
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_near_name_makes_it_a_warning() {
        let report = crate::testing::check(
            "unmatched-name",
            r##"
            --> shelf/Dune.md
            ---
            rating: 5
            kind: "[[Novels]]"
            ---
            #reading/done
            --> a.base
            filters:
              or:
                - file.hasTag("reading", "#raeding", "lent") && kind == link("Novels") && kind != link("Duen")
                - file.inFolder("shelf/") && file.inFolder("Shelf") && Rating > raitng && list(kind).filter(value)
            properties:
              note.old: {displayName: Old}
            views:
              - order: [note.pages, pages]
            "##,
        );
        insta::assert_snapshot!(report, @"
        a.base:3:32 warning: no note has the tag `raeding`
          help: did you mean `reading`?
        a.base:3:43 info: no note has the tag `lent`
        a.base:3:93 warning: there is no file `Duen`
          help: did you mean `Dune`?
        a.base:4:49 warning: there is no folder `Shelf`
          help: did you mean `shelf`?
        a.base:4:69 warning: no note has the property `raitng`
          help: did you mean `rating`?
        a.base:8:18 info: no note has the property `pages`
        ");
    }
}
