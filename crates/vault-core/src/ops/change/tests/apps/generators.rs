//! Each site generator, with its navigation and includes.

use super::*;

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
    guide/src/knots/bowline.md:1 info unchecked-link: only the site's build can make `../print.html`, so it was not checked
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
    docs/intro.mdx:2 info unchecked-link: only the site's build can make `/docs/category/kiln`, so it was not checked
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
fn a_canvas_among_the_pages_starts_from_their_folder() {
    let vault = vault(
        r#"
        --> quartz.config.ts
        --> content/img/kiln.png
        --> content/plan.canvas
        {"nodes": [{"file": "img/kiln.png"}]}
        "#,
    );
    insta::assert_snapshot!(problems(&vault), @"layout quartz");
    insta::assert_snapshot!(moved(&vault, "content/img/kiln.png", "content/img/oven.png"), @r#"
    --> content/img/oven.png
    --> content/plan.canvas
    {"nodes": [{"file": "img/oven.png"}]}
    "#);
}
