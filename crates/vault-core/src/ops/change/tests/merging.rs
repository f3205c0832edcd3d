//! `merge`, `extract` and `remove`.

use serde_json::json;

use super::result;
use crate::testing::vault;

#[test]
fn a_merge_keeps_both_notes_and_every_link() {
    let vault = vault(
        "
        --> wet/Pool.md
        ---
        tags: [water, deep]
        size: 1.50 # metres
        status: old
        ---
        ## Fish
        Carp[^1] ![](./fish.png) ^f

        [^1]: Seen once.
        --> wet/fish.png
        --> Pond.md
        ---
        tags: [Water]
        status: new
        ---
        ## Fish
        Pike[^1] ^f

        [^1]: Often.
        --> b.md
        [[Pool]] [[Pool#Fish]] ![[Pool#^f]] [[Pond#Fish]] [[Pond#^f]]
        ",
    );
    insta::assert_snapshot!(result(&vault, "merge", json!({"from": "Pool", "into": "Pond"})), @"
    --> .trash/Pool.md
    ---
    tags: [water, deep]
    size: 1.50 # metres
    status: old
    ---
    ## Fish
    Carp[^1] ![](./fish.png) ^f

    [^1]: Seen once.
    --> Pond.md
    ---
    tags: [Water, deep]
    status: new
    size: 1.50 # metres
    aliases:
      - Pool
    ---
    ## Fish
    Pike[^1] ^f

    ## Pool

    > [!note] Other values, from Pool
    > - status: `old`

    ## Fish (Pool)
    Carp[^1-2] ![](./wet/fish.png) ^f-2

    [^1-2]: Seen once.

    [^1]: Often.
    --> b.md
    [[Pond]] [[Pond#Fish (Pool)]] ![[Pond#^f-2]] [[Pond#Fish]] [[Pond#^f]]
    ");
    assert!(
        result(&vault, "merge", json!({"from": "Pond", "into": "Pond.md"})).starts_with("invalid-argument")
    );
}

#[test]
fn an_extracted_section_takes_its_links_and_footnotes() {
    let vault = vault(
        "
        --> a.md
        Intro[^both], see [[#Pumps]].

        ## Gear
        Nets[^own][^both] and [b](./b.md), after [[#End]].
        ### Pumps
        Loud. ^p

        ## End

        [^own]: Only here.
        [^both]: Shared.
        --> b.md
        ![[a#^p]] [[a#Gear]] [[a#End]]
        ",
    );
    insta::assert_snapshot!(result(&vault, "extract", json!({"note": "a", "heading": "Gear", "to": "sub/Gear"})), @"
    --> a.md
    Intro[^both], see [[Gear#Pumps]].

    ## Gear
    [Gear](sub/Gear.md)

    ## End

    [^both]: Shared.
    --> b.md
    ![[Gear#^p]] [[Gear#Gear]] [[a#End]]
    --> sub/Gear.md
    ## Gear
    Nets[^own][^both] and [b](../b.md), after [[a#End]].
    ### Pumps
    Loud. ^p

    [^own]: Only here.
    [^both]: Shared.
    ");
}

#[test]
fn footnotes_do_not_land_in_open_code() {
    let vault = vault("--> a.md\n[^1]: Source.\n\n## H\nClaim[^1]\n```\nopen");
    let shown = result(&vault, "extract", json!({"note": "a", "heading": "H", "to": "b"}));
    assert!(shown.ends_with("```\nopen\n```\n\n[^1]: Source.\n"), "{shown}");
}

#[test]
fn a_file_that_is_in_use_is_removed_only_by_force() {
    let vault = vault("--> a.md\n[[a]]\n--> b.md\n[[c]]\n\n<img src=\"d.png\">\n--> c.md\n--> d.png");
    let requests = [
        json!({"note": "a"}),
        json!({"note": "c"}),
        json!({"note": "d.png"}),
        json!({"note": "c", "force": true}),
    ];
    insta::assert_snapshot!(requests.map(|request| result(&vault, "remove", request)).concat(), @r#"
    --> .trash/a.md
    [[a]]
    refused: `c.md` is linked to from `b.md:1`; change that first, merge it into another note, or use --force
    refused: `d.png` is linked to from `b.md:3`; change that first, merge it into another note, or use --force
    --> .trash/c.md
    problems "b.md": this link led to `c.md`, which is gone
    "#);
}

#[test]
fn merged_notes_do_not_run_together() {
    let merge = |from: &str, into: &str| {
        let vault = crate::testing::vault_of([("A.md", from), ("B.md", into), ("C.md", "![[A#A]]")]);
        result(&vault, "merge", json!({"from": "A", "into": "B"}))
    };
    assert!(merge("intro\n\n## A\nalpha\n", "## B\nb\n## C\n").contains("![[B#A (A)]]"));
    assert!(merge("paid\n", "```\npaid\n```\n").contains("```\n\npaid\n"));
    assert!(merge("1. a\n", "1. b\n").contains("1. b\n\n## A\n\n1. a\n"));
    assert!(merge("---\nkanban-plugin: basic\n---\n", "b\n").starts_with("refused"));
}

#[test]
fn a_section_is_not_torn_from_its_html_and_a_shared_footnote_keeps_its_links() {
    let vault = vault(
        "--> a.md\n<details>\n\n## In\nx\n\n</details>\n\n## B\ny[^1]\n\n## C\nz[^1]\n\n[^1]: f ^id\n--> b.md\n[[a#^id]]",
    );
    let extract = |heading| result(&vault, "extract", json!({"note": "a", "heading": heading, "to": "n"}));
    assert!(extract("In").contains("one end of a `<details>`"));
    assert!(extract("B").contains("--> n.md") && !extract("B").contains("--> b.md"));
}
