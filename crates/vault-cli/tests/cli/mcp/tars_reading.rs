//! TARS's tools that read.

use serde_json::{Value, json};

use super::{Client, TestVault, each, workspace};

const BO: &str = "memory/people/Bo Li.md";
const TOUR: &str = "memory/initiatives/Tour.md";
const REHEARSAL: &str = "journal/2031-06-14-rehearsal.md";
const TALK: &str = "archive/transcripts/2031-01-05-talk.md";

fn choir() -> TestVault {
    let talk = format!("{}We booked the hall. {}", "la ".repeat(400), "la ".repeat(100));
    workspace(&[
        (BO, "---\ntags: [tars/person]\ntars-modified: 2031-06-01\n---\nSings alto, and books the hall.\n"),
        (TOUR, "---\ntags: [tars/initiative]\ntars-modified: 2031-04-15\n---\nA tour by bus.\n"),
        (REHEARSAL, "---\ntags: [tars/journal]\n---\n[[Bo Li]] booked the small hall.\n"),
        (TALK, &talk),
        (
            "tasks/a.md",
            "---\ntags: [tars/task]\ntars-status: open\ntars-due: 2031-06-10\ndate: 2031-06-01\n---\n",
        ),
        (
            "tasks/b.md",
            "---\ntags: [tars/task/small]\ntars-status: Done\ntars-due: 2031-05-01\ndate: 2031-06-01\n---\n",
        ),
        ("inbox/pending/quote.eml", "Hello"),
        ("_system/install.yaml", "last_session_at: 2031-05-30T09:00:00\n"),
    ])
}

#[test]
fn system_files_are_read_and_no_others() {
    let vault = choir();
    let mut client = Client::of(&vault);
    assert_eq!(
        client.ok("read_system_file", json!({"file": "install.yaml"}))["data"],
        json!({"last_session_at": "2031-05-30T09:00:00"})
    );
    assert_eq!(client.ok("read_system_file", json!({"path": "_system/config.md"}))["body"], "A choir.\n");
    client.refuses("read_system_file", json!({"file": format!("../{BO}")}), "unsafe-path");
    client.refuses("read_system_file", json!({"file": "search.db"}), "is not a .yaml");
}

#[test]
fn a_scan_never_repeats_the_secret() {
    let vault = choir();
    let mut client = Client::of(&vault);
    let scan = client.ok("scan_secrets", json!({"content": "Al owes 40; door code 9173"}));
    assert_eq!(
        (&scan["classification"], each(&scan["hits"], "name")),
        (&json!("block"), json!(["door", "debt"]))
    );
    assert!(!scan.to_string().contains("9173"));
    assert_eq!(client.ok("scan_secrets", json!({"content": "Al owes 40"}))["classification"], "warn");
    assert_eq!(client.ok("scan_secrets", json!({"content": "Al"}))["classification"], "clean");
}

#[test]
fn files_are_classified_and_duplicates_found() {
    let vault = workspace(&[
        ("contexts/artifacts/Al Resume.md", "same"),
        ("contexts/artifacts/opencv.md", "same"),
        ("contexts/artifacts/q3 roadmap.md", "---\ntitle: a\n---\nplan"),
        ("contexts/artifacts/Q3_Roadmap.md", "other"),
        ("contexts/artifacts/z.md", "plan\n"),
    ]);
    let mut client = Client::of(&vault);
    for (name, folder) in
        [("Al Resume", "people/al-resume"), ("opencv", "misc"), ("Q3_Roadmap", "research/2031-06")]
    {
        let found = client.ok("classify_file", json!({"path": format!("contexts/artifacts/{name}")}));
        assert_eq!(found["proposed"], format!("contexts/{folder}/{name}.md"));
    }
    let clusters = &client.ok("detect_near_duplicates", json!({}))["clusters"];
    assert_eq!(each(clusters, "signal"), json!(["sha256-exact", "filename-normalized", "body-prefix-1000"]));
    assert_eq!(client.ok("detect_near_duplicates", json!({"min_cluster": 3}))["cluster_count"], 0);
}

#[test]
fn tags_are_searched_with_conditions() {
    let vault = choir();
    let mut client = Client::of(&vault);
    let mut paths = |arguments: Value| each(&client.ok("search_by_tag", arguments)["results"], "path");
    assert_eq!(paths(json!({"tag": "#tars/task"})), json!(["tasks/a.md"]));
    assert_eq!(paths(json!({"tag": "tars", "prefix_match": true, "query": "ALTO"})), json!([BO]));
    for condition in [
        json!({"tars-status": "done"}),
        json!({"tars-status__ne": "open"}),
        json!({"tars-due__lte": "2031-05-01"}),
    ] {
        assert_eq!(
            paths(json!({"tag": "tars", "prefix_match": true, "frontmatter": condition})),
            json!(["tasks/b.md"])
        );
    }
}

#[test]
fn full_text_search_speaks_fts5() {
    let vault = choir();
    let mut client = Client::of(&vault);
    let cases = [
        (json!({"query": "booking hall"}), vec![TALK, REHEARSAL, BO]),
        (json!({"query": "hall", "scope": "memory"}), vec![BO]),
        (json!({"query": "hall", "scope": "memory", "source_types": ["transcript"]}), vec![TALK]),
        (json!({"query": "\"small hall\" OR bus"}), vec![REHEARSAL, TOUR]),
        (json!({"query": "hall NOT (alto OR la)"}), vec![REHEARSAL]),
        (json!({"query": "bus OR hall alto"}), vec![TOUR, BO]),
        (json!({"query": "rehear*"}), vec![REHEARSAL]),
        (json!({"query": "title:bo"}), vec![BO]),
        (json!({"query": "alto bus"}), vec![]),
    ];
    for (arguments, expected) in cases {
        let mut paths: Vec<String> =
            serde_json::from_value(each(&client.ok("fts_search", arguments.clone())["results"], "path"))
                .unwrap();
        paths.sort();
        assert_eq!(paths, expected, "{arguments}");
    }
    let results = client.ok("fts_search", json!({"query": "alto OR hall"}))["results"].take();
    assert_eq!(
        [&results[0]["snippet"], &results[0]["tier"]],
        ["Sings <<<alto>>>, and books the <<<hall>>>.", "A"]
    );
    assert!(results[0]["score"].as_f64() < results[1]["score"].as_f64());
    for query in ["", "hall OR", "(hall", "hall)", "NOT hall", "()"] {
        client.refuses("fts_search", json!({"query": query}), "malformed");
    }
}

