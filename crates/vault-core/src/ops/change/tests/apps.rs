//! Each app's links: what is found broken, and what a move or a rename writes.

use serde_json::json;

use super::result;
use crate::testing::vault;
use crate::{Severity, Vault};

fn problems(vault: &Vault) -> String {
    let found = vault
        .check()
        .diagnostics
        .into_iter()
        .filter(|found| found.severity > Severity::Info || found.rule.ends_with("-link"));
    let lines = found.map(|found| {
        format!("{}:{} {} {}: {}\n", found.path, found.line, found.severity.name(), found.rule, found.message)
    });
    format!("layout {}\n{}", vault.layout(), lines.collect::<String>())
}

fn moved(vault: &Vault, from: &str, to: &str) -> String {
    result(vault, "move", json!({"from": from, "to": to}))
}

fn reworded(vault: &Vault, note: &str, from: &str, to: &str) -> String {
    result(vault, "rename_heading", json!({"note": note, "from": from, "to": to}))
}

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
fn quartz() {
    let vault = vault(
        r#"
        --> quartz.config.ts
        --> content/index.md
        [Moss](/plants/Soft-moss) [[soft-moss#where-it-grows]] [in full](plants/Soft%20moss.md) [[Bryophyte]] [[plants/Soft moss]]
        [tag](/tags/green) [folder](/plants/) [no tag](/tags/blue) [Fern](/plants/fern)
        --> content/plants/Lichen.md
        Grey.
        --> content/plants/Soft moss.md
        ---
        aliases: [Bryophyte]
        tags: [green]
        ---
        ## Where it grows
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout quartz
    content/index.md:2 error broken-link: no note at `/tags/blue`
    content/index.md:2 error broken-link: no note at `/plants/fern`
    ");
    insta::assert_snapshot!(moved(&vault, "content/plants/Soft moss.md", "content/low/Moss.md"), @"
    --> content/index.md
    [Moss](/low/Moss) [[Moss#where-it-grows]] [in full](low/Moss.md) [[Bryophyte]] [[low/Moss]]
    [tag](/tags/green) [folder](/plants/) [no tag](/tags/blue) [Fern](/plants/fern)
    --> content/low/Moss.md
    ---
    aliases: [Bryophyte]
    tags: [green]
    ---
    ## Where it grows
    ");
    insta::assert_snapshot!(reworded(&vault, "Soft moss", "Where it grows", "Habitat"), @"
    --> content/index.md
    [Moss](/plants/Soft-moss) [[soft-moss#habitat]] [in full](plants/Soft%20moss.md) [[Bryophyte]] [[plants/Soft moss]]
    [tag](/tags/green) [folder](/plants/) [no tag](/tags/blue) [Fern](/plants/fern)
    --> content/plants/Soft moss.md
    ---
    aliases: [Bryophyte]
    tags: [green]
    ---
    ## Habitat
    ");
}

#[test]
fn mkdocs() {
    let vault = vault(
        r#"
        --> mkdocs.yml
        site_url: https://example.org/kiln/
        markdown_extensions:
          - pymdownx.emoji: {emoji_index: !!python/name:material.twemoji }
        nav:
          - index.md
          - Firing: "guide/firing.md"
        --> docs/index.md
        [a](guide/firing.md#cafe-heat) [b](/kiln/guide/firing/) [c](guide/firing/#ramp) [d](guide/firing.md#terms)

        !!! note

            [e](guide/firing.md) and [gone](gone.md)

        <figure markdown>
        [f](guide/firing.md) [elsewhere](/shop/)
        </figure>
        --> docs/guide/firing.md
        ## Café — heat
        `ramp`{ #ramp } [home](../../)

        --8<-- "parts/terms.md"
        --> parts/terms.md
        ## Terms
        [start](../index.md)
        --> docs/stray.md
        Text.
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout mkdocs
    docs/index.md:5 error broken-link: no note named `gone.md`
    docs/index.md:8 info outside-link: `/shop/` is outside the site, and was not checked
    docs/stray.md:1 warning orphan: nothing links to this note
    ");
    insta::assert_snapshot!(moved(&vault, "docs/guide/firing.md", "docs/firing.md"), @r#"
    --> docs/firing.md
    ## Café — heat
    `ramp`{ #ramp } [home](../)

    --8<-- "parts/terms.md"
    --> docs/index.md
    [a](firing.md#cafe-heat) [b](/kiln/firing/) [c](firing/#ramp) [d](firing.md#terms)

    !!! note

        [e](firing.md) and [gone](gone.md)

    <figure markdown>
    [f](firing.md) [elsewhere](/shop/)
    </figure>
    --> mkdocs.yml
    site_url: https://example.org/kiln/
    markdown_extensions:
      - pymdownx.emoji: {emoji_index: !!python/name:material.twemoji }
    nav:
      - index.md
      - Firing: "firing.md"
    "#);
    insta::assert_snapshot!(moved(&vault, "docs/guide/firing.md", "firing.md"), @"refused: the link at docs/index.md:1 would lead to `firing.md`, which its site does not publish; choose another name, or change that link first");
    insta::assert_snapshot!(moved(&vault, "parts/terms.md", "parts/words.md"), @r#"
    --> docs/guide/firing.md
    ## Café — heat
    `ramp`{ #ramp } [home](../../)

    --8<-- "parts/words.md"
    --> parts/words.md
    ## Terms
    [start](../index.md)
    "#);
    insta::assert_snapshot!(reworded(&vault, "firing", "Café — heat", "Thé — heat"), @r#"
    --> docs/guide/firing.md
    ## Thé — heat
    `ramp`{ #ramp } [home](../../)

    --8<-- "parts/terms.md"
    --> docs/index.md
    [a](guide/firing.md#the-heat) [b](/kiln/guide/firing/) [c](guide/firing/#ramp) [d](guide/firing.md#terms)

    !!! note

        [e](guide/firing.md) and [gone](gone.md)

    <figure markdown>
    [f](guide/firing.md) [elsewhere](/shop/)
    </figure>
    "#);
}

#[test]
fn mdbook_in_a_subfolder() {
    let vault = vault(
        r#"
        --> guide/book.toml
        --> guide/src/SUMMARY.md
        - [Bowline](knots/bowline.md)
        --> guide/src/knots/bowline.md
        [API](../../api/index.html) [print](../print.html) [self](bowline.html)
        {{#include steps.md:2:}}
        --> guide/src/knots/steps.md
        Loop.
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout plain
    guide/src/knots/bowline.md:1 info outside-link: `../../api/index.html` is outside the site, and was not checked
    ");
    insta::assert_snapshot!(moved(&vault, "guide/src/knots/bowline.md", "guide/src/loop.md"), @"
    --> guide/src/SUMMARY.md
    - [Bowline](loop.md)
    --> guide/src/loop.md
    [API](../api/index.html) [print](print.html) [self](loop.html)
    {{#include knots/steps.md:2:}}
    ");
}

#[test]
fn docusaurus() {
    let vault = vault(
        r#"
        --> docusaurus.config.js
        export default {baseUrl: '/', presets: [['classic', {docs: {sidebarPath: require.resolve('./sidebars.js')}}]],
          themeConfig: {navbar: {items: [{to: '/docs/kiln/firing'}]}}};
        --> sidebars.js
        export default {main: ['intro', {type: 'category', label: 'Kiln', items: ['kiln/firing', 'kiln/glaze']}]};
        --> docs/intro.mdx
        [a](/docs/kiln/firing#slow) [b](./01-kiln/02-firing.md) [c](kiln/firing) [d](/docs/colour) ![](/img/kiln.png)
        [e](/blog/2031/03/19/opening) [f](/about) [g](/docs/category/kiln) [gone](/docs/kiln/gone)
        --> docs/01-kiln/02-firing.md
        ## Go slowly {#slow}
        --> docs/01-kiln/glazing.md
        ---
        id: glaze
        slug: /colour
        ---
        --> blog/2031-03-19-opening.md
        Open.
        --> src/pages/about.tsx
        --> static/img/kiln.png
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"
    layout docusaurus
    docs/intro.mdx:2 error broken-link: no note at `/docs/kiln/gone`
    ");
    insta::assert_snapshot!(moved(&vault, "docs/01-kiln/02-firing.md", "docs/heat.md"), @"
    --> docs/heat.md
    ## Go slowly {#slow}
    --> docs/intro.mdx
    [a](/docs/heat#slow) [b](./heat.md) [c](heat) [d](/docs/colour) ![](/img/kiln.png)
    [e](/blog/2031/03/19/opening) [f](/about) [g](/docs/category/kiln) [gone](/docs/kiln/gone)
    --> docusaurus.config.js
    export default {baseUrl: '/', presets: [['classic', {docs: {sidebarPath: require.resolve('./sidebars.js')}}]],
      themeConfig: {navbar: {items: [{to: '/docs/heat'}]}}};
    --> sidebars.js
    export default {main: ['intro', {type: 'category', label: 'Kiln', items: ['heat', 'kiln/glaze']}]};
    ");
    insta::assert_snapshot!(moved(&vault, "docs/01-kiln/glazing.md", "docs/01-kiln/paint.md"), @"
    --> docs/01-kiln/paint.md
    ---
    id: glaze
    slug: /colour
    ---
    ");
    insta::assert_snapshot!(moved(&vault, "static/img/kiln.png", "static/oven.png"), @"
    --> docs/intro.mdx
    [a](/docs/kiln/firing#slow) [b](./01-kiln/02-firing.md) [c](kiln/firing) [d](/docs/colour) ![](/oven.png)
    [e](/blog/2031/03/19/opening) [f](/about) [g](/docs/category/kiln) [gone](/docs/kiln/gone)
    --> static/oven.png
    ");
    insta::assert_snapshot!(reworded(&vault, "02-firing", "Go slowly {#slow}", "Take care {#slow}"), @"
    --> docs/01-kiln/02-firing.md
    ## Take care {#slow}
    ");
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
fn imports_follow_and_a_page_stays_on_its_site() {
    let vault = vault(
        r#"
        --> docusaurus.config.js
        --> docs/guide/a.mdx
        import Part from '../_part.md';
        import Note from '../parts/Note';

        [b](../b.md) <img src={require('./kiln.png').default} />
        ```js
        import Note from '../parts/Note';
        ```
        --> docs/guide/kiln.png
        --> docs/_part.md
        --> docs/b.md
        --> docs/parts/Note.jsx
        "#,
    );
    insta::assert_snapshot!(moved(&vault, "docs/guide/a.mdx", "docs/a.mdx"), @"
    --> docs/a.mdx
    import Part from './_part.md';
    import Note from './parts/Note';

    [b](b.md) <img src={require('./guide/kiln.png').default} />
    ```js
    import Note from '../parts/Note';
    ```
    ");
    insta::assert_snapshot!(moved(&vault, "docs/b.md", "docs/_b.md"), @"refused: the link at docs/guide/a.mdx:4 would lead to `docs/_b.md`, which its site does not publish; choose another name, or change that link first");
}

#[test]
fn a_book_keeps_its_contents() {
    let vault = vault(
        r#"
        --> book.toml
        --> src/SUMMARY.md
        [A](a.md) [B](ch/b.md)
        --> src/a.md
        [one](ch/b.md) [two](ch/b.html)
        --> src/ch/b.md
        "#,
    );
    insta::assert_snapshot!(moved(&vault, "src/ch/b.md", "src/ch/README.md"), @"
    --> src/SUMMARY.md
    [A](a.md) [B](ch/README.md)
    --> src/a.md
    [one](ch/index.md) [two](ch/index.html)
    --> src/ch/README.md
    ");
    insta::assert_snapshot!(moved(&vault, "src/SUMMARY.md", "src/toc.md"), @"refused: `src/SUMMARY.md` must stay where it is: the site's generator looks for it there");
    insta::assert_snapshot!(result(&vault, "merge", json!({"from": "a", "into": "b"})), @"refused: cannot merge `src/a.md` into `src/ch/b.md`: the site's navigation would list one page twice; remove the first one's entry");
}

#[test]
fn mkdocs_inherits_and_its_plugins_list_too() {
    let vault = vault(
        r#"
        --> mkdocs.yml
        INHERIT: base.yml
        --> base.yml
        plugins:
          - awesome-pages
        nav:
          - my page.md
        --> docs/my page.md
        ## One two
        --> docs/g/.pages
        nav: [a.md]
        --> docs/g/a.md
        [x](../my page.md) <a href="../../my%20page/#one-two">y</a>
        "#,
    );
    insta::assert_snapshot!(moved(&vault, "docs/my page.md", "docs/mine.md"), @r#"
    --> base.yml
    plugins:
      - awesome-pages
    nav:
      - mine.md
    --> docs/g/a.md
    [x](../mine.md) <a href="../../mine/#one-two">y</a>
    --> docs/mine.md
    ## One two
    "#);
    insta::assert_snapshot!(moved(&vault, "docs/g/a.md", "docs/h/a.md"), @"refused: in `docs/g/.pages`, the navigation lists `a.md`, and could no longer do so; change that entry first");
    insta::assert_snapshot!(reworded(&vault, "my page", "One two", "Three"), @r#"
    --> docs/g/a.md
    [x](../my page.md) <a href="../../my%20page/#three">y</a>
    --> docs/my page.md
    ## Three
    "#);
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
fn what_an_app_takes_as_written_is_no_fault() {
    for files in [
        "--> docusaurus.config.js\n--> docs/_part.md\n--> docs/a.md\nimport Part from './\\_part.md';\n\n{!./made.md!}",
        &format!("--> README.md\n---\nArchived.\n---\n{}", "[a](README.md) ".repeat(20)),
        "--> mkdocs.yml\nplugins:\n- gen-files\n- coverage:\n    page_path: dev/tested\nnav: [index.md, dev/tested.md]\n--> docs/index.md\n[a](dev/tested.md) [b](dump.json)",
        "--> README.md\narn:aws:secretsmanager:eu-west-1:1:secret:demo/test/mysql-Yi6mvL --secret=somerandomstring1234",
        "--> logseq/config.edn\n--> assets/c#_1.png\n--> pages/a.md\n- ![](../assets/c#_1.png)",
        "--> quartz.config.ts\n--> .gitignore\n.obsidian\n--> content/a.md\n---\ntags: [raku kiln]\n---\n[[a]]",
    ] {
        assert_eq!(problems(&vault(files)).lines().skip(1).collect::<String>(), "");
    }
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
    assert!(problems(&beside).contains("guide/b.mdx:1 info outside-link"));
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
    lib/README.md:1 info broken-link: no note at `../b.md`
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
    docs/a.md:1 error broken-link: no file named `gone.png`
    ");
}
