//! What moves and renames do to bases, Dataview's queries, canvases and property types.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

use super::{applied, planned, result};
use crate::ops::Base;
use crate::testing::{vault, vault_of};
use crate::{Operation, Vault};

fn library() -> Vault {
    vault(
        r##"
        --> .obsidian/types.json
        {"types": {"rating": "number"}}
        --> Books.md
        --> shelf/Dune.md
        ---
        rating: 5
        kind: "[[Books]]"
        ---
        #read/twice
        --> a.base
        filters:
          and:
            - kind == link("Books") # Books
            - 'file.hasLink(''[[Books#Top|all]]'') && file.hasTag("#read/twice", "ready")'
            - "file.inFolder(\"shelf/\") && file.path != \"shelf/Dune.md\""
        formulas:
          x: >-
            if(rating, this.rating + note["rating"],
              tags.filter(value == "rating").contains("read"))
        properties:
          note.rating: {displayName: rating}
        views:
          - order: [rating, formula.x]
            sort:
              - property: note.rating
        --> b.md
        > ```base
        > filters: file.name == "Books" || rating
        > ```

        ```dataview
        TABLE rating FROM "shelf" AND (#read OR [[Books|b]]) WHERE contains(file.tags, "#read")
        ```
        --> c.canvas
        {"nodes": [{"text": "#read\n```base\nfilters: kind == link(\"Books\")\n```"}]}
        "##,
    )
}

