use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::{Note, Relation};

pub(crate) static RULE: Rule = Rule {
    name: "map-without-context",
    manual: "A topic map lists a note without saying why to follow it.

A bare list of links is an address book. The map's own footer is exempt, as are links to other maps, whose
names say what they hold.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Maps, 4)),
    check: Checker::Note(check),
};

fn check<'v>(map: Note<'v>, findings: &mut Vec<Finding>) {
    if !map.has_notes_role() || !map.acts_as_map() {
        return;
    }
    let (document, fields) = (map.document(), &map.vault().config().fields);
    let footers = document.labelled_lines(&[fields.topics.as_slice(), &fields.related].concat());
    let items = document.list_items().filter(|item| !crate::note::wikilink::covered(&footers, item.start));
    let vault = map.vault();
    let leads_to_map =
        |link| vault.resolve(map.path(), link).id().is_some_and(|id| vault.file(id).acts_as_map());
    let is_bare = |relation: &Relation<'v>| relation.context.is_empty() && !leads_to_map(relation.link);
    for relation in items.filter_map(|item| map.relation_in(&item)).filter(is_bare) {
        let finding = Finding::at(
            relation.link.span.clone(),
            format!("`{}` is listed without a reason to follow it", relation.link.target()),
        );
        findings.push(finding.help("add ` -- ` and what the reader will find there"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn spares_the_footer() {
        let report = crate::testing::check(
            "map-without-context",
            "
            --> soil.md
            ---
            type: moc
            ---
            - [[a]] -- why it matters
            - [[b]]

            Topics:
            - [[index]]
            --> list.md
            - [[b]]
            ",
        );
        insta::assert_snapshot!(report, @"
        soil.md:5:3 warning: `b` is listed without a reason to follow it
          help: add ` -- ` and what the reader will find there
        ");
    }
}
