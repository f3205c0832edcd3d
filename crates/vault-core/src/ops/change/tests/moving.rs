use serde_json::json;

use super::{planned, result};
use crate::Vault;
use crate::testing::vault;

fn moved(vault: &Vault, from: &str, to: &str) -> String {
    result(vault, "move", json!({"from": from, "to": to}))
}

#[test]
fn reads_a_destination_as_people_mean_it() {
    let vault = vault("--> wet/Pond.md\n--> img/frog.png\n--> Reeds.md");
    for (from, to, meant) in [
        ("wet/Pond.md", "Lake", "Lake.md"),
        ("Pond", "Lake", "wet/Lake.md"),
        ("[[Pond]]", "Node.js", "wet/Node.js.md"),
        ("Pond", "img", "img/Pond.md"),
        ("Pond", "dry/", "dry/Pond.md"),
        ("Pond", ".", "Pond.md"),
        ("Pond", "POND", "wet/POND.md"),
        ("frog.png", "toad v1.2", "img/toad v1.2.png"),
        ("wet", "img", "img/wet"),
        ("wet/", "Wet", "Wet"),
    ] {
        assert_eq!(planned(&vault, "move", json!({"from": from, "to": to})).unwrap().details["to"], meant);
    }
    for (to, code) in [
        ("Reeds", "already-exists"),
        ("reeds", "already-exists"),
        ("../x", "unsafe-path"),
        ("/x", "unsafe-path"),
        (".git/x", "unsafe-path"),
        ("", "invalid-argument"),
    ] {
        assert!(moved(&vault, "wet/Pond.md", to).starts_with(code), "{to}");
    }
}

