//! The tools of every vault.

use serde_json::{Value, json};

use super::{Client, TestVault, each};

fn pair() -> TestVault {
    TestVault::new([
        ("Kiln.md", "---\naliases: [Oven]\n---\nFires [[Clay]] and [[Glaze]].\n"),
        ("Clay.md", "Wet earth.\n"),
    ])
}

#[test]
fn tools_are_few_and_fully_described() {
    let vault = pair();
    let tools = Client::of(&vault).tools();
    assert!((26..=35).contains(&tools.len()), "{}", tools.len());
    for tool in &tools {
        let schema = &tool["inputSchema"];
        assert!(tool["description"].as_str().unwrap().len() > 20, "{tool}");
        assert_eq!(
            (&schema["type"], &schema["additionalProperties"]),
            (&json!("object"), &json!(false)),
            "{tool}"
        );
        assert!(!schema.to_string().contains("$ref"), "{tool}");
        assert_eq!(tool["annotations"]["readOnlyHint"], schema["properties"]["dry_run"].is_null(), "{tool}");
    }
    let create = tools.iter().find(|tool| tool["name"] == "create_note").unwrap();
    assert_eq!(create["inputSchema"]["required"], json!(["path"]));
    let destructive = tools.iter().filter(|tool| tool["annotations"]["destructiveHint"] == true);
    let destructive: Vec<_> = destructive.map(|tool| tool["name"].as_str().unwrap()).collect();
    assert_eq!(
        destructive.join(" "),
        "replace_text tick_task set_property unset_property move_note merge_notes extract_section remove_note fix undo"
    );
}

#[test]
fn a_layout_brings_its_operations_and_no_others() {
    let vault = pair();
    for layout in ["plain", "ars-contexta", "tars-v2", "tars-v3", "ztlctl"] {
        let names = Client::start(&mut vault.command(&["mcp", "--layout", layout])).names();
        for entry in vault_core::catalogue::entries().iter().filter(|entry| !entry.suits("")) {
            assert_eq!(
                names.contains(&entry.name().to_owned()),
                entry.suits(layout),
                "{layout}: {}",
                entry.name()
            );
        }
        assert_eq!(names.contains(&"search_by_tag".into()), layout == "tars-v3");
        assert_eq!(names.contains(&"set_property".into()), layout != "tars-v3");
    }
}

#[test]
fn further_operations_are_offered_on_request() {
    let vault = pair();
    let mut client = Client::start(&mut vault.command(&["mcp", "--tools", "links,check"]));
    assert_eq!(each(&client.ok("links", json!({}))["links"], "target"), json!(["Clay", "Glaze"]));
    assert!(vault.run(&["mcp", "--tools", "linsk"]).stderr.contains("did you mean `links`?"));
}

#[test]
fn answers_are_those_of_the_commands() {
    let vault = TestVault::fixture("garden");
    let mut client = Client::of(&vault);
    for (arguments, command) in [
        (json!({}), &["check"][..]),
        (json!({"mode": "full"}), &["health", "--mode", "full"]),
        (json!({"query": "compost"}), &["search", "compost"]),
    ] {
        let answer = client.ok(command[0], arguments).to_string();
        assert_eq!(answer.replace(vault.root.to_str().unwrap(), "ROOT"), vault.json(command).to_string());
    }
}

#[test]
fn every_call_sees_edits_made_outside() {
    let vault = pair();
    let mut client = Client::of(&vault);
    assert_eq!(client.ok("check", json!({}))["summary"]["errors"], 1);
    assert_eq!(client.ok("read_note", json!({"file": "Clay"}))["body"], "Wet earth.\n");
    vault.write("Glaze.md", "Glass.\n");
    vault.write("Clay.md", "Dry earth.\n");
    assert_eq!(client.ok("check", json!({}))["summary"]["errors"], 0);
    assert_eq!(client.ok("read_note", json!({"file": "Clay"}))["body"], "Dry earth.\n");
    vault.write("vaultmd.yaml", "layuot: plain\n");
    client.refuses("check", json!({}), "invalid-config");
    std::fs::remove_file(vault.root.join("vaultmd.yaml")).unwrap();
    std::fs::remove_file(vault.root.join("Clay.md")).unwrap();
    client.refuses("read_note", json!({"file": "Clay"}), "not-found");
}

#[test]
fn a_write_can_be_previewed_and_undone() {
    let vault = pair();
    let (mut client, before) = (Client::of(&vault), vault.contents());
    let mut note =
        json!({"path": "Glaze", "frontmatter": {"on": "[[Clay]]"}, "body": "Glass.\n", "dry_run": true});
    assert!(client.ok("create_note", note.clone())["diff"].as_str().unwrap().contains("+Glass."));
    assert_eq!(vault.contents(), before);
    note["dry_run"] = false.into();
    assert_eq!(client.ok("create_note", note.clone())["changed"], json!(["Glaze.md"]));
    assert_eq!(client.ok("read_note", json!({"file": "Glaze"}))["frontmatter"], json!({"on": "[[Clay]]"}));
    client.refuses("create_note", note, "already-exists");
    assert_eq!(client.ok("move_note", json!({"from": "Clay", "to": "Mud"}))["links"], 2);
    for dry_run in [true, false, false] {
        client.ok("undo", json!({"dry_run": dry_run}));
    }
    assert_eq!(vault.contents(), before);
}