#[test]
fn semantic_search_says_that_it_goes_by_keywords() {
    let vault = choir();
    let mut client = Client::of(&vault);
    let found = client.ok("semantic_search", json!({"query": "who booked the hall?"}));
    assert_eq!(
        (&found["status"], each(&found["results"], "path")),
        (&json!("fts_only"), json!([REHEARSAL, TALK]))
    );
    assert_eq!(each(&found["results"], "chunk_index"), json!([0, 1]));
    let early = client.ok("semantic_search", json!({"query": "hall", "date_range": {"end": "2031-02-01"}}));
    assert_eq!(each(&early["results"], "path"), json!([TALK]));
}

#[test]
fn rerank_takes_either_name() {
    let vault = choir();
    let mut client = Client::of(&vault);
    let given = json!([{"score": -1.1, "date": "2030-01-01"}, {"hybrid_score": 1.0, "date": "2031-06-15", "source_type": "journal"}, {"distance": 0.25}]);
    for name in ["results", "candidates"] {
        assert_eq!(
            each(&client.ok("rerank", json!({name: given}))["results"], "rerank_score"),
            json!([1.265, 1.1, 0.75])
        );
    }
}

#[test]
fn the_registry_resolves_names_in_context() {
    let vault = choir();
    let mut client = Client::of(&vault);
    let person = client.ok("resolve_alias", json!({"alias": " bo ", "kind": "person"}));
    assert_eq!([&person["status"], &person["wikilink"], &person["kind"]], ["ok", "[[Bo Li]]", "ambiguous"]);
    assert_eq!(each(&person["contexts"], "keyword"), json!(["tenor", "organ"]));
    let tenor = client.ok("resolve_alias", json!({"name": "Bo", "context": "Our Tenor"}));
    assert_eq!([&tenor["canonical"], &tenor["matched_context"]], ["Bo Ek", "tenor"]);
    for (arguments, status) in [
        (json!({"name": "Bo", "context": "tenor at the organ"}), "ambiguous"),
        (json!({"name": "Bo", "kind_hint": "team"}), "unresolved"),
        (json!({"name": "Tour"}), "resolved"),
        (json!({"name": "Detour"}), "unresolved"),
    ] {
        assert_eq!(client.ok("resolve_alias", arguments)["resolution_status"], status);
    }
    for (text, expected) in
        [("SG", ["[[Singers|SG]]", "alias-registry"]), ("tour", ["[[Tour|tour]]", "vault-file"])]
    {
        let link = client.ok("format_wikilink", json!({"text": text}));
        assert_eq!([&link["link"], &link["source"]], expected);
        assert_eq!(link["status"], "resolved");
    }
    assert_eq!(client.call("format_wikilink", json!({"text": "?*"}), true)["status"], "error");
}

#[test]
fn context_is_gathered_and_nothing_is_written() {
    let vault = choir();
    let (mut client, before) = (Client::of(&vault), vault.contents());
    let map = client.ok("workspace_map", json!({}));
    assert_eq!(map["by_root"], json!({"journal": 1, "memory": 2, "tasks": 2}));
    assert_eq!(
        [&map["archive_file_count"], &map["tasks"]["open_count"], &map["context_gap_count"]],
        [1, 1, 5]
    );
    assert_eq!(
        map["tasks"]["overdue"],
        json!([{"path": "tasks/a.md", "title": "a", "date": "2031-06-01", "status": "open", "due": "2031-06-10", "age_days": 5}])
    );
    assert_eq!(map["initiatives"]["stale_active"][0]["age_days"], 61);
    let gaps = client.ok("context_gaps", json!({"stale_days": 61}));
    assert_eq!(
        gaps["gaps"],
        json!([
            {"type": "pending_inbox", "count": 1},
            {"type": "overdue_tasks", "count": 1},
            {"type": "long_disuse", "days": 16},
            {"type": "sparse_transcripts", "last_transcript_at": "2031-01-05"},
        ])
    );
    let timeline = client.ok("entity_timeline", json!({"query": "HALL"}));
    assert_eq!(each(&timeline["entries"], "path"), json!([REHEARSAL, BO, TALK]));
    assert_eq!(timeline["entries"][2]["snippet"].as_str().unwrap().len(), 3 + 110 + 4 + 110 + 3);
    assert_eq!(client.ok("entity_timeline", json!({"query": "hall", "kind": "person"}))["count"], 1);
    let bundle = client.ok("context_bundle", json!({"query": "bo li", "limit": 1}));
    assert_eq!(
        (each(&bundle["timeline"], "path"), &bundle["workspace"]["inbox"]),
        (json!([REHEARSAL]), &json!({"pending_count": 1}))
    );
    let candidates = client.ok("archive_candidates", json!({"check": "memory", "active_limit": 4}));
    assert_eq!(
        [&candidates["checks"], &candidates["active_file_count"], &candidates["over_active_limit"]],
        [&json!(["memory"]), &json!(5), &json!(true)]
    );
    assert_eq!(vault.contents(), before);
}