#[test]
fn every_kind_of_link_follows_a_folder() {
    let vault = vault(
        r#"
        --> .gitignore
        private
        --> private/a.md
        ---
        up: '[[wet/Pond]]'
        ---
        [folder](../wet/) [raw](../wet/Pond.md?plain=1) [page](../wet/Pond.html) [hidden](../wet/.depth)

        [id]: <../wet/Pond.md> "title"
        --> b.canvas
        {"nodes": [{"file": "wet/Pond.md"}, {"text": "\"[[wet/Pond|x]]\" [[Pond]]"}]}
        --> wet/.depth
        --> wet/Pond.md
        [out](../../code/main.rs) [root](../) [here](.) [[#Self]] [[Gone]]
        "#,
    );
    insta::assert_snapshot!(moved(&vault, "wet", "Tom's/wet land"), @r#"
    --> Tom's/wet land/Pond.md
    [out](../../../code/main.rs) [root](../../) [here](.) [[#Self]] [[Gone]]
    --> b.canvas
    {"nodes": [{"file": "Tom's/wet land/Pond.md"}, {"text": "\"[[Tom's/wet land/Pond|x]]\" [[Pond]]"}]}
    --> private/a.md
    ---
    up: '[[Tom''s/wet land/Pond]]'
    ---
    [folder](../Tom's/wet%20land/) [raw](../Tom's/wet%20land/Pond.md?plain=1) [page](../Tom's/wet%20land/Pond.html) [hidden](../Tom's/wet%20land/.depth)

    [id]: <../Tom's/wet land/Pond.md> "title"
    "#);
    insta::assert_snapshot!(moved(&vault, "wet/Pond.md", "a/b/Pond.md"), @r#"
    --> a/b/Pond.md
    [out](../../../code/main.rs) [root](../../) [here](../../wet) [[#Self]] [[Gone]]
    --> b.canvas
    {"nodes": [{"file": "a/b/Pond.md"}, {"text": "\"[[a/b/Pond|x]]\" [[Pond]]"}]}
    --> private/a.md
    ---
    up: '[[a/b/Pond]]'
    ---
    [folder](../wet/) [raw](../a/b/Pond.md?plain=1) [page](../a/b/Pond.html) [hidden](../wet/.depth)

    [id]: <../a/b/Pond.md> "title"
    "#);
}

#[test]
fn a_link_never_comes_to_hold_by_luck() {
    let files = "--> a/n.md\n[[Plan]] [x](Plan.md)\n--> a/Plan.md\n--> long/Plan.md\n--> Root.md\n--> b.canvas\n{\"nodes\": [{\"file\": \"Root.md\"}]}";
    insta::assert_snapshot!(moved(&vault(files), "a/n.md", "c/") + &moved(&vault(files), "Root", "c/"), @r#"
    --> c/n.md
    [[a/Plan]] [x](a/Plan.md)
    --> b.canvas
    {"nodes": [{"file": "c/Root.md"}]}
    --> c/Root.md
    "#);
    let browsed =
        vault("--> vaultmd.yaml\nlinks: {for_browsers: true}\n--> a/n.md\n[x](P.md) [[P]]\n--> a/P.md");
    assert_eq!(moved(&browsed, "P", "b/"), "--> a/n.md\n[x](../b/P.md) [[P]]\n--> b/P.md\n");
}

#[test]
fn aliases_and_titles_keep_their_notes() {
    let vault = vault(
        "--> vaultmd.yaml\nlinks: {match: [alias, title]}\n--> a.md\n[[Ada]] [[Vale]]\n--> x.md\n\
         --> Vale.md\n---\ntitle: Vale\naliases: [Ada]\n---",
    );
    assert_eq!(moved(&vault, "x", "Ada"), "--> Ada.md\n--> a.md\n[[Vale]] [[Vale]]\n");
    assert!(moved(&vault, "Vale", "V").ends_with("[[Ada]] [[V]]\n"));
}

#[test]
fn refuses_a_name_that_a_link_cannot_hold() {
    let vault = vault(
        "--> a.md\n\n[[P]]\n--> P.md\n--> vaultmd.yaml\nlinks: {in_property_text: true}\n--> b.md\n---\nk: see [[Q]]\n---\n--> Q.md",
    );
    insta::assert_snapshot!([("P", "C# tips"), ("P", "a|b"), ("P", ".trash/"), ("Q", "Re: x")].map(|(from, to)| moved(&vault, from, to)).concat(), @"
    refused: cannot use `C# tips.md`: a wikilink cannot spell a name with `#`; choose another name
    refused: cannot use `a|b.md`: a wikilink cannot spell a name with `|`; choose another name
    refused: the link at a.md:2 cannot reach `.trash/P.md`, which is hidden; choose another name, or change that link first
    refused: the link at b.md:2 would no longer be read as a link to the same file; choose another name, or change that link first
    ");
}

#[test]
fn a_heading_that_holds_the_link_keeps_its_own() {
    let vault = vault("--> a.md\n## On [[P]]\n--> b.md\n[[a#On P]]\n--> P.md\n--> c.canvas\n{");
    insta::assert_snapshot!(moved(&vault, "P", "Q"), @r#"
    --> Q.md
    --> a.md
    ## On [[Q]]
    --> b.md
    [[a#On Q]]
    skipped "c.canvas": cannot read the links of `c.canvas`: EOF while parsing an object at line 2 column 0
    "#);
}

#[test]
fn tells_of_what_only_looks_like_a_link() {
    let said = moved(&vault("--> a.md\n---\nup: [[P]]\n---\n--> P.md"), "P", "Q");
    assert!(said.starts_with("--> Q.md\nskipped \"a.md\": `a.md` still says `[[P]]`"), "{said}");
}

#[test]
fn renames_a_heading() {
    let vault = vault(
        r##"
        --> a.md
        # One
        ## Set up
        ### Notes
        # Two
        ### Notes
        [[#set up]]
        --> b.md
        [[a#One#Set up#Notes|x]] [y](a.md#set-up) [z](a.md#Set%20up) [[a#Two]] `[[a#Set up]]`
        --> c.canvas
        {"nodes": [{"file": "a.md", "subpath": "#Set up"}]}
        "##,
    );
    let renamed = |from, to| result(&vault, "rename_heading", json!({"note": "a", "from": from, "to": to}));
    insta::assert_snapshot!(renamed("Set up", "Step 1: go") + &renamed("Notes", "x") + &renamed("Tow", "x") + &renamed("One", "Two"), @r##"
    --> a.md
    # One
    ## Step 1: go
    ### Notes
    # Two
    ### Notes
    [[#Step 1 go]]
    --> b.md
    [[a#One#Step 1 go#Notes|x]] [y](a.md#step-1-go) [z](a.md#Step%201%20go) [[a#Two]] `[[a#Set up]]`
    --> c.canvas
    {"nodes": [{"file": "a.md", "subpath": "#Step 1 go"}]}
    ambiguous: `a.md` has several headings `Notes`; name the one above it too, as in `Outer#Notes`
    not-found: `a.md` has no heading `Tow`; expected one of: One, Set up, Notes, Two, Notes
    refused: the link at b.md:1 could no longer single out its heading; choose another name, or change that link first
    "##);
}
