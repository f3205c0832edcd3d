use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::path::is_base;
use crate::base::text::{fuzzy, phrase};
use crate::edit::retarget::with_fragment;
use crate::note::heading_key;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "broken-view",
    manual: "A link or embed names a view that its base does not have, as in `![[Books.base#Unread]]`.

If one view has nearly that name, a fix is suggested.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let mut known = rustc_hash::FxHashMap::default();
    for found in note.resolved_links() {
        let Some(wanted) = found.link.fragment.as_deref() else { continue };
        let Some(base) = found.file().filter(|file| is_base(file.path())) else { continue };
        let views =
            known.entry(base.id()).or_insert_with(|| base.bases().first().and_then(|base| base.view_names()));
        let Some(views) =
            views.as_ref().filter(|views| views.iter().all(|view| heading_key(view) != heading_key(wanted)))
        else {
            continue;
        };
        let finding =
            Finding::at(found.link.span.clone(), format!("`{}` has no view `{wanted}`", base.path()))
                .about(found.link.target());
        findings.push(match fuzzy::closest(wanted, views.iter().map(String::as_str)) {
            Some(meant) => finding
                .help(format!("did you mean `{meant}`?"))
                .suggested_fix(format!("link to `{meant}`"), with_fragment(note.text(), found.link, meant)),
            None => finding.help(format!("its views are {}", phrase::list(views, 5))),
        });
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_base_that_cannot_be_read_is_reported_only_once() {
        let report = crate::testing::check(
            "broken-view",
            "
            --> Home.md
            ![[Books.base#Unread]] ![[Books.base#Unraed]] [[Books.base#Lent]] ![[Books.base]] ![[Bad.base#Any]]
            --> Books.base
            views: [{name: Unread}, {name: All}]
            --> Bad.base
            views: [
            ",
        );
        insta::assert_snapshot!(report, @"
        Home.md:1:24 warning: `Books.base` has no view `Unraed`
          help: did you mean `Unread`?
          suggested fix: ![[Books.base#Unread]] ![[Books.base#Unread]] [[Books.base#Lent]] ![[Books.base]] ![[Bad.base#Any]]
        Home.md:1:47 warning: `Books.base` has no view `Lent`
          help: its views are `Unread`, `All`
        ");
    }
}
