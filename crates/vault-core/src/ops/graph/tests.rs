use serde_json::{Value, json};

use crate::ops::catalogue;
use crate::ops::catalogue::Call;
use crate::testing::{vault, vault_of};
use crate::{Result, Vault};

fn try_ask(vault: &Vault, operation: &str, request: Value) -> Result<Value> {
    let Call::Read(call) = catalogue::find(&format!("graph_{operation}"))?.call() else {
        panic!("it writes")
    };
    call(vault, request)
}

fn ask(vault: &Vault, operation: &str, request: Value) -> Value {
    try_ask(vault, operation, request).unwrap()
}

/// One line for each item of a list, with the values at these JSON pointers.
fn rows(list: &Value, pointers: &[&str]) -> String {
    let cell = |value: &Value| match value.as_f64().filter(|_| value.is_f64()) {
        Some(number) => format!("{number:.6}"),
        None => value.to_string().replace('"', "").replace(".md", ""),
    };
    let row = |item: &Value| {
        pointers.iter().map(|at| cell(item.pointer(at).unwrap())).collect::<Vec<_>>().join(" ")
    };
    list.as_array().unwrap().iter().map(row).collect::<Vec<_>>().join("\n")
}

/// A vault from lines such as `a: b c`, which say what each note links to.
fn linked(lines: &str) -> Vault {
    vault_of(lines.split(';').map(|line| {
        let (name, targets) = line.split_once(':').unwrap_or((line, ""));
        (
            format!("{}.md", name.trim()),
            targets.split_whitespace().map(|name| format!("[[{name}]] ")).collect::<String>(),
        )
    }))
}

