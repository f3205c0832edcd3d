use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "unchecked-link",
    manual: "A link leads to a page or heading that no file shows, but that the site's build may make.

That is an address under a site's `generated` or in a part of a Docusaurus site that has no known page, a page that
`.gitignore` covers, or a heading on a page that a program completes: through `::: module`, a component or hook of the
site's own, or an include that is no note.

vaultmd runs no generator, so it cannot tell whether the link works.",
    severity: Severity::Info,
    by_default: true,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    if note.vault().config().sites.is_empty() {
        return;
    }
    for found in note.resolved_links().filter(|found| found.depends_on_build()) {
        let target = found.link.target();
        let message = format!("only the site's build can make `{target}`, so it was not checked");
        findings.push(
            Finding::at(found.link.span.clone(), message)
                .about(target)
                .help("follow it on the published site"),
        );
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_component_may_add_headings() {
        let vault = crate::testing::vault(
            "
            --> docusaurus.config.js
            --> src/components/Glazes.tsx
            --> src/kiln.png
            --> docs/glazes.mdx
            import Glazes from '@site/src/components/Glazes';

            ## Mixing
            <Glazes />
            --> docs/kilns.mdx
            import Tabs from '@theme/Tabs';
            import picture from '@site/src/kiln.png';

            [a](glazes.mdx#mixing) [b](glazes.mdx#celadon) [c](#raku) [d](/docs/tags/clay)
            ",
        );
        insta::assert_snapshot!(crate::testing::findings("unchecked-link", &vault), @"
        docs/kilns.mdx:4:24 info: only the site's build can make `glazes.mdx#celadon`, so it was not checked
          help: follow it on the published site
        docs/kilns.mdx:4:59 info: only the site's build can make `/docs/tags/clay`, so it was not checked
          help: follow it on the published site
        ");
        insta::assert_snapshot!(crate::testing::findings("broken-heading", &vault), @"
        docs/kilns.mdx:4:48 error: this note has no heading `raku`
          help: it has no headings at all
        ");
    }
}
