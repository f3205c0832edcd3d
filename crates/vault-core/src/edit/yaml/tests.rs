use proptest::prelude::*;
use serde_json::{Value, json};

use super::Key::{Index, Name};
use super::*;

/// `a.0.b` as a path.
fn path(dotted: &str) -> Vec<Key<'_>> {
    dotted.split('.').map(|key| key.parse().map_or(Name(key), Index)).collect()
}

fn edited(text: &str, edit: impl FnOnce(&mut Editor<'_>) -> Result<(), String>) -> Result<String, String> {
    let mut editor = Editor::file(text, Layout::BLOCK, Budget::default())?;
    edit(&mut editor)?;
    Ok(editor.finish()?.text)
}

#[test]
fn sets_at_any_depth() {
    for (before, at, value, after) in [
        ("a:\n  b: 'x' # why\n", "a.b", json!("it's"), "a:\n  b: 'it''s' # why\n"),
        ("a:\n    b: 1\n# next\nz: 1\n", "a.c", json!([1]), "a:\n    b: 1\n    c: [1]\n# next\nz: 1\n"),
        ("a: 1\n# end", "b", json!({"c": 2}), "a: 1\n# end\nb:\n  c: 2\n"),
        ("a: # why\nz: 1\n", "a.b", json!(1), "a: # why\n  b: 1\nz: 1\n"),
        ("- x\n-   k: 1\n", "1.m", json!(2), "- x\n-   k: 1\n    m: 2\n"),
        ("- x # why\n- z\n", "0", json!({"k": 1, "m": 2}), "- k: 1\n  m: 2 # why\n- z\n"),
        ("- - a\n  - b\n", "0.1", json!("c"), "- - a\n  - c\n"),
        ("a: {b: [x, \"z\"]}\r\n", "a.b.1", json!("w"), "a: {b: [x, \"w\"]}\r\n"),
        ("a: &n {b: 1}\n", "a.c", json!("x, y"), "a: &n {b: 1, c: \"x, y\"}\n"),
        ("", "a", json!(1), "a: 1\n"),
        (
            "{\n\t\"a\": 1.50\n}",
            "b",
            json!({"c": {}}),
            "{\n\t\"a\": 1.50,\n\t\"b\": {\n\t\t\"c\": {}\n\t}\n}",
        ),
    ] {
        assert_eq!(edited(before, |editor| editor.set(&path(at), value)).as_deref(), Ok(after));
    }
}

#[test]
fn removes_keys_and_items_but_no_comment_of_another() {
    for (before, at, after) in [
        ("a:\n  # one\n  b: |\n    # text\n  # two\n  c: 1\n", "a.b", "a:\n  # one\n  # two\n  c: 1\n"),
        ("a: # why\n  b: 1\n", "a.b", "a: {} # why\n"),
        ("- k: 1\n  m: 2\n", "0.k", "- m: 2\n"),
        ("- k: 1\n  # why\n  m: 2\n", "0.k", "-\n  # why\n  m: 2\n"),
        ("- x # first\n- x # second\n", "0", "- x # second\n"),
        ("a: [x, # on x\n  z, # on z\n  ]\n", "a.1", "a: [x, # on x\n  ]\n"),
        ("a: [{k: 1}, [x], z]\n", "a.1", "a: [{k: 1}, z]\n"),
        ("{\n  \"a\": 1,\n  \"b\": [2]\n}", "b", "{\n  \"a\": 1\n}"),
        ("a: 1\n", "b.c", "a: 1\n"),
    ] {
        assert_eq!(edited(before, |editor| editor.remove(&path(at))).as_deref(), Ok(after));
    }
}

#[test]
fn later_edits_see_the_earlier_ones() {
    let after = edited("views:\n- name: a\n- name: b # keep\n  order: x\n", |editor| {
        editor.remove(&path("views.0"))?;
        editor.rename(&path("views.0.name"), "title")?;
        editor.append(&path("views.0.order"), vec![json!("z")])?;
        editor.append(&path("views"), vec![json!({"title": "c"})])?;
        editor.set(&path("views.1.limit"), json!(5))?;
        editor.set_at(&path("version"), 0, json!(2))
    });
    assert_eq!(
        after.unwrap(),
        "version: 2\nviews:\n- title: b # keep\n  order:\n    - x\n    - z\n- title: c\n  limit: 5\n"
    );
}

#[test]
fn an_update_keeps_what_is_equal() {
    let new = json!({"a": 1.5, "l": [{"k": "é", "m": 1}, 2]});
    let after = edited(r#"{"a":1.50,"b":0,"l":[{"k":"\u00e9"}]}"#, |editor| editor.update(&[], &new));
    assert_eq!(after.unwrap(), r#"{"a":1.50,"l":[{"k":"\u00e9", "m": 1}, 2]}"#);
}

#[test]
fn a_key_is_copied_as_it_is_written() {
    let from = Editor::file("a:\n  b: # why\n    c: 1.50\n", Layout::BLOCK, Budget::default()).unwrap();
    let written = from.written(&path("a.b")).unwrap();
    let copied = |text| edited(text, |editor| editor.set_written(&path("a.b"), &written)).unwrap();
    assert_eq!(copied("a:\n    z: 1\n"), "a:\n    z: 1\n    b: # why\n      c: 1.50\n");
    assert_eq!(copied("a: {z: 1}\n"), "a: {z: 1, b: {c: 1.5}}\n");
}

#[test]
fn refuses_what_it_cannot_do_exactly() {
    for (text, at, cause) in [
        ("a: &x {b: 1}\nz: *x\n", "a.b", "anchor"),
        (r#"{"a": 1, "a": 3}"#, "a", "repeated"),
        ("a: [x]\n", "a.1", "no list with an item 1"),
        ("a: text\n", "a.b", "no map with the key `b`"),
        ("a: b: c\n", "a", "line 1"),
    ] {
        let error = edited(text, |editor| editor.set(&path(at), json!(2))).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

/// Each can follow `key:` in the first column.
const SHAPES: [&str; 14] = [
    " a",
    "",
    " 'a' # c",
    " [a,  \"b\", {k: [1]}]",
    " [\n  a, # c\n  b,\n  ]",
    " {a: 1, 'b': [ ], c: {}}",
    "\n- a\n- b",
    "\n  - a # c\n  -\n  - [b]",
    "\n  - k: 1\n    m:\n    - x\n  # c\n  -   k: |\n        - x\n      m: 2",
    "\n- - a\n  - b\n- - k: 1",
    "\n    a:\n        b: 1.50\n\n    c: [x]",
    " |\n  k0: a\n\n  b",
    " one\n  two",
    " []",
];

/// Walks down `value` by `choices`, for as long as there are parts.
fn chosen<'v>(mut value: &'v Value, choices: &[usize]) -> Vec<Key<'v>> {
    let mut path = Vec::new();
    for choice in choices {
        let parts = parts_of(value);
        let Some(index) = choice.checked_rem(parts.len()) else { break };
        path.push(parts[index].0.map_or(Index(index), Name));
        value = parts[index].1;
    }
    path
}

proptest! {
    #![proptest_config(crate::testing::seeded(1500))]

    /// `finish` proves the value, so this is about never refusing, and about the bytes of the rest.
    #[test]
    fn edits_within_one_key_leave_the_others_as_they_are(
        shapes in prop::collection::vec(prop::sample::select(&SHAPES[..]), 3),
        edits in prop::collection::vec((0..7, prop::collection::vec(0..6usize, 0..4)), 1..4),
        text in r#"[ ab1:#'"\[\]{},&*!|>\\\né-]{0,6}"#,
        line_break in "\r?\n",
        syntax in 0..4,
        is_dashed in any::<bool>(),
    ) {
        let entries: Vec<_> = shapes.iter().enumerate()
            .map(|(n, shape)| format!("# on {n}\nk{n}:{shape}\n").replace('\n', &line_break)).collect();
        let value = yaml::parse(&entries.concat(), Budget::default()).unwrap();
        let before = match syntax {
            0 => value.to_string(),
            1 => format!("{value:#}").replace('\n', &line_break),
            _ => entries.concat(),
        };
        let layout = if is_dashed { Layout::DASHED } else { Layout::BLOCK };
        let mut editor = Editor::file(&before, layout, Budget::default()).unwrap();
        for (number, (kind, choices)) in edits.iter().enumerate() {
            let Some(within) = editor.get(&[Name("k1")]).cloned() else { break };
            let path = [vec![Name("k1")], chosen(&within, choices)].concat();
            let (is_map, name) = (editor.get(&path).unwrap().is_object(), format!("{text}{number}x"));
            match kind {
                0 => editor.set(&path, json!(text)),
                1 => editor.set(&path, json!([text, {"k": [1]}])),
                2 => editor.set(&path, json!({"k": text, "m": null})),
                3 if matches!(path.last(), Some(Name(_))) => editor.rename(&path, &name),
                4 | 5 if is_map => editor.set_at(&[&path[..], &[Name(&name)]].concat(), choices.len(), json!([text])),
                4 | 5 => editor.append(&path, vec![json!(text), json!({"k": 1})]),
                _ => editor.remove(&path),
            }.unwrap();
        }
        let attempt = splice::replacements(&editor).and_then(|replacements| spliced(&before, &replacements));
        let after = editor.finish().unwrap_or_else(|_| panic!("{before}\nbecame\n{}", attempt.unwrap_or_default())).text;
        if syntax > 1 {
            prop_assert!(after.starts_with(&format!("{}# on 1", entries[0])) && after.ends_with(&entries[2]), "{after}");
        }
        prop_assert!(!before.contains('\r') || !after.replace("\r\n", "").contains('\n'));
    }
}
