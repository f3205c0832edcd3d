use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::Vault;
use crate::vault::navigation::Listing;

pub(crate) static RULE: Rule = Rule {
    name: "broken-navigation",
    manual: "A site's navigation lists a page that is not there.

It looks at the files in each site's `navigation`: the `nav` of MkDocs, and the sidebars of Docusaurus. An mdBook's
`SUMMARY.md` is a note, so `broken-link` covers it.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Vault,
    category: Some((Category::Links, 9)),
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let dead = vault
        .listings()
        .into_iter()
        .filter(|listing| listing.target.is_none() && !listing.is_generated(vault));
    let finding = |listing: Listing<'_>| {
        let finding = Finding::at(listing.span, format!("there is no page `{}`", listing.written));
        (
            listing.file.to_owned(),
            finding.about(listing.written).help("add the page, or correct or remove the entry"),
        )
    };
    dead.map(finding).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn in_mkdocs_and_docusaurus() {
        let report = crate::testing::check(
            "broken-navigation",
            r#"
            --> mkdocs.yml
            nav:
              - Start: index.md
              - !ENV [TITLE, "Guide"]:
                - Gone: guide/gone.md
              - Forum: https://example.org/forum.md
            --> docs/index.md
            --> web/docusaurus.config.js
            export default {presets: [['classic', {docs: {sidebarPath: './sidebars.js'}}]]};
            --> web/sidebars.js
            export default {main: [{type: 'category', label: 'Kilns', items: ['firing', 'glazing']}]};
            --> web/docs/01-firing.md
            "#,
        );
        insta::assert_snapshot!(report, @"
        mkdocs.yml:4:13 warning: there is no page `guide/gone.md`
          help: add the page, or correct or remove the entry
        web/sidebars.js:1:78 warning: there is no page `glazing`
          help: add the page, or correct or remove the entry
        ");
    }
}
