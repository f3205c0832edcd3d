//! Apps that are used on the folder itself.

use super::*;

#[test]
fn logseq() {
    let vault = vault(
        r#"
        --> logseq/config.edn
        {:file/name-format :triple-lowbar
         ;; :hidden ["pages"]
         :journal/page-title-format "EEE, dd.MM.yyyy"}
        --> journals/2031_03_19.md
        - Saw a #wren and [a friend]([[birds/robin]]), as on [[Thu, 20.03.2031]].
        --> pages/contents.md
        tags:: wren, Garden visitors

        ## Birds
        	- [[Wed, 19.03.2031]] [[Jenny]] [[Urgent]] ![](../assets/nest.png) ![](../assets/gone.png)
        - ((64116664-78ea-458f-b45f-db085090d9cf)) ((00000000-78ea-458f-b45f-db085090d9cf))
        --> pages/wren.md
        alias:: Jenny

        - Small.
          id:: 64116664-78ea-458f-b45f-db085090d9cf
        --> pages/birds___robin.md
        - Red.
        --> pages/visitors.md
        title:: Garden visitors
        --> assets/nest.png
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout logseq
    pages/contents.md:4 info broken-link: no note named `Urgent`
    pages/contents.md:4 error broken-link: no file at `../assets/gone.png`
    pages/contents.md:5 warning broken-link: no block has the id `00000000-78ea-458f-b45f-db085090d9cf`
    ");
    insta::assert_snapshot!(moved(&vault, "pages/wren.md", "pages/birds___winter wren.md"), @"
    --> journals/2031_03_19.md
    - Saw a #[[birds/winter wren]] and [a friend]([[birds/robin]]), as on [[Thu, 20.03.2031]].
    --> pages/birds___winter wren.md
    alias:: Jenny

    - Small.
      id:: 64116664-78ea-458f-b45f-db085090d9cf
    --> pages/contents.md
    tags:: birds/winter wren, Garden visitors

    ## Birds
    	- [[Wed, 19.03.2031]] [[Jenny]] [[Urgent]] ![](../assets/nest.png) ![](../assets/gone.png)
    - ((64116664-78ea-458f-b45f-db085090d9cf)) ((00000000-78ea-458f-b45f-db085090d9cf))
    ");
    insta::assert_snapshot!(moved(&vault, "pages/birds___robin.md", "pages/robin.md"), @"
    --> journals/2031_03_19.md
    - Saw a #wren and [a friend]([[robin]]), as on [[Thu, 20.03.2031]].
    --> pages/robin.md
    - Red.
    ");
    insta::assert_snapshot!(moved(&vault, "pages/visitors.md", "pages/guests.md"), @"
    --> pages/guests.md
    title:: Garden visitors
    ");
    insta::assert_snapshot!(moved(&vault, "assets/nest.png", "assets/egg.png"), @"
    --> assets/egg.png
    --> pages/contents.md
    tags:: wren, Garden visitors

    ## Birds
    	- [[Wed, 19.03.2031]] [[Jenny]] [[Urgent]] ![](../assets/egg.png) ![](../assets/gone.png)
    - ((64116664-78ea-458f-b45f-db085090d9cf)) ((00000000-78ea-458f-b45f-db085090d9cf))
    ");
}

#[test]
fn dendron() {
    let vault = vault(
        r#"
        --> dendron.yml
        workspace: {vaults: [{fsPath: vault, name: shed}]}
        --> vault/root.md
        [[the saw|tools.saw#blade-care]] [[dendron://shed/tools.saw]] [[tools]] #sharp ![](/assets/saw.png)
        ![[tools.saw#blade-care,1:#*]] ![[tools.*]] [[tools.saw#^oil]] [[dendron://other/a]]
        [[the axe|tools.axe]] ![[tools.saw#storage:#gone]]
        --> vault/tools.saw.md
        ## Blade care
        Oil it. ^oil
        Often.
        ## Storage
        --> vault/tags.sharp.md
        --> vault/assets/saw.png
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout dendron
    vault/root.md:2 info outside-link: `dendron://other/a` is outside the site, and was not checked
    vault/root.md:3 error broken-link: no note named `tools.axe`
    vault/root.md:3 error broken-heading: `vault/tools.saw.md` has no heading `storage:#gone`
    vault/tags.sharp.md:1 warning empty-note: this note is empty, but is linked from 1 other
    ");
    insta::assert_snapshot!(moved(&vault, "vault/tools.saw.md", "vault/tools.bow-saw.md"), @"
    --> vault/root.md
    [[the saw|tools.bow-saw#blade-care]] [[dendron://shed/tools.bow-saw]] [[tools]] #sharp ![](/assets/saw.png)
    ![[tools.bow-saw#blade-care,1:#*]] ![[tools.*]] [[tools.bow-saw#^oil]] [[dendron://other/a]]
    [[the axe|tools.axe]] ![[tools.bow-saw#storage:#gone]]
    --> vault/tools.bow-saw.md
    ## Blade care
    Oil it. ^oil
    Often.
    ## Storage
    ");
    insta::assert_snapshot!(moved(&vault, "vault/tags.sharp.md", "vault/tags.keen.md"), @"
    --> vault/root.md
    [[the saw|tools.saw#blade-care]] [[dendron://shed/tools.saw]] [[tools]] #keen ![](/assets/saw.png)
    ![[tools.saw#blade-care,1:#*]] ![[tools.*]] [[tools.saw#^oil]] [[dendron://other/a]]
    [[the axe|tools.axe]] ![[tools.saw#storage:#gone]]
    --> vault/tags.keen.md
    ");
    insta::assert_snapshot!(moved(&vault, "vault/tools.saw.md", "vault/old/saw.md"), @"refused: the link at vault/root.md:1 cannot spell `vault/old/saw.md`; choose another name, or change that link first");
    insta::assert_snapshot!(reworded(&vault, "tools.saw", "Blade care", "Care of the blade"), @"
    --> vault/root.md
    [[the saw|tools.saw#care-of-the-blade]] [[dendron://shed/tools.saw]] [[tools]] #sharp ![](/assets/saw.png)
    ![[tools.saw#care-of-the-blade,1:#*]] ![[tools.*]] [[tools.saw#^oil]] [[dendron://other/a]]
    [[the axe|tools.axe]] ![[tools.saw#storage:#gone]]
    --> vault/tools.saw.md
    ## Care of the blade
    Oil it. ^oil
    Often.
    ## Storage
    ");
    insta::assert_snapshot!(moved(&vault, "vault/assets/saw.png", "vault/assets/img/saw.png"), @"
    --> vault/assets/img/saw.png
    --> vault/root.md
    [[the saw|tools.saw#blade-care]] [[dendron://shed/tools.saw]] [[tools]] #sharp ![](/assets/img/saw.png)
    ![[tools.saw#blade-care,1:#*]] ![[tools.*]] [[tools.saw#^oil]] [[dendron://other/a]]
    [[the axe|tools.axe]] ![[tools.saw#storage:#gone]]
    ");
}

#[test]
fn foam() {
    let vault = vault(
        r#"
        --> .vscode/foam.json
        --> README.md
        [[watering]] [[beds]] [[later]]

        [watering]: care/how-to-water.md "Watering"
        --> care/how-to-water.md
        Daily.
        --> beds/index.md
        Two.
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout foam
    README.md:1 info broken-link: no note named `later`
    ");
    insta::assert_snapshot!(moved(&vault, "care/how-to-water.md", "care/water.md"), @r#"
    --> README.md
    [[watering]] [[beds]] [[later]]

    [watering]: care/water.md "Watering"
    --> care/water.md
    Daily.
    "#);
}

#[test]
fn llm_wiki() {
    let vault = vault(
        r#"
        --> wiki/index.md
        [[yeast]]
        --> wiki/log.md
        Made [[yeast]], put off [[rye]].
        --> wiki/yeast.md
        ---
        sources: [yeast.md]
        ---
        Eats sugar.
        --> raw/yeast.md
        See [[wiki/yeast]] and [more](/blog/).
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout llm-wiki
    wiki/log.md:1 info broken-link: no note named `rye`
    ");
    insta::assert_snapshot!(moved(&vault, "wiki/yeast.md", "wiki/leaven.md"), @r#"
    --> wiki/index.md
    [[leaven]]
    --> wiki/leaven.md
    ---
    sources: [yeast.md]
    ---
    Eats sugar.
    skipped "raw/yeast.md": `raw/yeast.md` is a record, so its links stay as they were written
    skipped "wiki/log.md": `wiki/log.md` is a record, so its links stay as they were written
    "#);
    insta::assert_snapshot!(moved(&vault, "raw/yeast.md", "raw/2031/wild yeast.md"), @"
    --> raw/2031/wild yeast.md
    See [[wiki/yeast]] and [more](/blog/).
    --> wiki/yeast.md
    ---
    sources: [wild yeast.md]
    ---
    Eats sugar.
    ");
}

#[test]
fn obsidian_keeps_reserved_escapes() {
    let vault = vault(
        r#"
        --> .obsidian/app.json
        --> Home.md
        [a](Seeds.md) [b](Q%26A.md)
        --> Seeds.md
        Peas.
        --> Q&A.md
        Why?
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout plain
    Home.md:1 error broken-link: no note named `Q%26A.md`
    Q&A.md:1 warning orphan: nothing links to this note
    ");
    insta::assert_snapshot!(moved(&vault, "Seeds.md", "Seeds&bulbs; $5, old.md"), @"
    --> Home.md
    [a](Seeds&amp;bulbs;%20$5,%20old.md) [b](Q%26A.md)
    --> Seeds&bulbs; $5, old.md
    Peas.
    ");
}

#[test]
fn logseq_keeps_names_properties_and_backups() {
    let vault = vault(
        r#"
        --> logseq/config.edn
        {:file/name-format :triple-lowbar} ;; :hidden ["pages"]
        --> logseq/bak/a.md
        [[p/c]]
        --> pages/a.md
        alias:: first

        - [[p/c]] #topic
        --> pages/p___c.md
        "#,
    );
    insta::assert_snapshot!(moved(&vault, "p/c", "p/d"), @"
    --> pages/a.md
    alias:: first

    - [[p/d]] #topic
    --> pages/p___d.md
    ");
    insta::assert_snapshot!(result(&vault, "set", json!({"note": "a", "key": "status", "value": "done"})), @"invalid-note: cannot change `status` in `pages/a.md`: frontmatter would displace its `key:: value` properties; use `vaultmd replace`");
    insta::assert_snapshot!(result(&vault, "rename_tag", json!({"from": "topic", "to": "theme"})), @"refused: here the tag `topic` is a page; rename that with `vaultmd mv`");
}

#[test]
fn dendron_notes_have_ids_and_tags_are_notes() {
    let vault = vault(
        r#"
        --> dendron.yml
        --> notes/root.md
        ---
        tags: [sharp]
        ---
        --> notes/tags.sharp.md
        "#,
    );
    insta::assert_snapshot!(moved(&vault, "tags.sharp", "tags.keen"), @"
    --> notes/root.md
    ---
    tags: [keen]
    ---
    --> notes/tags.keen.md
    ");
    insta::assert_snapshot!(result(&vault, "daily", json!({})), @r#"
    --> notes/daily.journal.2031.06.15.md
    ---
    id: n7fd2c4c4aa80cfd1132b
    title: "15"
    updated: 1939291200000
    created: 1939291200000
    ---
    "#);
}

#[test]
fn a_source_is_never_edited_and_a_link_means_the_page() {
    let vault = vault(
        r#"
        --> index.md
        [[yeast]]
        --> raw/yeast.md
        Clipped.
        --> wiki/baking/yeast.md
        Eats sugar.
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"layout llm-wiki");
    insta::assert_snapshot!(result(&vault, "append", json!({"note": "raw/yeast.md", "text": "More."})), @"refused: `raw/yeast.md` is a captured source, which is never edited (`folders.sources`)");
    insta::assert_snapshot!(result(&vault, "merge", json!({"from": "raw/yeast.md", "into": "index"})), @"refused: cannot merge `raw/yeast.md` into `index.md`: the first is a record, which stays as it is");
}

#[test]
fn what_an_app_takes_as_written_is_no_fault() {
    for files in [
        "--> docusaurus.config.js\n--> docs/_part.md\n--> docs/a.md\nimport Part from './\\_part.md';\n\n{!./made.md!}",
        &format!("--> README.md\n---\nArchived.\n---\n{}", "[a](README.md) ".repeat(20)),
        "--> mkdocs.yml\nplugins:\n- gen-files\n- coverage:\n    page_path: dev/tested\nnav: [index.md, dev/tested.md]\n--> docs/index.md\n[a](dev/tested.md) [b](dump.json)",
        "--> README.md\narn:aws:secretsmanager:eu-west-1:1:secret:demo/test/mysql-Yi6mvL --secret=somerandomstring1234",
        "--> README.md\n[[1,3],[2,6]] [[-1, 0.5]] [[\"a\"], [\"b\"]] [[ -f ~/.kiln ]] [[ \"$a\" = b ]] [](<()>)",
        "--> README.md\n# CO₂ and H₂O\n[a](#co-and-ho) [b](#timer://?t=25) [c](#view=wide)",
        "--> docusaurus.config.js\n--> .gitignore\ndocs/api/*.md\n--> docs/a.md\n[a](/docs/api/fire#hot)",
        "--> docusaurus.config.js\n--> docs/a.md\n## Step 1 { /*#one:-mix*/ }\n[a](#one:-mix)",
        "--> quartz.config.ts\n--> docs/index.md\n--> content/index.md\n[[index]] %% [[b]] %%\n--> content/b.md\n---\ndraft: true\n---",
        "--> book.toml\n--> src/help.txt\n--> src/SUMMARY.md\n[a](a.md)\n--> src/a.md\n{{#include help.txt}}\n\n[a](#fire)",
        "--> README.md\n```\npassword: tr0ub4dor\n```",
        "--> docusaurus.config.js\n--> versions.json\n[\"1\"]\n--> versioned_docs/version-1/a.md\nA.\n--> versioned_sidebars/version-1-sidebars.json\n{\"all\": [\"version-1/a\"]}",
        "--> mkdocs.yml\n--> docs/index.md\n:::kiln.Cone\n\n[a](#kiln.Cone.melt)",
        "--> docusaurus.config.js\ndocs: {sidebarPath: './bar.js'}\n--> bar.ts\n['a', {slug: '/all'}]\n--> docs/a.md\n[a](/docs/all)",
        "--> mkdocs.yml\nhooks: [codes.py]\n--> docs/index.md\n[a](#ash) [b](#tin) [c](#lead)",
        "--> mkdocs.yml\n--> docs/index.md\n## Cone 6 { id=\"mid.fire\" }\n[a](#mid.fire)",
        "--> mkdocs.yml\n--> docs/index.md\n=== \"Gas\"\n\n    Hot.\n\n[a](#__tabbed_1_1)",
        "--> mkdocs.yml\n--> help.snap\n--> docs/index.md\n{%\n  include-markdown \"../help.snap\"\n%}\n\n[a](#fire)",
        "--> mkdocs.yml\n--> docs/common/how-to-fire.md\nHot.\n--> docs/a.md\n{% include-markdown 'common/how-to-fire.md' %}\n--> docs/b.md\n{% include-markdown 'common/how-to-fire.md' %}",
        "--> docusaurus.config.js\n--> docs/a.md\n[a](/rules/semi)",
        "--> README.md\n## Of [clay][1]\n[a](#of-clay)\n\n[1]: https://clay.test",
        "--> docusaurus.config.js\ndocs: {lastVersion: 'current'}\n--> versions.json\n[\"1\"]\n--> versioned_docs/version-1/a.md\nA.\n--> docs/b.md\n[a](/docs/1/a)",
        "--> quartz.config.ts\n--> quartz/static/raw.md\nRaw.\n--> content/index.md\n[a](/static/raw.md)",
        "--> dendron.yml\n--> root.md\n---\nid: a\ncreated: 0\n---",
        "--> logseq/config.edn\n--> assets/c#_1.png\n--> pages/a.md\n- ![](../assets/c#_1.png)",
        "--> quartz.config.ts\n--> .gitignore\n.obsidian\n--> content/a.md\n---\ntags: [raku kiln]\n---\n[[a]]",
    ] {
        let found = problems(&vault(files));
        assert_eq!(
            found.lines().skip(1).filter(|line| !line.contains("unchecked-link")).collect::<String>(),
            ""
        );
    }
}

#[test]
fn logseq_reads_frontmatter_by_the_line() {
    let vault = vault(
        "
        --> logseq/config.edn
        --> pages/raku_firing.md
        ---
        title: raku firing
        alias: raku,smoke firing
        tags: [[kiln]], [[glaze]], #clay
        public: true
        public: true
        ---
        --> pages/kiln.md
        ---
        related: [[glaze]]
        ---
        - [[raku firing]] [[smoke firing]]
        --> pages/glaze.md
        - Glass.
        ",
    );
    insta::assert_snapshot!(problems(&vault), @"layout logseq");
    insta::assert_snapshot!(moved(&vault, "pages/glaze.md", "pages/potter's slip, thin.md"), @"
    --> pages/kiln.md
    ---
    related: [[potter's slip, thin]]
    ---
    - [[raku firing]] [[smoke firing]]
    --> pages/potter's slip, thin.md
    - Glass.
    --> pages/raku_firing.md
    ---
    title: raku firing
    alias: raku,smoke firing
    tags: [[kiln]], [[potter's slip, thin]], #clay
    public: true
    public: true
    ---
    ");
}

#[test]
fn foam_tells_namesakes_apart_by_a_definition() {
    let vault = vault(
        "
        --> .foam/templates/new.md
        --> index.md
        [[glaze]] [[a/glaze]]

        [glaze]: lists/glaze
        --> a/glaze.md
        A tag.
        --> lists/glaze.md
        A list.
        ",
    );
    insta::assert_snapshot!(problems(&vault), @"layout foam");
    insta::assert_snapshot!(moved(&vault, "lists/glaze.md", "lists/slip.md"), @"
    --> index.md
    [[slip]] [[a/glaze]]

    [glaze]: lists/slip
    --> lists/slip.md
    A list.
    ");
    insta::assert_snapshot!(moved(&vault, "lists/glaze.md", "shelf/glaze.md"), @"
    --> index.md
    [[shelf/glaze]] [[a/glaze]]

    [glaze]: shelf/glaze
    --> shelf/glaze.md
    A list.
    ");
}
