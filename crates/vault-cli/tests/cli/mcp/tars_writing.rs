//! TARS's tools that write, and their guardrails.

use serde_json::json;

use super::{Client, each, workspace};

const BO: &str = "memory/people/Bo Li.md";
const OLD: &str = "---\ntags: [tars/person]\ntars-modified: 2020-01-01\n---\nAlto.\n";

#[test]
fn a_new_note_reads_back_is_logged_and_can_be_undone() {
    let vault = workspace(&[]);
    let (mut client, before) = (Client::of(&vault), vault.contents());
    let frontmatter = json!({"tars-with": ["[[Bo Li]]"], "tars-lead": "[[Bo Li]]", "title": "A \"big\": one", "tars-id": "007"});
    let path = "journal/2031-06-01-team-sync.md";
    let made = client.ok("create_note", json!({"path": path, "frontmatter": frontmatter, "body": "Sang.\n"}));
    assert_eq!((&made["status"], &made["aliases_added"]), (&json!("ok"), &json!(["2031-06-01 Team Sync"])));
    assert_eq!(made["bytes"], vault.read(path).len());
    assert!(vault.read(path).starts_with("---\ntars-with:\n  - \"[[Bo Li]]\"\n"));
    let mut read = client.ok("read_note", json!({"file": path}));
    read["frontmatter"].as_object_mut().unwrap().shift_remove("aliases");
    assert_eq!(read["frontmatter"], frontmatter);
    assert!(
        vault
            .read("_system/telemetry/2031-06-15.jsonl")
            .contains(r#""event":"vault_write","tool":"create_note","file":"journal/"#)
    );
    client.ok("undo", json!({}));
    assert_eq!(vault.contents(), before);
}

#[test]
fn a_dot_in_a_name_is_no_extension() {
    let vault = workspace(&[]);
    let mut client = Client::start(vault.command(&["mcp"]).env("TARS_DISABLE_TELEMETRY", "1"));
    assert_eq!(
        client.ok("create_note", json!({"path": "memory/Dr. Who"}))["changed"],
        json!(["memory/Dr. Who.md"])
    );
}

#[test]
fn each_guardrail_refuses_until_it_is_overridden() {
    let vault = workspace(&[(BO, OLD)]);
    let (mut client, before) = (Client::of(&vault), vault.contents());
    let cases = [
        (json!({"path": "_system/x"}), "allow_protected_paths", true),
        (json!({"path": "memory/../index"}), "allow_protected_paths", true),
        (json!({"path": "a", "frontmatter": {"mood": 1}}), "allow_user_properties", true),
        (json!({"path": "a", "body": "---\nmood: 1\n---\n"}), "allow_user_properties", true),
        (json!({"path": "a", "frontmatter": {"tags": ["tars/task"]}}), "validate", false),
        (
            json!({"path": "a", "frontmatter": {"tags": ["tars/task"], "tars-status": "soon"}}),
            "validate",
            false,
        ),
        (json!({"path": "a", "frontmatter": {"tags": ["tars/meeting"]}}), "validate", false),
        (json!({"path": BO}), "overwrite", true),
    ];
    for (mut arguments, key, value) in cases {
        client.refuses("create_note", arguments.clone(), key);
        (arguments[key], arguments["dry_run"]) = (value.into(), true.into());
        client.ok("create_note", arguments);
    }
    for body in ["[[]]", "[[ |x]]", "[[Bo’s]]", "[[What?]]", "[[a — b]]"] {
        client.refuses("create_note", json!({"path": "a", "body": body}), "wikilink");
        client.refuses("append_note", json!({"file": BO, "content": body}), "wikilink");
    }
    client.ok(
        "create_note",
        json!({"path": "a", "body": "`[[]]` [[#Top]] [[Bo Li#^a|who?]]", "dry_run": true}),
    );
    client.refuses("create_note", json!({"path": "../a"}), "unsafe-path");
    client.refuses("create_note", json!({"path": "a", "vault": ".."}), "unsafe-path");
    client.refuses("create_note", json!({"path": "a", "body": "door code 1234"}), "secret");
    client.refuses("write_note_from_content", json!({"path": "a", "content": "x", "body": "y"}), "either");
    client.refuses(
        "write_note_from_content",
        json!({"path": "a", "content": "---\na: [\n---\n"}),
        "invalid-note",
    );
    client.refuses("update_frontmatter", json!({"file": BO, "updates": {"mood": 1}}), "prefix");
    client.refuses("update_frontmatter", json!({"file": BO, "property": "tars-modified"}), "`value`");
    client.refuses("move_note", json!({"src": BO, "dst": "archive/Bo"}), "protected");
    let failure = client.call("read_note", json!({"file": "memory/Bo Li"}), true);
    assert_eq!(failure["status"], "error");
    assert_eq!(failure["reason"], format!("no note at `memory/Bo Li.md`; did you mean `{BO}`?"));
    assert_eq!(vault.contents(), before);
}

#[test]
fn a_workspace_out_of_place_is_read_but_not_written() {
    let vault = workspace(&[(BO, OLD), ("_system/install.yaml", "workspace_path: /somewhere/else\n")]);
    let mut client = Client::of(&vault);
    client.refuses("create_note", json!({"path": "a"}), "TARS_VAULT_WRITE_ANYWAY");
    assert!(client.ok("read_note", json!({"file": BO}))["vault_alignment_warning"].is_string());
    Client::start(vault.command(&["mcp"]).env("TARS_VAULT_WRITE_ANYWAY", "1"))
        .ok("create_note", json!({"path": "a"}));
    vault.write(
        "_system/install.yaml",
        format!("vault_path: {}\n", vault.root.display().to_string().to_uppercase()),
    );
    client.ok("create_note", json!({"path": "b", "vault": vault.root}));
}

#[test]
fn a_workspace_without_schemas_says_that_validation_is_off() {
    let vault = workspace(&[]);
    let mut client = Client::of(&vault);
    assert!(client.ok("create_note", json!({"path": "a"}))["warning"].is_null());
    std::fs::remove_file(vault.root.join("_system/schemas.yaml")).unwrap();
    assert!(client.ok("create_note", json!({"path": "b"}))["warning"].as_str().unwrap().contains("is off"));
}

#[test]
fn overwriting_keeps_the_first_version_and_any_secret() {
    let vault = workspace(&[(BO, OLD), ("memory/Hall.md", "The door code 1234.")]);
    let mut client = Client::of(&vault);
    for content in ["Two", "Three"] {
        client.ok("write_note_from_content", json!({"path": BO, "content": content, "overwrite": true}));
    }
    assert_eq!([vault.read(BO), vault.read(&format!("{BO}.bak"))], ["Three", OLD]);
    let body = client.ok("read_note", json!({"file": "memory/Hall"}))["body"].take();
    client.refuses(
        "create_note",
        json!({"path": "memory/Hall", "body": body, "overwrite": true}),
        "replace a secret",
    );
}

#[test]
fn an_update_touches_only_its_keys() {
    let kept = "---\n# why\ntags:\n- tars/person\ntars-id: \"007\"\n";
    let vault = workspace(&[(BO, &format!("{kept}tars-old: 1\n---\nAlto.\n"))]);
    let mut client = Client::of(&vault);
    let done = client.ok(
        "update_frontmatter",
        json!({"file": BO, "updates": {"tars-with": "[[Al]]", "tars-absent": null}}),
    );
    assert_eq!((&done["updated"], &done["removed"]), (&json!(["tars-with"]), &json!([])));
    assert_eq!(
        client.ok("update_frontmatter", json!({"file": BO, "property": "tars-old", "value": null}))["removed"],
        json!(["tars-old"])
    );
    assert_eq!(vault.read(BO), format!("{kept}tars-with: \"[[Al]]\"\n---\nAlto.\n"));
}

#[test]
fn appending_is_exact_and_respects_protection() {
    let vault = workspace(&[("memory/a.md", "x")]);
    let mut client = Client::of(&vault);
    let done = client.ok("append_note", json!({"file": "memory/a", "content": "é語é", "chunk_size": 3}));
    assert_eq!((&done["bytes_appended"], &done["chunks"]), (&json!(7), &json!(3)));
    assert_eq!(vault.read("memory/a.md"), "xé語é");
    client.refuses("append_note", json!({"file": "_system/config", "content": "x"}), "protected");
}

#[test]
fn a_move_rewrites_every_form_of_link() {
    let vault = workspace(&[
        ("memory/old.md", "# h\n"),
        ("memory/a.md", "[[memory/old#h]] [[old]] [[memory/old|it]]"),
    ]);
    let mut client = Client::of(&vault);
    assert_eq!(
        client.ok("move_note", json!({"src": "memory/old", "dst": "contexts/new"}))["references_rewritten"],
        3
    );
    let links = "[[contexts/new#h]] [[new]] [[contexts/new|it]]";
    assert_eq!(vault.read("memory/a.md"), links);
    client.refuses("move_note", json!({"src": "contexts/new", "dst": "memory/a"}), "already-exists");
    client.ok("move_note", json!({"src": "contexts/new", "dst": "memory/b", "rewrite_wikilinks": false}));
    assert_eq!(vault.read("memory/a.md"), links);
}

#[test]
fn archiving_ignores_the_registry_and_leaves_nothing_behind() {
    let vault = workspace(&[(BO, OLD)]);
    let mut client = Client::of(&vault);
    let preview = client.ok("archive_note", json!({"file": BO, "dry_run": true}));
    assert_eq!(
        [&preview["dry_run"], &preview["blocked"], &preview["guardrails"]],
        [&json!(true), &json!(false), &json!([])]
    );
    let to = "archive/people/2031-06/Bo Li.md";
    assert_eq!(client.ok("archive_note", json!({"file": BO, "reason": "moved away"}))["to_path"], to);
    let properties = &client.ok("read_note", json!({"file": to}))["frontmatter"];
    assert_eq!(properties["tags"], json!(["tars/person", "tars/archived"]));
    assert_eq!(
        [&properties["tars-archived-at"], &properties["tars-archived-reason"]],
        ["2031-06-15", "moved away"]
    );
    assert!(!vault.contents().keys().any(|path| path.ends_with(".bak") || path == BO));
    client.refuses(
        "archive_note",
        json!({"file": to, "force": true, "allow_protected_paths": true}),
        "protected",
    );
    vault.write(BO, OLD);
    client.refuses("archive_note", json!({"file": BO, "force": true}), "already-exists");
}

#[test]
fn archiving_what_is_pinned_or_in_use_needs_force() {
    let vault = workspace(&[
        (BO, OLD),
        ("memory/pin.md", "---\ntars-pinned: true\n---\n"),
        ("memory/rule.md", "---\ntags: [tars/decision]\n---\n"),
        ("journal/2031-06-01.md", "[[Bo Li]]"),
        ("journal/2030-06-01.md", "[[Bo Li]]"),
        ("tasks/call.md", "---\ntars-date: 2020-01-01\ntars-status: open\ntars-owner: \"[[Bo Li]]\"\n---\n"),
    ]);
    let mut client = Client::of(&vault);
    client.refuses("archive_note", json!({"file": "memory/pin"}), "pinned");
    client.refuses("archive_note", json!({"file": "memory/rule"}), "durable");
    let blocked = client.call("archive_note", json!({"file": BO}), true);
    assert_eq!(blocked["blocked"], true);
    assert_eq!(each(&blocked["guardrails"], "type"), json!(["recent_backlink", "active_task_reference"]));
    assert_eq!(vault.read(BO), OLD);
    for (file, kind) in [(BO, "people"), ("memory/pin", "notes"), ("memory/rule", "decisions")] {
        let done = client.ok("archive_note", json!({"file": file, "force": true}));
        assert!(done["to_path"].as_str().unwrap().starts_with(&format!("archive/{kind}/2031-06/")));
    }
}

#[test]
fn a_note_is_found_by_a_name_that_means_only_it() {
    let vault = workspace(&[
        (BO, OLD),
        ("archive/people/Bo Li.md", ""),
        ("memory/products/seed-portal.md", "---\naliases: [Portal]\n---\n"),
        ("memory/products/phase-1-2.md", ""),
        ("memory/org-context/Singers.md", ""),
        ("_system/workflows.yaml", "workflows: []\n"),
    ]);
    let mut client = Client::of(&vault);
    for (name, path) in [
        ("[[bo li]]", BO),
        ("Portal", "memory/products/seed-portal.md"),
        ("SeedPortal", "memory/products/seed-portal.md"),
        ("SG", "memory/org-context/Singers.md"),
        ("config", "_system/config.md"),
    ] {
        assert_eq!(client.ok("read_note", json!({"file": name}))["path"], path);
    }
    assert_eq!(client.ok("read_note", json!({"file": "workflows"}))["path"], "_system/workflows.yaml");
    client.refuses("append_note", json!({"file": "Bo", "content": "x"}), "ambiguous");
    client.refuses("append_note", json!({"file": "Phase 12", "content": "x"}), "not-found");
    client.refuses("append_note", json!({"file": "config", "content": "x"}), "protected");
}

#[test]
fn a_negative_remark_is_a_warning_wherever_its_pattern_stands() {
    let rules = "block_patterns: []\nnegative_sentiment_patterns:\n  - {pattern: flaky, category: trust}\n";
    let vault = workspace(&[("_system/guardrails.yaml", rules)]);
    let scan = Client::of(&vault).ok("scan_secrets", json!({"content": "Bo is flaky."}));
    assert_eq!([&scan["classification"], &scan["hits"][0]["name"]], ["warn", "trust"]);
}
