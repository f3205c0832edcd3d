//! `vaultmd base`, and what a rename does to the files around a base.

use crate::common::TestVault;

fn shelf() -> TestVault {
    TestVault::new([
        (".obsidian/types.json", r#"{"types": {"rating": "number"}}"#),
        ("Dune.md", "---\nrating: 5\nshelf: =top\n---\n"),
        ("Emma.md", "---\nrating: 4\n---\n"),
        ("Bad.base", "filters: rating.rund() > 3\n"),
        (
            "Top.base",
            "filters: rating > 3\nviews:\n  - name: All\n    order: [file.name, rating, shelf]\n    summaries: {rating: Average}\n  - {name: One, limit: 1}\n",
        ),
    ])
}

#[test]
fn prints_a_view() {
    let vault = shelf();
    insta::assert_snapshot!(vault.run(&["base", "Top"]).stdout, @"
    file.name  rating  shelf
    Dune       5       =top
    Emma       4

    all  rating  4.5
    2 rows
    view `All`, of: All, One
    ");
    assert_eq!(
        vault.run(&["base", "Top.base", "--format", "csv"]).stdout,
        "file.name,rating,shelf\nDune,5,'=top\nEmma,4,\n"
    );
    assert_eq!(vault.run(&["base", "Top.base#One", "--format", "paths"]).stdout, "Dune.md\n");
    let errors = [&["base", "Bad.base"][..], &["base", "Top.base", "--view", "Onee"], &["base", "Dune"]];
    insta::assert_snapshot!(errors.map(|arguments| vault.run(arguments).stderr).concat(), @"
    error: `Bad.base`, line 1: there is no function `rund`; did you mean `round`?
      rating.rund() > 3
             ^
    error: there is no view `Onee`; did you mean `One`?
    error: `Dune.md` is no `.base` file, and has no `base` block
    ");
}

#[test]
fn a_renamed_property_keeps_its_type_and_can_be_undone() {
    let vault = shelf();
    assert!(vault.run(&["rename", "property", "rating", "stars", "--dry-run"]).stdout.contains("types.json"));
    vault.run(&["rename", "property", "rating", "stars"]);
    assert_eq!(vault.read(".obsidian/types.json"), r#"{"types": {"stars": "number"}}"#);
    assert_eq!(vault.run(&["base", "Top", "--format", "paths"]).stdout, "Dune.md\nEmma.md\n");
    vault.run(&["undo"]);
    assert_eq!(vault.read(".obsidian/types.json"), r#"{"types": {"rating": "number"}}"#);
}

#[test]
fn a_base_that_moves_is_rewritten_too() {
    let vault = TestVault::new([
        ("Books/Dune.md", "Sand."),
        ("Books/All.base", "filters: file.inFolder(\"Books\")\n"),
    ]);
    vault.run(&["mv", "Books", "Shelf", "--strict"]);
    assert_eq!(vault.read("Shelf/All.base"), "filters: file.inFolder(\"Shelf\")\n");
}
