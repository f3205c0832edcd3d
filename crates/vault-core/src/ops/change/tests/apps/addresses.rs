//! Links by address, and to what a build makes.

use super::*;

#[test]
fn a_generator_may_move_addresses_and_anchors() {
    let vault = vault(
        r#"
        --> book/book.toml
        [preprocessor.links]
        command = "./links"
        --> book/src/SUMMARY.md
        [A](a.md) [B](b.md)
        --> book/src/a.md
        [on another page](<#Two words>) [nowhere](#gone)
        --> book/src/b.md
        ## Two words
        --> docusaurus.config.js
        export default {presets: [['classic', {docs: {versions: {current: {path: 'v7'}, '6.x': {path: 'v6'}}}}]]};
        --> versions.json
        ["6.x"]
        --> docs/a.md
        [now](/docs/v7/a) [then](/docs/v6/old) [never](/docs/v6/a)
        --> versioned_docs/version-6.x/old.md
        Old.
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout docusaurus
    book/src/a.md:1 info unchecked-link: only the site's build can make `#Two words`, so it was not checked
    book/src/a.md:1 error broken-heading: this note has no heading `gone`
    docs/a.md:1 error broken-link: no note at `/docs/v6/a`
    ");
}

#[test]
fn a_pattern_in_the_navigation_lists_its_folder() {
    let vault = vault(
        "
        --> mkdocs.yml
        nav:
          - Guides: guide/*.md
        --> docs/index.md
        --> docs/guide/a.md
        --> docs/stray.md
        ",
    );
    let orphans = vault.check().diagnostics.into_iter().filter(|found| found.rule == "orphan");
    assert_eq!(orphans.map(|found| found.path).collect::<Vec<_>>(), ["docs/stray.md"]);
    insta::assert_snapshot!(moved(&vault, "docs/guide", "docs/manual"), @"
    --> mkdocs.yml
    nav:
      - Guides: manual/*.md
    ");
    insta::assert_snapshot!(moved(&vault, "docs/guide", "docs/a, b"), @"refused: in `mkdocs.yml`, the navigation lists `guide/`, and could no longer do so; change that entry first");
}

#[test]
fn an_address_in_no_folder_of_ours_is_another_site() {
    let links = "[a](/shop/kilns?new) [b](/guide/gone) [c](/shop/kilns.md)";
    insta::assert_snapshot!(problems(&vault(&format!("--> guide/a.md\n{links}"))), @"
    layout plain
    guide/a.md:1 info outside-link: `/shop/kilns?new` is outside the vault, and was not checked
    guide/a.md:1 warning orphan: nothing links to this note
    guide/a.md:1 error broken-link: no note at `/guide/gone`
    guide/a.md:1 error broken-link: no note at `/shop/kilns.md`
    ");
    let site = vault(&format!(
        "--> mkdocs.yml\nplugins:\n  - blog\nnav: [guide/a.md]\n--> docs/blog/posts/b.md\n--> docs/guide/a.md\n{links}"
    ));
    insta::assert_snapshot!(problems(&site), @"
    layout mkdocs
    docs/guide/a.md:1 info outside-link: `/shop/kilns?new` is outside the site, and was not checked
    docs/guide/a.md:1 error broken-link: no note at `/guide/gone`
    docs/guide/a.md:1 error broken-link: no note at `/shop/kilns.md`
    ");
    assert!(site.check().diagnostics.iter().all(|found| found.rule != "orphan"));
    let beside =
        vault("--> site/docusaurus.config.js\n--> site/docs/a.md\n--> guide/b.mdx\n[b](/guide/gone)");
    assert!(problems(&beside).contains("guide/b.mdx:1 info unchecked-link"));
}

#[test]
fn a_link_reaches_a_page_in_any_language() {
    let vault = vault(
        "
        --> mkdocs.yml
        nav: [a.md, b.md]
        plugins:
          - i18n:
              languages:
                - locale: en
                - locale: fr
        --> docs/a.fr.md
        [x](b.md#four) [y](../b/#glaze) [z](gone.md) [w](b.md#gone)
        --> docs/b.en.md
        ## Kiln
        Glaze
        : A coat of glass.
        --> docs/b.fr.md
        ## Four
        ",
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout mkdocs
    docs/a.fr.md:1 error broken-link: no note named `gone.md`
    docs/a.fr.md:1 error broken-heading: `docs/b.fr.md` has no heading `gone`
    ");
    insta::assert_snapshot!(moved(&vault, "docs/a.fr.md", "docs/g/a.fr.md"), @"
    --> docs/g/a.fr.md
    [x](../b.fr.md#four) [y](../b/#glaze) [z](gone.md) [w](../b.fr.md#gone)
    --> mkdocs.yml
    nav: [g/a.md, b.md]
    plugins:
      - i18n:
          languages:
            - locale: en
            - locale: fr
    ");
    insta::assert_snapshot!(moved(&vault, "docs/b.en.md", "docs/c.en.md"), @"refused: one entry in `mkdocs.yml` lists both `docs/b.en.md` and its translation `docs/b.fr.md`; move their folder, or change that entry first");
}

#[test]
fn a_relative_address_stays_in_its_version() {
    let vault = vault(
        r#"
        --> docusaurus.config.js
        --> versions.json
        ["1.0"]
        --> versioned_docs/version-1.0/g/b.md
        --> docs/a.md
        [b](g/b)
        --> docs/g/b.md
        "#,
    );
    insta::assert_snapshot!(moved(&vault, "docs/g/b.md", "docs/g/c.md"), @"
    --> docs/a.md
    [b](g/c)
    --> docs/g/c.md
    ");
}

#[test]
fn a_note_beside_the_site_may_be_built_into_it() {
    let vault = vault(
        "
        --> site/mkdocs.yml
        --> site/docs/g/a.md
        <!-- include: lib/taken.md -->
        [x](#kiln) [y](#gone)
        --> site/docs/b.md
        --> lib/taken.md
        ## Kiln
        [b](../b.md)
        --> lib/README.md
        [b](../b.md) [c](../docs/b.md)
        ",
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout plain
    lib/README.md:1 info unchecked-link: once published, `../b.md` may lead to `site/docs/b.md`, so it was not checked
    lib/README.md:1 error broken-link: no note at `../docs/b.md`
    site/docs/g/a.md:2 error broken-heading: this note has no heading `gone`
    ");
}

#[test]
fn a_redirect_covers_nothing_below_it() {
    let vault = vault(
        "
        --> docusaurus.config.js
        redirects: [{from: '/docs'}, {from: '/docs/old'}]
        --> docs/a.md
        [a](/docs/old) [b](/docs/tags/clay) ![c](gone.png)
        ",
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout docusaurus
    docs/a.md:1 info unchecked-link: only the site's build can make `/docs/old`, so it was not checked
    docs/a.md:1 info unchecked-link: only the site's build can make `/docs/tags/clay`, so it was not checked
    docs/a.md:1 error broken-link: no file named `gone.png`
    ");
}

#[test]
fn a_readme_may_have_its_own_address() {
    let vault = vault(
        "
        --> docusaurus.config.js
        --> docs/kiln.md
        [a](/docs/kiln/readme#firing) [b](/docs/kiln#firing) [c](/docs/clay/readme)
        --> docs/kiln/readme.md
        ---
        slug: ./readme
        ---
        ## Firing
        --> docs/clay/README.md
        Mud.
        ",
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout docusaurus
    docs/kiln.md:1 error broken-heading: this note has no heading `firing`
    ");
}
