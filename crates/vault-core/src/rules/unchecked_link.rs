use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::{Doubt, Note, Verdict};

pub(crate) static RULE: Rule = Rule {
    name: "unchecked-link",
    manual: "A link leads to a page or heading that no file shows, but the vault suggests that it works for its readers.

vaultmd runs no generator, so it goes by what it can read, and the finding says which of these it was:

- The site's settings allow for it: an address under `generated`, or a heading on a page that a program completes.
- `.gitignore` covers the target. In a notes app this counts only if no such file is there at all, as in a clone.
- A script, Makefile or workflow names the target, or a file such as `page.md.in` or `page.ipynb` lies in its place.
- The link works from another folder, to which a build may copy its note.
- Three or more targets fail in the same way, and the build runs the site's own code or an unknown generator.
- The note was clipped from the web, as its `source`, its `url` or ten dead addresses show, and the link was that page's.

A link that is a slip of the keys away from one that works is reported as broken all the same.",
    severity: Severity::Info,
    by_default: true,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for (found, verdict) in note.judged_links() {
        let Verdict::Unchecked(doubt) = verdict else { continue };
        let target = found.link.target();
        let reason = match doubt {
            Doubt::Generated => format!("only the site's build can make `{target}`"),
            Doubt::Ignored => format!("`.gitignore` covers `{target}`"),
            Doubt::MadeFrom(file) => format!("`{target}` may be made from `{file}`"),
            Doubt::NamedBy(file) => format!("`{file}` names `{target}` and may make it"),
            Doubt::Rebased(file) => format!("once published, `{target}` may lead to `{file}`"),
            Doubt::Common => format!("`{target}` is one of many alike that the build may make"),
            Doubt::Address => format!("`{target}` is an address on a site whose generator is not known"),
            Doubt::Clipped => format!("`{target}` belongs to the page that this note was clipped from"),
        };
        let help = match doubt {
            Doubt::Ignored => "check it where that file is, or after a build",
            Doubt::Clipped => "follow it on the original page",
            _ => "follow it on the published site",
        };
        let finding = Finding::at(found.link.span.clone(), format!("{reason}, so it was not checked"));
        findings.push(finding.about(target).help(help));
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