#[test]
fn a_move_reaches_every_spelling_of_a_name() {
    insta::assert_snapshot!(result(&library(), "move", json!({"from": "Books.md", "to": "Ann's \"list\".md"})), @r##"
    --> Ann's "list".md
    --> a.base
    filters:
      and:
        - kind == link("Ann's \"list\"") # Books
        - 'file.hasLink(''[[Ann\''s "list"#Top|all]]'') && file.hasTag("#read/twice", "ready")'
        - "file.inFolder(\"shelf/\") && file.path != \"shelf/Dune.md\""
    formulas:
      x: >-
        if(rating, this.rating + note["rating"],
          tags.filter(value == "rating").contains("read"))
    properties:
      note.rating: {displayName: rating}
    views:
      - order: [rating, formula.x]
        sort:
          - property: note.rating
    --> b.md
    > ```base
    > filters: file.name == "Ann's \"list\"" || rating
    > ```

    ```dataview
    TABLE rating FROM "shelf" AND (#read OR [[Ann's "list"|b]]) WHERE contains(file.tags, "#read")
    ```
    --> c.canvas
    {"nodes": [{"text": "#read\n```base\nfilters: kind == link(\"Ann's \\\"list\\\"\")\n```"}]}
    --> shelf/Dune.md
    ---
    rating: 5
    kind: "[[Ann's \"list\"]]"
    ---
    #read/twice
    problems "Ann's \"list\".md": Windows and Android cannot store a name with `"`
    "##);
    insta::assert_snapshot!(result(&library(), "move", json!({"from": "shelf", "to": "room/case"})), @r##"
    --> a.base
    filters:
      and:
        - kind == link("Books") # Books
        - 'file.hasLink(''[[Books#Top|all]]'') && file.hasTag("#read/twice", "ready")'
        - "file.inFolder(\"room/case/\") && file.path != \"room/case/Dune.md\""
    formulas:
      x: >-
        if(rating, this.rating + note["rating"],
          tags.filter(value == "rating").contains("read"))
    properties:
      note.rating: {displayName: rating}
    views:
      - order: [rating, formula.x]
        sort:
          - property: note.rating
    --> b.md
    > ```base
    > filters: file.name == "Books" || rating
    > ```

    ```dataview
    TABLE rating FROM "room/case" AND (#read OR [[Books|b]]) WHERE contains(file.tags, "#read")
    ```
    "##);
}

#[test]
fn a_rename_reaches_only_what_it_names() {
    insta::assert_snapshot!(result(&library(), "rename_property", json!({"from": "rating", "to": "my stars"})), @r##"
    --> .obsidian/types.json
    {"types": {"my stars": "number"}}
    --> a.base
    filters:
      and:
        - kind == link("Books") # Books
        - 'file.hasLink(''[[Books#Top|all]]'') && file.hasTag("#read/twice", "ready")'
        - "file.inFolder(\"shelf/\") && file.path != \"shelf/Dune.md\""
    formulas:
      x: >-
        if(note["my stars"], this["my stars"] + note["my stars"],
          tags.filter(value == "rating").contains("read"))
    properties:
      note.my stars: {displayName: rating}
    views:
      - order: [my stars, formula.x]
        sort:
          - property: note.my stars
    --> b.md
    > ```base
    > filters: file.name == "Books" || note["my stars"]
    > ```

    ```dataview
    TABLE rating FROM "shelf" AND (#read OR [[Books|b]]) WHERE contains(file.tags, "#read")
    ```
    --> shelf/Dune.md
    ---
    my stars: 5
    kind: "[[Books]]"
    ---
    #read/twice
    skipped "b.md": check the query in `b.md`: on line 6, `rating` may be the property
    "##);
    insta::assert_snapshot!(result(&library(), "rename_tag", json!({"from": "read", "to": "done"})), @r##"
    --> a.base
    filters:
      and:
        - kind == link("Books") # Books
        - 'file.hasLink(''[[Books#Top|all]]'') && file.hasTag("#done/twice", "ready")'
        - "file.inFolder(\"shelf/\") && file.path != \"shelf/Dune.md\""
    formulas:
      x: >-
        if(rating, this.rating + note["rating"],
          tags.filter(value == "rating").contains("read"))
    properties:
      note.rating: {displayName: rating}
    views:
      - order: [rating, formula.x]
        sort:
          - property: note.rating
    --> b.md
    > ```base
    > filters: file.name == "Books" || rating
    > ```

    ```dataview
    TABLE rating FROM "shelf" AND (#done OR [[Books|b]]) WHERE contains(file.tags, "#read")
    ```
    --> c.canvas
    {"nodes": [{"text": "#done\n```base\nfilters: kind == link(\"Books\")\n```"}]}
    --> shelf/Dune.md
    ---
    rating: 5
    kind: "[[Books]]"
    ---
    #done/twice
    skipped "a.base": check the query in `a.base`: on line 9, `read` may be the tag
    skipped "b.md": check the query in `b.md`: on line 6, `read` may be the tag
    "##);
}

#[test]
fn what_is_not_certain_is_listed() {
    let vault = vault(
        r#"
        --> Book template.md
        Blank.
        --> Old.md
        Text.
        --> New.md
        More.
        --> a.base
        filters: '!file.name.contains("template") && file.hasLink("Old")'
        --> broken.base
        filters: [link("Old")
        "#,
    );
    insta::assert_snapshot!(result(&vault, "move", json!({"from": "Book template.md", "to": "Blank.md"})), @r#"
    --> Blank.md
    Blank.
    skipped "a.base": check the query in `a.base`: on line 1, the test of `file.name` for `template` comes out differently for `Book template.md`
    "#);
    insta::assert_snapshot!(result(&vault, "merge", json!({"from": "Old", "into": "New"})), @r#"
    --> .trash/Old.md
    Text.
    --> New.md
    ---
    aliases:
      - Old
    ---
    More.

    Text.
    --> a.base
    filters: '!file.name.contains("template") && file.hasLink("New")'
    skipped "broken.base": check the query in `broken.base`: on line 1, `Old` may stand for `Old.md`
    "#);
}

#[test]
fn a_name_of_unknown_use_is_listed() {
    for (filter, operation, from, to) in [
        (r#"kind == "books""#, "move", "Books.md", "Reading.md"),
        (r#"kind.asFile().name == "Books""#, "move", "Books.md", "Reading.md"),
        (r#"/^shelf/.matches(file.path)"#, "move", "shelf", "case"),
        (r##"tags[0] == "#read/twice""##, "rename_tag", "read", "done"),
        (r#"file.properties.keys().contains("rating")"#, "rename_property", "rating", "stars"),
    ] {
        let mut vault = library();
        vault.set_file("d.base", json!({"filters": filter}).to_string(), None).unwrap();
        let plan = planned(&vault, operation, json!({"from": from, "to": to})).unwrap().plan;
        assert!(plan.skipped.iter().any(|skipped| skipped.path == "d.base"), "{filter}");
    }
}

#[test]
fn one_query_that_cannot_follow_stops_no_other() {
    let vault = vault(
        r#"
        --> B/a.md
        ---
        p: 1
        ---
        --> q.md
        ```dataview
        LIST FROM "B" WHERE author = [[B/a]]
        ```
        ```dataviewjs
        dv.pages('"B"')
        ```
        --> v.base
        filters: p > 0
        views:
          - columnSize: {note.p: 1, note.q: 2}
            options: {start: note.p}
        "#,
    );
    insta::assert_snapshot!(result(&vault, "move", json!({"from": "B", "to": "L'été"})), @r#"
    --> q.md
    ```dataview
    LIST FROM "L'été" WHERE author = [[L'été/a]]
    ```
    ```dataviewjs
    dv.pages('"B"')
    ```
    skipped "q.md": check the query in `q.md`: the one from line 5 cannot hold the new name
    "#);
    insta::assert_snapshot!(result(&vault, "rename_property", json!({"from": "p", "to": "q"})), @"
    --> B/a.md
    ---
    q: 1
    ---
    --> v.base
    filters: q > 0
    views:
      - columnSize: {note.p: 1, note.q: 2}
        options: {start: note.q}
    ");
}

const FILTERS: [&str; 10] = [
    r#"kind.contains(link("Books"))"#,
    r#"file.hasLink('[[hubs/Books|all]]')"#,
    r#"file.inFolder("shelf")"#,
    r#"file.folder == "shelf/old""#,
    r#"file.path.startsWith("shelf/")"#,
    r#"file.name != "Dune""#,
    r#"file.hasTag("read")"#,
    r##"tags.containsAny("#read/twice", "x")"##,
    r#"rating > 3 && note["rating"] != 4"#,
    r#"file.hasProperty("kind") && !note.rating.isEmpty()"#,
];
const NAMES: [&str; 9] = ["it's", "a b", "a: b", "say \"x\"", "a, b", "value", "Emma", "窯", "1st"];

/// One base for each way to write a string in YAML, each with a view for each filter.
fn bases() -> Vec<(String, String)> {
    let styles: [fn(&str) -> String; 4] = [
        |filter| filter.into(),
        |filter| format!("'{}'", filter.replace('\'', "''")),
        |filter| json!(filter).to_string(),
        |filter| format!(">-\n      {}", filter.replace("&& ", "&&\n      ")),
    ];
    let base = |style: &fn(&str) -> String| {
        FILTERS.map(|filter| format!("  - filters: {}\n", style(filter))).concat()
    };
    styles
        .iter()
        .enumerate()
        .map(|(number, style)| (format!("{number}.base"), format!("views:\n{}", base(style))))
        .collect()
}

/// The `id` of each note in each view.
fn rows(vault: &Vault) -> Vec<Vec<String>> {
    let view = |base: usize, view: usize| {
        let report = Base { view: Some((view + 1).to_string()), ..Base::new(format!("{base}.base")) }
            .run(vault)
            .unwrap();
        let mut ids: Vec<_> =
            report.rows.iter().filter_map(|row| vault.file_at(&row.path)?.stable_id()).collect();
        ids.sort();
        ids
    };
    (0..4).flat_map(|base| (0..FILTERS.len()).map(move |number| view(base, number))).collect()
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn every_view_keeps_its_rows(steps in proptest::collection::vec((0..7usize, select(&NAMES[..])), 1..5)) {
        let notes = [
            ("hubs/Books.md", "---\nid: books\n---\n"),
            ("shelf/Dune.md", "---\nid: dune\nrating: 5\nkind: ['[[Books]]']\ntags: [read/twice]\n---\n"),
            ("shelf/old/Emma.md", "---\nid: emma\nrating: 4\n---\n#read [[Books]]\n"),
            ("Stray.md", "---\nid: stray\n---\n"),
        ];
        let mut vault = vault_of(notes.map(|(path, text)| (path.to_owned(), text.to_owned())).into_iter().chain(bases()));
        let (before, mut key, mut tag) = (rows(&vault), "rating".to_owned(), "read".to_owned());
        prop_assert!(before.iter().all(|rows| (1..4).contains(&rows.len())));
        for (kind, name) in steps {
            let note = |id: &str| vault.notes().find(|note| note.stable_id().unwrap() == id).unwrap();
            let beside = |place: &str, name: &str| crate::base::text::path::join(crate::base::text::path::parent(place), name);
            let renamed = |place: &str, name: &str| ("move", json!({"from": place, "to": beside(place, name)}));
            let (operation, request) = match kind {
                0 => renamed(note("books").path(), &format!("{name}.md")),
                1 => renamed(note("dune").path(), &format!("{name}.md")),
                2 => renamed(note("dune").folder(), name),
                3 => renamed(note("emma").folder(), name),
                4 => renamed(note("books").folder(), name),
                5 => ("rename_property", json!({"from": key, "to": name})),
                _ => ("rename_tag", json!({"from": tag, "to": name})),
            };
            if request["to"].as_str().is_some_and(|to| vault.exists(to)) {
 continue;
 }
            // A name may be no tag.
            let Ok(planned) = planned(&vault, operation, request) else { continue };
            if !planned.plan.skipped.is_empty() {
                // Only a name that two notes share can be in doubt.
                prop_assert!(vault.namesakes("Emma").len() > 1 || name == "Emma", "{:?}", planned.plan.skipped);
                break;
            }
            vault = applied(&vault, &planned.plan);
            match kind {
                5 => key = name.into(),
                6 => tag = name.into(),
                _ => {}
            }
            prop_assert_eq!(&rows(&vault), &before, "after {}", planned.plan.title);
        }
    }
}
