use crate::testing::{vault, vault_of};

#[test]
fn a_link_has_its_place_and_what_it_reaches() {
    let text =
        "---\nup: \"[[b]]\"\n---\n🌱 ![[b#Top|x]] [c](c%20d.md) [[#Gone]] `[[code]]` <https://example.com>\n";
    let vault = vault_of([("a.md", text), ("b.md", "# Top")]);
    let note = vault.note("a").unwrap();
    let describe = |link: &super::NoteLink| {
        let (whole, path) = (note.slice(link.range), note.slice(link.path_range));
        format!(
            "{}: {whole} <{path}> {} {:?} {:?} {:?}",
            link.line, link.target, link.status, link.resolved, link.property
        )
    };
    insta::assert_snapshot!(note.links().iter().map(describe).collect::<Vec<_>>().join("\n"), @r#"
    2: [[b]] <b> b Ok Some("b.md") Some("up")
    4: ![[b#Top|x]] <b> b#Top Ok Some("b.md") None
    4: [c](c%20d.md) <c%20d.md> c d.md MissingNote None None
    4: [[#Gone]] <> #Gone MissingHeading Some("a.md") None
    "#);
    assert_eq!(note.links()[1].range.start - note.links()[1].range.start_utf16, 2);
}

#[test]
fn a_property_reads_as_each_type_that_fits() {
    let vault = vault(
        r#"
        --> a.md
        ---
        Rating: "4.5" # of five
        id: 20310615
        done: True
        due: 3 March 2031
        at: 2031-06-01T10:00:00+02:00
        vague: 03/04/2031
        tags: [a, 2024, ""]
        odd: nan
        created: 2031-01-02
        ---
        "#,
    );
    let note = vault.note("a").unwrap();
    let get = |key: &str| note.property(key).unwrap();
    assert_eq!(
        (get("rating").number, get("rating").line, note.slice(get("rating").range)),
        (Some(4.5), 2, "\"4.5\"")
    );
    assert_eq!((get("id").text.as_deref(), get("id").date), (Some("20310615"), None));
    assert_eq!((get("done").boolean, get("due").boolean, get("odd").number), (Some(true), None, None));
    assert_eq!(get("due").date.unwrap().to_string(), "2031-03-03");
    assert_eq!(get("at").moment.unwrap().to_string(), "2031-06-01T08:00:00Z");
    assert_eq!(get("vague").date, None);
    assert_eq!((get("tags").items, get("tags").text), (vec!["a".into(), "2024".into()], None));
    assert_eq!((note.property("absent"), note.typed_properties().len()), (None, 9));
    assert_eq!((note.created(), note.modified()), (get("created").moment, None));
}

#[test]
fn the_parts_of_a_body_have_their_places() {
    let text = "---\r\na: 1\r\n---\r\n# Beds é\r\n- [ ] dig\r\n  - [✓] rake ^r\r\n- weed\r\n\r\n## Soil\r\n> [!Tip] Wet\r\n\r\n\
                ```sh\r\n# no\r\n- [ ] no\r\n```\r\n# End\r\n";
    let vault = vault_of([("a.md", text)]);
    let note = vault.note("a").unwrap();
    let headings: Vec<_> =
        note.headings().iter().map(|found| (found.level, note.slice(found.range), found.line)).collect();
    assert_eq!(headings, [(1, "Beds é", 4), (2, "Soil", 9), (1, "End", 16)]);
    let sections = note.sections();
    assert!(
        note.slice(sections[0].range).starts_with("# Beds")
            && note.slice(sections[0].range).ends_with("```\r\n")
    );
    assert!(note.slice(sections[1].content_range).starts_with("> [!Tip]"));
    let tasks = note.tasks();
    let tasks: Vec<_> = tasks
        .iter()
        .map(|task| (task.text.as_str(), note.slice(task.mark_range), task.checked, task.depth))
        .collect();
    assert_eq!(tasks, [("dig", " ", false, 0), ("rake ^r", "✓", true, 1)]);
    let blocks = note.blocks();
    let named = blocks.iter().find(|block| block.id.as_deref() == Some("r")).unwrap();
    assert_eq!(
        (note.slice(named.range), blocks[named.parent.unwrap()].kind),
        ("- [✓] rake ^r", super::BlockKind::List)
    );
    assert_eq!(blocks.iter().find_map(|block| block.callout.as_deref()), Some("tip"));
    let code = blocks.iter().find(|block| block.language.as_deref() == Some("sh")).unwrap();
    assert_eq!(note.slice(code.content_range.unwrap()), "# no\r\n- [ ] no");
}
