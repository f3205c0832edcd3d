use super::{Meaning, WHOLE_BYTES};
use crate::edit::{Draft, Replacement};
use crate::testing::vault_of;

/// The note once its first `old` has become `new`, with any problem after it; or the refusal.
fn edited(meaning: Meaning, text: &str, old: &str, new: &str) -> String {
    let mut draft = Draft::new(&vault_of([("a.md", text)]));
    let start = text.find(old).unwrap();
    if let Err(error) =
        draft.edit_meaning(meaning, "a.md", vec![Replacement::new(start..start + old.len(), new)])
    {
        return error.to_string();
    }
    let after = draft.vault().editable("a.md").unwrap().text.clone();
    draft.finish("").unwrap().problems.into_iter().fold(after, |shown, problem| shown + &problem.message)
}

#[test]
fn blank_lines_keep_the_neighbours_apart() {
    for (text, old, new, wanted) in [
        ("Prose.\n# H\n", "# H", "---", "Prose.\n\n---\n"),
        ("# H\nProse.\n", "# H", "- item", "- item\n\nProse.\n"),
        ("> a\n# H\n> b\n", "# H\n", "", "> a\n\n> b\n"),
        ("Fact. ^id\r\n# H\r\n", "# H", "More.", "Fact. ^id\r\n\r\nMore.\r\n"),
        ("- a\nlazy\n", "- a\n", "", "lazy\n"),
    ] {
        assert_eq!(edited(Meaning::Lines, text, old, new), wanted);
    }
}

#[test]
fn what_cannot_be_mended_is_refused() {
    let shown = [
        ("```\n# code\n```\nProse.\n", "```\n", ""),
        ("- a\n- b\n  - c\n", "- b\n", ""),
        ("%%\nhidden\n%%\nShown.\n", "%%\n", ""),
        ("| a |\n|---|\n| b |\n", "|---|\n", ""),
        ("A[^1]\n\n[^1]: B\n", "[^1]: B", ""),
        ("[r]\n\nB\n\n[r]: /a\n", "B", "[r]: /b"),
        ("---\na: 1\nb: 2\n---\n", "a: 1", "a: [1"),
        ("---\na: &x 1\nb: 2\nc: *x\n---\n", "1", "5"),
    ];
    insta::assert_snapshot!(shown.map(|(text, old, new)| edited(Meaning::Lines, text, old, new)).join("\n"), @"
    cannot change `a.md` so: at line 1, the code would take in the text below it
    cannot change `a.md` so: at line 3, the list item would become part of another list item
    cannot change `a.md` so: at line 1, the comment would take in the text below it
    cannot change `a.md` so: at line 1, the table would become part of a paragraph
    cannot change `a.md` so: at line 3, `[^1]` would lose its definition, but is still used
    cannot change `a.md` so: at line 5, `[r]` would be defined twice
    cannot change `a.md` so: the frontmatter would be invalid: line 3: a `[` list is not closed, or lacks a comma
    cannot change `a.md` so: at line 4, the property `c` would change too
    ");
}

#[test]
fn words_may_not_become_markup_and_exact_bytes_are_only_reported() {
    let shown = [
        edited(Meaning::Words, "| [[b]] |\n|-|\n", "b", "b|c"),
        edited(Meaning::Bytes, "Prose.\n# H\n", "# H", "---"),
    ];
    insta::assert_snapshot!(shown.join("\n"), @"
    cannot change `a.md` so: at line 1, the table would end early, and the rest be read as something else
    Prose.
    ---
    the paragraph would become part of a heading
    ");
}

#[test]
fn a_huge_note_is_guarded_where_it_is_edited() {
    let filler = "Some prose.\n\n".repeat(WHOLE_BYTES / 20);
    let text = format!("{filler}Above.\n# H\n\n{filler}");
    assert!(edited(Meaning::Lines, &text, "# H", "---") == text.replace("# H", "\n---"));
}