#[test]
fn a_read_only_server_neither_lists_nor_runs_a_write() {
    for vault in [pair(), super::workspace(&[])] {
        let before = vault.contents();
        let mut client = Client::start(&mut vault.command(&["mcp", "--read-only", "--tools", "rename_tag"]));
        assert!(client.tools().iter().all(|tool| tool["annotations"]["readOnlyHint"] == true));
        client.refuses("create_note", json!({"path": "New"}), "read-only");
        client.refuses("undo", json!({}), "read-only");
        assert_eq!(vault.contents(), before);
    }
}

#[test]
fn bad_calls_are_tool_errors_and_the_server_goes_on() {
    let vault = pair();
    let mut client = Client::of(&vault);
    client.send("not JSON");
    client.refuses("read_note", json!({"fiel": "Clay"}), "invalid-argument");
    client.refuses("read_note", json!({"file": "Clya"}), "did you mean `Clay.md`?");
    client.refuses("create_note", json!({"path": "../Out"}), "unsafe-path");
    client.refuses("create_note", json!({"path": "New", "dry_run": "yes"}), "`dry_run`");
    client.refuses("create_note", json!({"path": "New", "cursor": "/changed@1"}), "would write again");
    client.refuses("check", json!({"cursor": "/nothing@1"}), "names no part");
    client.refuses("nothing", json!({}), "no tool named `nothing`");
    assert_eq!(vault.contents().len(), 2);
}

#[test]
fn reading_hides_secrets_and_nothing_else() {
    let key = format!("AKIA{}", "Q7".repeat(8));
    let vault = TestVault::new([
        ("Key.md", format!("---\nid: {key}\n---\nUse {key}.")),
        ("Bad.md", "---\na: [\n---\nText".into()),
    ]);
    let mut client = Client::of(&vault);
    let read = client.ok("read_note", json!({"file": "Key"}));
    assert!(read["redacted"] == true && !read.to_string().contains(&key), "{read}");
    let read = client.ok("read_note", json!({"file": "Bad"}));
    assert!(read["problem"].is_string() && read["body"] == "---\na: [\n---\nText", "{read}");
}

#[test]
fn cursors_give_all_of_a_long_answer() {
    let text: String = (0..4000).map(|number| format!("Zeile é {number} ohne Ende\n")).collect();
    let links: String = (0..500).map(|number| format!("[[missing {number}]]\n")).collect();
    let vault = TestVault::new([("Long.md", &text), ("Links.md", &links)]);
    let mut client = Client::of(&vault);
    let mut pages = |tool: &str, mut arguments: Value, key: &str| {
        let mut pages = Vec::new();
        loop {
            let answer = client.ok(tool, arguments.clone());
            assert!(answer.to_string().len() <= 32_000);
            pages.push(answer[key].clone());
            arguments["cursor"] = answer["truncated"]["parts"][0]["cursor"].clone();
            if arguments["cursor"].is_null() {
                return pages;
            }
        }
    };
    assert_eq!(
        pages("read_note", json!({"file": "Long"}), "body")
            .iter()
            .filter_map(Value::as_str)
            .collect::<String>(),
        text
    );
    let found: Value = pages("check", json!({}), "diagnostics")
        .iter()
        .flat_map(|page| page.as_array().unwrap().clone())
        .collect();
    assert_eq!(found, vault.json(&["check"])["diagnostics"]);
}

#[test]
fn a_search_without_a_limit_gets_one_and_says_so() {
    let vault = TestVault::new((0..30).map(|number| (format!("{number}.md"), "clay")));
    let mut client = Client::of(&vault);
    assert_eq!(
        client.ok("search", json!({"query": "clay"}))["more"],
        "These are 20 of 30; `limit` gives more."
    );
    assert_eq!(
        client.ok("search", json!({"query": "clay", "limit": 25}))["results"].as_array().unwrap().len(),
        25
    );
}

#[test]
fn names_become_links_in_any_layout() {
    let vault = pair();
    vault.write("a/Wheel.md", "");
    vault.write("b/Wheel.md", "");
    let mut client = Client::of(&vault);
    assert_eq!(client.ok("resolve_alias", json!({"name": "oven"}))["wikilink"], "[[Kiln]]");
    assert_eq!(client.ok("resolve_alias", json!({"name": "Slip"}))["resolution_status"], "unresolved");
    assert_eq!(
        each(&client.ok("resolve_alias", json!({"name": "wheel"}))["candidates"], "wikilink"),
        json!(["[[a/Wheel]]", "[[b/Wheel]]"])
    );
    assert_eq!(client.ok("format_wikilink", json!({"text": "Oven"}))["link"], "[[Kiln|Oven]]");
    assert_eq!(client.ok("format_wikilink", json!({"text": "Wheel"}))["status"], "disambiguation_needed");
    assert_eq!(
        client.ok("format_wikilink", json!({"text": "Raku: Ann’s"}))["link"],
        "[[Raku Ann's|Raku: Ann's]]"
    );
}

#[test]
fn a_sentence_is_corrected_and_strict_holds_for_any_write() {
    let vault = pair();
    let mut client = Client::of(&vault);
    let hash = client.ok("read_text", json!({"note": "Clay"}))["hash"].clone();
    client.ok("replace_text", json!({"note": "Clay", "old": "Wet", "new": "Damp", "if_hash": hash}));
    assert_eq!(vault.read("Clay.md"), "Damp earth.\n");
    client.refuses("remove_note", json!({"note": "Clay", "force": true, "strict": true}), "broken-link");
}