#[test]
fn the_graph_has_distinct_links_between_notes_that_are_not_excluded() {
    let vault = vault(
        "
        --> vaultmd.yaml
        exclude: [old/]
        --> a.md
        [[b]] [[b#Top]] [[a]] [[gone]] ![[p.png]] [[old/c]] `[[lone]]`
        --> b.md
        [d](d.md)
        --> d.md
        --> lone.md
        --> old/c.md
        [[lone]]
        --> p.png
        ",
    );
    let graph = ask(&vault, "export", json!({}));
    insta::assert_snapshot!(rows(&graph["nodes"], &["/path", "/in_degree", "/out_degree", "/component", "/bridge"]), @r"
    a 0 1 1 false
    b 1 1 1 true
    d 1 0 1 false
    lone 0 0 2 false
    ");
    assert_eq!(rows(&graph["edges"], &["/source", "/target"]), "a b\nb d");
    assert_eq!(rows(&ask(&vault, "export", json!({"around": "d"}))["edges"], &["/source", "/target"]), "b d");
    assert!(
        try_ask(&vault, "forward", json!({"note": "c"})).unwrap_err().to_string().contains("is excluded")
    );
}

/// The expected values are NetworkX's `pagerank`, `constraint` and `betweenness_centrality`.
#[test]
fn scores_are_those_of_networkx() {
    let vault = linked("a: b c; b: c d; c; d; e: d; f; g; h; i; j; k; l");
    let scores = |ranking: &Value| rows(&ranking["notes"], &["/path", "/score"]);
    insta::assert_snapshot!(scores(&ask(&vault, "hubs", json!({"limit": 4}))["pagerank"]), @r"
    d 0.164683
    c 0.136181
    b 0.095565
    a 0.067063
    ");
    insta::assert_snapshot!(scores(&ask(&vault, "gaps", json!({}))), @r"
    a 1.006944
    c 1.006944
    e 1.000000
    b 0.611111
    d 0.500000
    ");
    assert_eq!(scores(&ask(&vault, "betweenness", json!({}))), "b 0.009091");
}

#[test]
fn every_analysis_answers_for_a_vault_with_no_notes_or_one() {
    for (vault, notes) in [(vault_of([("p.png", "")]), 0), (linked("a"), 1)] {
        for operation in
            ["export", "render", "hubs", "bridges", "clusters", "triangles", "gaps", "betweenness"]
        {
            let answer = ask(&vault, operation, json!({}));
            assert_eq!(answer["next_step"], Value::Null, "{operation}");
        }
        let health = ask(&vault, "health", json!({}));
        assert_eq!((&health["notes"], &health["density"]), (&json!(notes), &json!(0.0)));
    }
}

const ORCHARD: &str = "
    --> Trees.md
    ---
    type: moc
    ---
    [[apple]] [[pear]] [[plum]] [[quince]]
    --> apple.md
    ---
    description: Grafted onto dwarf stock
    ---
    [[plum]] [[Gone]]
    --> pear.md
    ---
    description: Grafting needs care
    ---
    [[gone]] [[gone]]
    --> plum.md
    --> quince.md
    --> cider.md
    [[apple]] [[pear]] [[press]] [[Trees]]
    --> press.md
    --> perry.md
    [[pear]] [[press]]
    ";

#[test]
fn triangles_leave_out_maps_and_what_they_already_join() {
    let triangles = |request| {
        rows(
            &ask(&vault(ORCHARD), "triangles", request)["triangles"],
            &["/notes/0/path", "/notes/1/path", "/parents", "/score"],
        )
    };
    assert_eq!(triangles(json!({})), "pear press [cider,perry] 0.750000\napple press [cider] 0.250000");
    assert!(triangles(json!({"same_map": true})).contains("apple pear [cider]"));
}

#[test]
fn siblings_are_ranked_by_what_they_share() {
    let report = ask(&vault(ORCHARD), "siblings", json!({"map": "[[Trees]]", "limit": 3}));
    assert_eq!([&report["members"], &report["unlinked"], &report["total"]], [5, 7, 7]);
    let columns = ["/notes/0/path", "/notes/1/path", "/shared_neighbours", "/shared_words", "/score"];
    insta::assert_snapshot!(rows(&report["pairs"], &columns), @r"
    apple pear [cider] [grafted] 0.750000
    cider plum [apple] [] 0.333333
    apple quince [] [] 0.000000
    ");
}

#[test]
fn health_measures_coverage_and_names_what_is_wrong() {
    let report = ask(&vault(ORCHARD), "health", json!({}));
    assert_eq!(report["verdict"], "needs-attention");
    assert_eq!([&report["density"], &report["coverage"]], [11.0 / 56.0, 4.0 / 7.0]);
    assert_eq!(rows(&report["maps"], &["/path", "/members", "/verdict"]), "Trees 5 fine");
    assert_eq!(rows(&report["orphans"], &["/path"]), "cider\nperry");
    assert_eq!(rows(&report["dangling"], &["/target", "/sources"]), "Gone [apple,pear]");
    let verdict = |lines| ask(&linked(lines), "health", json!({}))["verdict"].clone();
    assert_eq!(verdict("a: b; b: a"), "healthy");
    assert_eq!(verdict("a: b; b: a; c: d; d: c; e: f; f: e; g: h; h: g; i: j; j: i"), "fragmented");
}

#[test]
fn synthesisers_are_high_both_ways() {
    let report = ask(&linked("a: s t; b: s t; s: x y; t; x; y; z"), "hubs", json!({}));
    assert_eq!(rows(&report["synthesisers"]["notes"], &["/path", "/in_degree", "/out_degree"]), "s 2 2");
}

#[test]
fn trees_show_each_note_once_and_name_ends_and_cycles() {
    let vault = linked("a: b c; b: a c d; c: e; d; e: f; f");
    let tree = ask(&vault, "forward", json!({"note": "a"}));
    assert_eq!(rows(&tree["notes"], &["/depth", "/path", "/parent"]), "0 a null\n1 b a\n2 d b\n1 c a\n2 e c");
    assert_eq!(
        (&tree["ends"], rows(&tree["cycles"], &["/source", "/target"])),
        (&json!(["d.md"]), "b a".into())
    );
    let tree = ask(&vault, "backward", json!({"note": "f", "depth": 9, "limit": 1}));
    assert_eq!(rows(&tree["notes"], &["/path", "/children"]), "f 1\ne 1\nc 2\na 0");
    assert_eq!(tree["reached"], 4);
}

#[test]
fn a_path_goes_against_links_only_if_it_must_or_may() {
    let vault = linked("a: b; b: c; c: d; d: a; e: d; lone");
    let path =
        |request| rows(&ask(&vault, "path", request)["notes"], &["/path", "/backwards"]).replace('\n', ", ");
    assert_eq!(path(json!({"from": "a", "to": "d"})), "a false, b false, c false, d false");
    assert_eq!(path(json!({"from": "a", "to": "d", "any_direction": true})), "a false, d true");
    assert_eq!(path(json!({"from": "c", "to": "e"})), "c false, d false, e true");
    assert_eq!(path(json!({"from": "a", "to": "a"})), "a false");
    assert_eq!(ask(&vault, "path", json!({"from": "a", "to": "lone"}))["length"], Value::Null);
}

#[test]
fn a_map_of_10_000_links_yields_no_list_of_all_pairs() {
    let links: String = (0..10_000).map(|number| format!("[[n{number}]] ")).collect();
    let notes = (0..10_000).map(|number| (format!("n{number}.md"), format!("[[n{}]]", number / 4 * 4)));
    let vault = vault_of(notes.chain([("list.md".to_owned(), links)]));
    let siblings = ask(&vault, "siblings", json!({"map": "list", "limit": 1}));
    assert_eq!([&siblings["unlinked"], &siblings["total"]], [49_995_000 - 7500, 7500]);
    assert_eq!(ask(&vault, "triangles", json!({}))["open_pairs"], 0);
    assert_eq!(ask(&vault, "bridges", json!({"limit": 1}))["bridges"][0]["cut_off"], 9996);
}

#[test]
fn a_title_stays_text_in_every_format() {
    let title = r#"x"]; \N <b>&lt; %%{init}%% `md` direction TB\n--> \e]]>\"#;
    let title = title.replace('"', "\\\"").replace(r"\N", r"\\N") + "\\";
    let vault =
        vault_of([("a&<.md", format!("---\ntitle: \"{title}\"\n---\n[[b]]")), ("b.md", String::new())]);
    let text = |format| ask(&vault, "render", json!({"format": format}))["text"].as_str().unwrap().to_owned();
    insta::assert_snapshot!(["dot", "mermaid", "graphml"].map(text).join("\n"));
}

#[test]
fn secrets_stay_out_of_results() {
    let token = ["ghp", "Zq8Lm2Xv7Rt4Nb6Kc1Wd9Hs3Jf5Gy0PaUeTo"].join("_");
    let vault =
        vault_of([("a.md", format!("---\ntitle: {token}\ndescription: use {token}\n---\n[[{token}]]"))]);
    for operation in ["health", "hubs", "clusters", "render"] {
        let answer = ask(&vault, operation, json!({})).to_string();
        assert!(answer.contains("a.md") && !answer.contains(&token), "{answer}");
    }
}
