//! Each kind of evidence, beside an accident that it must not excuse.

/// The findings on links and navigation, a line each.
fn judged(fixture: &str) -> String {
    let vault = crate::testing::vault(fixture);
    let rules = [
        "broken-link",
        "broken-heading",
        "inexact-link",
        "broken-navigation",
        "outside-link",
        "unchecked-link",
    ];
    let reports = rules.map(|rule| crate::testing::findings(rule, &vault));
    let lines = reports.iter().flat_map(|report| report.lines()).filter(|line| !line.starts_with(' '));
    lines.map(|line| line.trim_end_matches(", so it was not checked")).collect::<Vec<_>>().join("\n")
}

#[test]
fn other_files_show_what_the_build_writes() {
    insta::assert_snapshot!(judged("
        --> mkdocs.yml
        nav: [index.md, news.md, gone.md]
        --> Makefile
        cp HISTORY.md docs/news.md
        --> .github/workflows/pages.yml
        run: apidoc --out docs/kilns
        --> docs/.gitignore
        /settings.md
        --> lib/settings.md
        --> docs/tour.ipynb
        --> docs/index.md
        [a](news.md) [b](kilns/raku.md) [c](settings.md#heat) [d](tour.md)
        [e](gone.md) [f](glazes/ash.md)
        "), @"
    docs/index.md:2:1 error: no note named `gone.md`
    docs/index.md:2:14 error: no note at `glazes/ash.md`
    mkdocs.yml:1:26 warning: there is no page `gone.md`
    docs/index.md:1:1 info: `Makefile` names `news.md` and may make it
    docs/index.md:1:14 info: `.github/workflows/pages.yml` names `kilns/raku.md` and may make it
    docs/index.md:1:33 info: `.gitignore` covers `settings.md#heat`
    docs/index.md:1:55 info: `tour.md` may be made from `docs/tour.ipynb`
    ");
}

#[test]
fn many_alike_are_a_step_only_where_own_code_runs() {
    let book = |settings: &str| {
        judged(&format!(
            "
        --> book.toml
        [preprocessor.ids]
        {settings}
        --> src/SUMMARY.md
        [A](a.md)
        --> src/a.md
        [a](clay.body) [b](clay.slip) [c](kiln.cone)
        [d](made/a1.md) [e](made/a2.md) [f](made/a3.md)
        [g](lone/a1.md) [h](b.md#lone)
        [i](#r-ash) [j](#r-tin) [k](#r-lead)
        --> src/b.md
        "
        ))
    };
    insta::assert_snapshot!(book("command = \"python ids.py\""), @"
    src/a.md:3:1 error: no note at `lone/a1.md`
    src/a.md:3:17 error: `src/b.md` has no heading `lone`
    src/a.md:1:1 info: `clay.body` is one of many alike that the build may make
    src/a.md:1:16 info: `clay.slip` is one of many alike that the build may make
    src/a.md:1:31 info: `kiln.cone` is one of many alike that the build may make
    src/a.md:2:1 info: `made/a1.md` is one of many alike that the build may make
    src/a.md:2:17 info: `made/a2.md` is one of many alike that the build may make
    src/a.md:2:33 info: `made/a3.md` is one of many alike that the build may make
    src/a.md:4:1 info: `#r-ash` is one of many alike that the build may make
    src/a.md:4:13 info: `#r-tin` is one of many alike that the build may make
    src/a.md:4:25 info: `#r-lead` is one of many alike that the build may make
    ");
    assert_eq!(book("command = \"mdbook-toc\"").matches("error").count(), 11);
}

#[test]
fn an_unknown_generator_has_its_own_addresses() {
    insta::assert_snapshot!(judged("
        --> manual/astro.config.mjs
        --> manual/pages/clay.md
        ## kiln.fire
        --> manual/pages/guide/start.md
        [a](/clay/) [b](../made/) [c](../clay.md#kiln-fire)
        [d](gone.md) [e](../clay.md#gone)
        --> notes/a.md
        [a](../made/)
        "), @"
    manual/pages/guide/start.md:2:1 error: no note named `gone.md`
    notes/a.md:1:1 error: no note at `../made/`
    manual/pages/guide/start.md:2:14 error: `manual/pages/clay.md` has no heading `gone`
    manual/pages/guide/start.md:1:1 info: once published, `/clay/` may lead to `manual/pages/clay.md`
    manual/pages/guide/start.md:1:13 info: `../made/` is an address on a site whose generator is not known
    ");
}

#[test]
fn a_slip_is_never_excused() {
    insta::assert_snapshot!(judged("
        --> hugo.toml
        baseURL = '/'
        --> content/guides/firing.md
        ## Cooling
        {{ table() }}
        --> content/log.md
        --> content/a.md
        [a](/guides/firng/) [b](/gudies/firing/) [c](/guides/firing/#coolng)
        The [blog](/blog/) is a blog, and [d](/guides/firing/#cones) may be made.
        "), @"
    content/a.md:1:1 error: no note at `/guides/firng/`
    content/a.md:1:21 error: no note at `/gudies/firing/`
    content/a.md:1:42 error: `content/guides/firing.md` has no heading `coolng`
    content/a.md:2:5 info: only the site's build can make `/blog/`
    content/a.md:2:35 info: only the site's build can make `/guides/firing/#cones`
    ");
}

#[test]
fn a_clipping_keeps_the_links_of_its_page() {
    insta::assert_snapshot!(judged("
        --> .obsidian/app.json
        {}
        --> pictures/kiln.png
        --> Kilns.md
        ---
        source: https://pottery.test/kilns
        ---
        ![](/images/a.png) [1](#fn-1) [next](wheels)
        ![](pictures/gone.png) ![[gone.png]] [[#Gone]]
        "), @"
    Kilns.md:5:1 error: no file at `pictures/gone.png`
    Kilns.md:5:24 error: no file named `gone.png`
    Kilns.md:5:38 error: this note has no heading `Gone`
    Kilns.md:4:1 info: `/images/a.png` belongs to the page that this note was clipped from
    Kilns.md:4:20 info: `#fn-1` belongs to the page that this note was clipped from
    Kilns.md:4:31 info: `wheels` belongs to the page that this note was clipped from
    ");
}

#[test]
fn a_clone_lacks_what_git_ignores() {
    let clone = "
        --> .obsidian/app.json
        {}
        --> .gitignore
        *.pdf
        --> a.md
        ![[manual.pdf]]
        ";
    assert!(judged(clone).starts_with("a.md:1:1 info"));
    assert!(judged(&format!("{clone}--> other.pdf\n")).starts_with("a.md:1:1 error"));
}

#[test]
fn a_heading_is_not_sought_in_a_file_that_a_browser_would_miss() {
    insta::assert_snapshot!(judged("--> old/faq.md\n--> new/a.md\n[a](faq.md#why)"), @"new/a.md:1:1 warning: a browser finds nothing at `faq.md`");
}

#[test]
fn either_of_two_apps_may_follow_a_link() {
    let notes = "--> deep/kiln.md\n--> notes/a.md\n[[kiln]]\n--> loose/b.md\n[[kiln]]\n";
    assert_eq!(judged(&format!("--> dendron.yml\n{notes}")), "notes/a.md:1:1 error: no note named `kiln`");
    assert_eq!(judged(&format!("--> dendron.yml\n--> .vscode/foam.json\n{notes}")), "");
    let graph = "--> logseq/config.edn\n--> pages/kiln.md\ntitle:: Oven\n--> pages/a.md\n[[Oven]] [[kiln]]\n";
    assert_ne!(judged(graph), "");
    assert_eq!(judged(&format!("--> .obsidian/app.json\n{{}}\n{graph}")), "");
}

#[test]
fn a_build_may_lead_to_a_note() {
    let report = crate::testing::check(
        "orphan",
        "
        --> site/mkdocs.yml
        --> scripts/pages.sh
        cp USERS.md site/docs/
        --> site/docs/index.md
        --> USERS.md
        --> README.md
        --> .github/SECURITY.md
        See [who](../TEAM.md) and https://github.com/pottery/kiln/blob/main/RULES.md
        --> RULES.md
        --> TEAM.md
        --> stray.md
        --> manual/kilns.md
        ---
        title: Kilns
        sidebar_position: 2
        ---
        ",
    );
    assert!(report.starts_with("stray.md") && report.lines().count() == 2, "{report}");
}

#[test]
fn the_options_of_docusaurus_may_be_a_constant() {
    assert_eq!(
        judged(
            "
        --> web/docusaurus.config.js
        const manual = {path: '../manual', routeBasePath: '/', sidebarPath: './sidebars.js'};
        --> web/blog/post.md
        [a](/kilns)
        --> manual/kilns.md
        "
        ),
        ""
    );
}

#[test]
fn a_page_of_dead_addresses_was_clipped() {
    let links = |count| (0..count).map(|number| format!("[a](part{number}.html) ")).collect::<String>();
    assert_eq!(judged(&format!("--> a.md\n{} [b](gone.md)", links(10))).matches("error").count(), 1);
    assert_eq!(judged(&format!("--> a.md\n{}", links(3))).matches("error").count(), 3);
}

#[test]
fn what_lies_beside_a_book_or_a_workspace_is_outside() {
    insta::assert_snapshot!(judged("
        --> dendron.yml
        --> notes/a.md
        [[../code/kiln.ts]]
        "), @"notes/a.md:1:1 info: `../code/kiln.ts` is outside the site, and was not checked");
    insta::assert_snapshot!(judged("
        --> book.toml
        --> src/SUMMARY.md
        [A](a.md) [B](clay/b.md)
        --> src/clay/b.md
        --> src/a.md
        [other](../glazes/ash.md) [too far](../clay/b.md) [gone](../NEWS.md)
        "), @"
    src/a.md:1:27 error: no note at `../clay/b.md`
    src/a.md:1:51 error: no note at `../NEWS.md`
    src/a.md:1:1 info: `../glazes/ash.md` is outside the site, and was not checked
    ");
}

#[test]
fn a_generator_without_pages_publishes_the_manual() {
    let report = crate::testing::check("orphan", "--> web/hugo.yaml\n--> docs/kilns.md\n--> stray.md\n");
    assert!(report.starts_with("stray.md") && report.lines().count() == 2, "{report}");
}

#[test]
fn a_definition_that_foam_follows_is_a_link() {
    let report = judged("--> .foam/x\n--> kilns.md\n--> a.md\n[[kilns]]\n\n[kilns]: klins \"Kilns\"\n");
    assert_eq!(report, "a.md:3:1 error: no note named `klins`");
}

#[test]
fn a_note_that_a_script_copies_is_a_page() {
    let files = "--> mkdocs.yml\n--> docs/index.md\n--> kiln/README.md\n[a](/kiln/made/)\n";
    assert!(judged(files).contains("error"));
    assert!(!judged(&format!("{files}--> pages.sh\ncp kiln/README.md docs/kiln.md")).contains("error"));
}

#[test]
fn anchors_that_start_alike_are_made_by_an_unknown_generator() {
    let report =
        judged("--> docs/config.json\n--> docs/a.md\n[a](#api.mix) [b](#api.fire) [c](#api.cool) [d](#gone)");
    assert_eq!((report.matches("info").count(), report.matches("error").count()), (3, 1));
}

#[test]
fn a_vault_of_wikilinks_needs_no_exact_paths() {
    let files = "--> pictures/kiln.png\n--> notes/a.md\n![](pictures/kiln.png)\n--> b.md\n";
    assert!(judged(files).contains("warning"));
    assert_eq!(judged(&format!("{files}{}", "[[a]] ".repeat(20))), "");
}

#[test]
fn a_value_that_dendron_fills_in_makes_no_heading() {
    assert!(judged("--> dendron.yml\n--> a.md\n{{fm.title}}\n\n[[a#gone]]").contains("error"));
}

#[test]
fn naming_a_folder_that_exists_excuses_no_page_in_it() {
    let files = "--> docusaurus.config.js\n--> moved.json\n[\"/docs/kilns/old\"]\n--> src/pages/index.js\n--> docs/kilns/a.md\n";
    let report = judged(&format!("{files}[a](/docs/kilns/gone)\n[b](/docs/kilns/old)"));
    assert!(report.contains("a.md:1:1 error") && report.contains("a.md:2:1 info"), "{report}");
}

#[test]
fn a_heading_in_html_has_an_anchor() {
    assert_eq!(judged("--> a.md\n<h2 align=\"center\"> Hot <b>kilns</b> </h2>\n\n[a](#hot-kilns)"), "");
}

#[test]
fn a_part_that_is_found_by_name_is_read_where_it_ends_up() {
    let report = judged(
        "
        --> mkdocs.yml
        --> docs/kilns/gas.md
        ## Flue
        {% include 'outer.md' %}
        --> docs/parts/outer.md
        {% include 'inner.md' %}
        --> docs/parts/inner.md
        [a](#flue) [b](gas.md)
        [c](gone.md)
        ",
    );
    assert_eq!(report, "docs/parts/inner.md:2:1 error: no note named `gone.md`");
}

#[test]
fn foam_may_be_published_with_tabs() {
    assert!(judged("--> .foam/x\n--> a.md\n=== \"Gas\"\n\n    [a](gone.md)").contains("gone.md"));
}

#[test]
fn a_link_from_another_folder_still_needs_its_anchor() {
    let pages = "--> b/one.md\n# Flue\n--> b/two.md\n--> b/three.md\n--> a/a.md\n";
    let report = judged(&format!("{pages}[a](one#flue)\n[b](two#gone)\n[c](three)"));
    assert!(report.contains("a.md:1:1 info") && report.contains("a.md:2:1 error"), "{report}");
}

#[test]
fn an_example_an_ending_and_a_blog_excuse_nothing() {
    for files in [
        "--> docusaurus.config.js\n--> docs/a.md\n[a](#gone)\n```js\nimport { App } from './App'\n<App />\n```",
        "--> docusaurus.config.js\n--> make.json\n[\"*.kiln.md\"]\n--> docs/a.md\n[a](kiln.md)",
        "--> mkdocs.yml\nplugins:\n- blog\n--> docs/blog/posts/a.md\n![a](a/gone.gif)",
    ] {
        assert!(judged(files).contains("a.md:1:1 error"), "{files}");
    }
}

#[test]
fn an_unpublished_version_is_no_duplicate() {
    let text = "The kiln is lit at dawn. It reaches its heat by noon, and is left to cool for two days.";
    let report = |folder: &str| {
        crate::testing::check(
            "duplicate-content",
            &format!("--> docs/a.md\n{text}\n--> {folder}/a.md\n{text}"),
        )
    };
    assert!(report("versioned_docs/version-1").is_empty() && !report("old").is_empty());
}
