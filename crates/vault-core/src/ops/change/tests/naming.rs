//! What a new name may be, and what else it must not disturb.

use serde_json::json;

use super::result;
use crate::testing::{vault, vault_of};

#[test]
fn a_new_note_takes_no_link_from_another() {
    let vault = vault("--> old/Plan.md\n--> a.md\n[[Plan]] and [[Unwritten]]");
    let shown = ["Plan", "Unwritten"].map(|path| result(&vault, "new", json!({"path": path})));
    insta::assert_snapshot!(shown.concat(), @"
    --> Plan.md
    --> a.md
    [[old/Plan]] and [[Unwritten]]
    --> Unwritten.md
    ");
}

#[test]
fn a_name_must_suit_links_and_disks() {
    let vault = vault("--> Notes/a.md\n--> Notes/.b.md.icloud");
    let shown = ["C# tips", "notes/A", "notes/b", "notes/c", "aux"]
        .map(|path| result(&vault, "new", json!({"path": path})));
    insta::assert_snapshot!(shown.concat(), @r#"
    refused: cannot use `C# tips.md`: a wikilink cannot spell a name with `#`; choose another name
    already-exists: `Notes/a.md` already exists, and links cannot tell `Notes/A.md` from it; choose another name
    already-exists: `Notes/b.md` exists in iCloud, which has taken it off this disk; choose another name
    --> Notes/c.md
    --> aux.md
    problems "aux.md": Windows keeps the name `aux` for a device
    "#);
}

#[test]
fn a_move_follows_html_and_paths_in_properties() {
    let vault = vault(
        "--> img/a b.png\n--> n/a.md\n---\nbanner: img/a b.png # top\ntitle: a b.png\n---\n\
         <img src=\"../img/a%20b.png\" width=9> `<img src=\"../img/a%20b.png\">`",
    );
    insta::assert_snapshot!(result(&vault, "move", json!({"from": "img", "to": "art"})), @r#"
    --> n/a.md
    ---
    banner: art/a b.png # top
    title: a b.png
    ---
    <img src="../art/a%20b.png" width=9> `<img src="../img/a%20b.png">`
    "#);
}

#[test]
fn a_submodule_is_left_to_git() {
    let vault = vault("--> .gitmodules\n[submodule \"s\"]\npath = lib/s\n--> lib/s/a.md");
    assert!(result(&vault, "move", json!({"from": "lib", "to": "x"})).contains("use `git mv`"));
}

#[test]
fn a_legacy_note_is_rewritten_in_its_code_page_or_skipped() {
    let sjis = |text| encoding_rs::SHIFT_JIS.encode(text).0.into_owned();
    let sure = sjis("今日は池の掃除をして、[[ポンプ]]のフィルターを交換した。\n");
    let vault = vault_of([("ポンプ.md", Vec::new()), ("sure.md", sure), ("unsure.md", sjis("表\n"))]);
    let shown = [
        result(&vault, "move", json!({"from": "ポンプ", "to": "水車"})),
        result(&vault, "append", json!({"note": "unsure", "text": "é"})),
        result(&vault, "append", json!({"note": "sure", "text": "한"})),
    ];
    insta::assert_snapshot!(shown.concat(), @r#"
    --> sure.md
    今日は池の掃除をして、[[水車]]のフィルターを交換した。
    --> 水車.md
    skipped "unsure.md": cannot read the links of `unsure.md`: it is not UTF-8, and its code page is a guess; name its `encoding` in vaultmd.yaml
    unencodable: `unsure.md` is not UTF-8 and its code page is a guess, so only ASCII can be written to it; save it as UTF-8, or name its `encoding` in vaultmd.yaml
    unencodable: `sure.md` is Shift_JIS, which cannot hold `한`; save it as UTF-8 first
    "#);
}

#[test]
fn a_move_follows_each_address_of_a_srcset() {
    let vault = vault("--> a.png\n--> n.md\n<img srcset=\"b.png 1x, a.png 2x\">");
    assert!(result(&vault, "move", json!({"from": "a.png", "to": "c.png"})).contains("b.png 1x, c.png 2x"));
}

#[test]
fn the_properties_of_a_body_join_the_templates() {
    let vault = vault("--> T.md\n---\ntype: x\n---\n{{content}}");
    let request = json!({"path": "n", "template": "T", "body": "---\na: 1\n---\nHi"});
    assert_eq!(result(&vault, "new", request), "--> n.md\n---\ntype: x\na: 1\n---\nHi\n");
}
