//! `read` and `replace`.

use serde_json::json;

use super::{edited, planned, result};
use crate::testing::{vault, vault_of};
use crate::{Operation, ops};

#[test]
fn exact_text_must_match_once() {
    let text = "one fish\r\ntwo fish\r\n";
    let replace = |request| edited(text, "replace", request);
    assert_eq!(replace(json!({"old": "fish\ntwo", "new": "cat\nthree"})), "one cat\r\nthree fish\r\n");
    assert_eq!(replace(json!({"old": "fish", "new": "eel", "all": true})), "one eel\r\ntwo eel\r\n");
    let refused =
        [json!({"old": "fish", "new": ""}), json!({"old": "one  fish", "new": ""}), json!({"new": ""})];
    insta::assert_snapshot!(refused.map(replace).concat(), @"
    ambiguous: `a.md` has that text 2 times, at lines 1, 2; give more of it, or use --all
    not-found: `a.md` does not have that text; it differs only in blanks or line breaks, so copy it from `vaultmd read`
    invalid-argument: say what to replace: `old` text, a `heading` or a `block`
    ");
}

#[test]
fn a_section_keeps_its_heading_and_the_footnotes_in_use() {
    let text = "A[^1]\n\n## H\n\nOld[^2]\n\n[^1]: Kept.\n\n### Sub\nGoes.\n\n---\n## Next\n";
    let wanted = "A[^1]\n\n## H\n\nNew\n\n[^1]: Kept.\n\n---\n## Next\n";
    for new in ["New", "## H\nNew\n"] {
        assert_eq!(edited(text, "replace", json!({"heading": "H", "new": new})), wanted);
    }
}

#[test]
fn a_block_keeps_its_id() {
    for (old, text, new) in [
        ("Old ^b\n\nNext\n", "New", "New ^b\n\nNext\n"),
        ("Old ^b\n\nNext\n", "", "\nNext\n"),
        ("Old ^b\n", "> New", "> New\n\n^b\n"),
        ("Old ^b\n", "New\n---", "New\n---\n\n^b\n"),
        ("- [ ] old ^b\n\n  more\n  - within\n", "new", "- [ ] new ^b\n\n  more\n  - within\n"),
        ("| a |\n|-|\n\n^b\n", "| c |\n|-|", "| c |\n|-|\n\n^b\n"),
    ] {
        assert_eq!(edited(old, "replace", json!({"block": "b", "new": text})), new);
    }
}

#[test]
fn what_was_read_can_be_written_back_while_its_hash_holds() {
    let vault = vault_of([("a.md", "## H\r\n\r\n- a\r\n  - b ^b\r\n    - c\r\n\r\n---\r\n## Next\r\n")]);
    for (name, key, part) in [("a#H", "heading", "H"), ("[[a#^b]]", "block", "b")] {
        let read = ops::Read::new(name).run(&vault).unwrap().note;
        let request = |hash: &str| json!({"note": "a", key: part, "new": read.text, "if_hash": hash});
        assert!(planned(&vault, "replace", request(&read.hash)).unwrap().plan.is_empty(), "{name}");
        assert_eq!(planned(&vault, "replace", request("0123456789")).unwrap_err().code(), "stale-plan");
    }
}

#[test]
fn a_secret_is_not_replaced_by_its_mask() {
    let text = format!("# H\nkey: ghp_{}\n", "a1B2".repeat(9));
    let read = ops::Read::new("a").run(&vault_of([("a.md", text.as_str())])).unwrap().note;
    assert!(read.redacted && !read.text.contains("a1B2"));
    let new = read.text + "More.";
    assert!(
        edited(&text, "replace", json!({"heading": "H", "new": new, "force": true})).starts_with("refused")
    );
}

#[test]
fn links_follow_a_reworded_heading_or_are_listed() {
    let vault = vault("--> a.md\n# Top\n## Old name\nFact. ^f\n--> b.md\n[[a#Old name]] [[a#^f]]");
    let requests = [
        json!({"note": "a", "old": "Old", "new": "New"}),
        json!({"note": "a", "heading": "Top", "new": "Gone."}),
        json!({"note": "a", "heading": "Top", "new": "Gone.", "strict": true}),
    ];
    insta::assert_snapshot!(requests.map(|request| result(&vault, "replace", request)).concat(), @r#"
    --> a.md
    # Top
    ## New name
    Fact. ^f
    --> b.md
    [[a#New name]] [[a#^f]]
    --> a.md
    # Top
    Gone.
    problems "b.md": this link led to the heading `Old name` of `a.md`, which is gone
    problems "b.md": this link led to the block `^f` of `a.md`, which is gone
    refused: `b.md` would break the rule broken-heading: this link led to the heading `Old name` of `a.md`, which is gone; correct it, or leave out --strict
    "#);
}

#[test]
fn a_heading_is_not_taken_for_one_with_other_signs() {
    let finds = |heading: &str, name: &str| {
        !edited(&format!("## {heading}\nOld\n"), "replace", json!({"heading": name, "new": "x"}))
            .starts_with("not-found")
    };
    assert!(finds("**Set-up**: tools", "set-up tools") && finds("C++", "c++"));
    assert!(!finds("C", "C++") && !finds("C++", "C") && !finds("C", "C#") && !finds("a > b", "a < b"));
}
