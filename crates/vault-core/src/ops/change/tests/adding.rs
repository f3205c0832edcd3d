//! `append`, `daily` and `tasks_tick`.

use serde_json::json;

use super::{edited, result};
use crate::testing::vault;

#[test]
fn text_goes_in_as_blocks() {
    for (old, text, new) in [
        ("Prose.\n", "More.", "Prose.\nMore.\n"),
        ("Fact. ^id", "More.", "Fact. ^id\n\nMore.\n"),
        ("Prose.\n", "---", "Prose.\n\n---\n"),
        ("- a\r\n", "Prose.", "- a\r\n\r\nProse.\r\n"),
        ("* a\n\n", "- b", "* a\n* b\n\n"),
        ("- a\n\n- b\n", "- c", "- a\n\n- b\n\n- c\n"),
        ("> a\n", "> b", "> a\n\n> b\n"),
        ("| a |\n|-|\n\n^t\n", "| b |", "| a |\n|-|\n| b |\n\n^t\n"),
        ("| a |\n|-|\n", "Prose.", "| a |\n|-|\n\nProse.\n"),
        ("A[^1]\n\n[^1]: B\n", "C", "A[^1]\nC\n\n[^1]: B\n"),
        ("A[^1]\n\n[^1]: B\n", "C[^1]\n\n[^1]: D", "A[^1]\nC[^1-2]\n\n[^1-2]: D\n\n[^1]: B\n"),
        ("A[^1]\n", "[^1]: B", "A[^1]\n\n[^1]: B\n"),
        ("[r]\n\n[r]: x://a\n", "[r]\n\n[r]: x://b", "[r]\n[r][r-2]\n\n[r-2]: x://b\n\n[r]: x://a\n"),
        ("|a|\n|-|\n<!-- TBLFM: x -->\n", "|b|", "|a|\n|-|\n|b|\n<!-- TBLFM: x -->\n"),
        ("%% hidden %%\n", "3. a", "%% hidden %%\n\n3. a\n"),
        ("- a\n\n%% kanban:settings\n{}\n%%", "- b", "- a\n- b\n\n%% kanban:settings\n{}\n%%"),
        ("```\nopen\n", "```\nb\n```", "```\nopen\n```\n```\nb\n```\n"),
    ] {
        assert_eq!(edited(old, "append", json!({"text": text})), new);
    }
}

#[test]
fn a_section_keeps_what_closes_and_follows_it() {
    for (old, text, new) in [
        ("# H\n- a\n\n---\n# Next\n", "- b", "# H\n- a\n- b\n\n---\n# Next\n"),
        ("# H\n# Next\n", "<div>", "# H\n<div>\n\n# Next\n"),
        ("# H\n# Next\n", "```\nb", "# H\n```\nb\n```\n\n# Next\n"),
        ("> # H\n> a\n\nAfter.\n", "b", "> # H\n> a\n>\n> b\n\nAfter.\n"),
    ] {
        assert_eq!(edited(old, "append", json!({"text": text, "heading": "H"})), new);
    }
}

#[test]
fn a_daily_note_follows_obsidians_settings() {
    let vault = vault(
        r#"
        --> .obsidian/daily-notes.json
        {"folder": "log", "format": "YYYY/[W]ww-ddd", "template": "forms/Day"}
        --> forms/Day.md
        # {{date:Do MMMM}}
        ## Done
        ## Next
        --> log/2031/W24-Sat.md
        Rain.
        "#,
    );
    let requests = [
        json!({"append": "- dug", "heading": "Done"}),
        json!({"date": "yesterday", "append": "Wind."}),
        json!({"date": "soon"}),
    ];
    insta::assert_snapshot!(requests.map(|request| result(&vault, "daily", request)).concat(), @"
    --> log/2031/W25-Sun.md
    # 15th June
    ## Done
    - dug
    ## Next
    --> log/2031/W24-Sat.md
    Rain.
    Wind.
    invalid-argument: `soon` is not a day such as 2031-03-09
    ");
}

#[test]
fn a_tick_changes_one_character() {
    let text = "- [x] water\n- [ ] water\n> - [ ] sow peas\n1. [ ] sow beans\n```\n- [ ] code\n```\n";
    let tick = |request| edited(text, "tasks_tick", request);
    assert_eq!(tick(json!({"text": "Water"})), text.replace("[ ] water", "[x] water"));
    assert_eq!(tick(json!({"line": 3, "mark": "/"})), text.replace("[ ] sow peas", "[/] sow peas"));
    assert!(tick(json!({"text": "sow"})).starts_with("ambiguous"));
    assert!(tick(json!({"text": "code"})).starts_with("not-found"));
}
