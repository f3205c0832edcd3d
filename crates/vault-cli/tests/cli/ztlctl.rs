//! A ztlctl vault, through the binary.

use serde_json::{Value, json};

use crate::common::TestVault;

const DATABASE: &str = ".ztlctl/ztlctl.db";

/// Each command and what it prints.
fn transcript(vault: &TestVault, commands: &[&[&str]]) -> String {
    let shown = |arguments: &&[&str]| {
        let run = vault.run(arguments);
        let status = if run.status == 0 { String::new() } else { format!("[exit {}]\n", run.status) };
        format!("$ {}\n{}{}{status}\n", arguments.join(" "), run.stdout, run.stderr)
    };
    commands.iter().map(shown).collect()
}

fn column(list: &Value, key: &str) -> Value {
    list.as_array().into_iter().flatten().map(|item| item[key].clone()).collect()
}

#[test]
fn reads_the_vault_as_it_is() {
    let vault = TestVault::fixture("ztlctl");
    let before = vault.contents();
    let queue = &vault.json(&["work-queue"])["items"];
    assert_eq!(
        (column(queue, "id"), column(queue, "score")),
        (json!(["TASK-0001", "TASK-0002"]), json!([12.5, 11.5]))
    );
    let graph = vault.json(&["graph", "export"]);
    assert_eq!(["nodes", "edges"].map(|list| graph[list].as_array().unwrap().len()), [11, 7]);
    insta::assert_snapshot!(transcript(
        &vault,
        &[
            &["check", "--format", "concise"],
            &["work-queue"],
            &["suggest", "Wrapping hives cuts winter losses", "--preset", "ztlctl", "--limit", "3"],
            &["context", "condensation", "--budget", "420"],
            &["context", "winter", "--packet", "decision"],
        ]
    ));
    assert_eq!(vault.contents(), before);
}

#[test]
fn a_move_keeps_every_link_without_an_edit() {
    let vault = TestVault::fixture("ztlctl");
    let statuses = || column(&vault.json(&["links"])["links"], "status");
    let before = statuses();
    let moved = vault.json(&["mv", "Condensation", "notes/winter/zz damp.md"]);
    assert_eq!((&moved["links"], moved["changed"].as_array().unwrap().len()), (&json!(0), 2));
    assert_eq!(statuses(), before);
    assert_eq!(vault.json(&["show", "zz damp"])["backlinks"].as_array().unwrap().len(), 2);
}

#[test]
fn a_piece_of_work_from_start_to_decision() {
    let vault = TestVault::fixture("ztlctl");
    vault.write(DATABASE, b"SQLite format 3\0");
    let captions = "1\r\n00:00:01,000 --> 00:00:03,000\r\n<i>Feed fondant</i> once it is cold.\r\n\r\n\
                    2\r\n00:00:03,000 --> 00:00:05,000\r\nSyrup is for the café.\r\n";
    vault.write(
        "../talk.srt",
        [0xFEFF].into_iter().chain(captions.encode_utf16()).flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    let items = json!([
        {"type": "note", "title": "Fondant feeds a cluster without damp", "tags": ["hive/winter"], "topic": "winter"},
        {"type": "task", "title": "Buy fondant", "priority": "urgent"},
        {"type": "task", "title": "Weigh the hives", "priority": "critical"},
    ]);
    vault.write("../items.json", items.to_string());
    let before = vault.contents();

    let said = transcript(
        &vault,
        &[
            &["session", "log", "Too early"],
            &["session", "start", "winter feeding"],
            &["session", "start", "another"],
            &[
                "ingest",
                "../talk.srt",
                "--title",
                "A talk on feeding bees in winter",
                "--tag",
                "hive/winter",
                "--no-reweave",
            ],
            &["ztlctl", "batch", "../items.json"],
            &["ztlctl", "batch", "../items.json", "--partial"],
            &[
                "ztlctl",
                "create",
                "note",
                "Leave the ivy honey on",
                "--subtype",
                "decision",
                "--topic",
                "winter",
            ],
            &["ztlctl", "create", "task", "Read it", "--link", "implements=Leave the ivy honey on"],
            &["session", "log", "Watched the talk", "--cost", "1200"],
            &["session", "log", "Syrup adds moisture.\nSo not after October.", "--pin"],
            &["session", "log", "Feed fondant", "--kind", "decision", "--cost", "300"],
            &["session", "cost", "--budget", "1000"],
            &["session", "close", "--summary", "Fondant it is"],
            &["session", "extract", "--title", "Feed fondant from November on"],
            &["session", "recall", "syrups"],
            &["session", "recall", "--since", "2031-06-16"],
        ],
    );
    let after = vault.contents();
    let written = after.iter().filter(|(path, bytes)| before.get(*path) != Some(bytes));
    let written = written.map(|(path, bytes)| format!("--> {path}\n{}", String::from_utf8_lossy(bytes)));
    insta::assert_snapshot!(said + &written.collect::<String>());
    assert_eq!(after[DATABASE], before[DATABASE]);
    assert_eq!(vault.json(&["check"])["summary"]["errors"], 0);
    assert_eq!(
        vault.json(&["session", "recall", "--since", "2031-06-15", "--until", "2031-06-15"])["total"],
        1
    );

    while vault.json(&["undo"])["changed"].as_array().is_some_and(|changed| !changed.is_empty()) {}
    assert_eq!(vault.contents(), before);
}

#[test]
fn ingests_markdown_and_text_and_names_what_it_cannot() {
    let vault = TestVault::fixture("ztlctl");
    let article = "---\nauthor: Ines Faro\n---\n# Why swarms leave in May\n\nCrowding.\n";
    vault.write("../article.md", article);
    vault.write("../talk.mp3", b"ID3\0\0\0\x01\x02");
    vault.write("../empty.vtt", "WEBVTT\n");
    vault.write("../old.txt", b"Caf\xE9");
    let old = vault.run(&["ingest", "../old.txt", "--dry-run"]);
    assert!(old.stdout.contains("+Café") && old.stderr.contains("encoding was guessed"), "{old:?}");
    let first = vault.json(&["ingest", "../article.md"]);
    assert_eq!(vault.read(&format!("sources/{}/normalized.md", first["id"].as_str().unwrap())), article);
    assert_eq!(vault.json(&["ingest", "--text", article, "--title", "Again"])["same_text_as"], first["path"]);
    let note = vault.json(&["ingest", "../article.md", "--type", "note", "--no-reweave"]);
    assert!(
        vault
            .read(note["path"].as_str().unwrap())
            .ends_with("Crowding.\n\nThe source's properties:\n\n    author: Ines Faro\n")
    );

    let before = vault.contents();
    insta::assert_snapshot!(transcript(
        &vault,
        &[
            &["ingest", "../article.md"],
            &["ingest", "../talk.mp3"],
            &["ingest", "../empty.vtt"],
            &["ingest", "missing.txt"],
            &["ingest", "--text", "No heading"],
            &["ingest", "../article.md", "--layout", "plain"],
        ]
    ));
    assert_eq!(vault.contents(), before);
}

#[test]
fn concurrent_writers_lose_no_entry_and_share_no_number() {
    let vault = TestVault::new([("ztlctl.toml", "")]);
    vault.run(&["session", "start", "rush"]);
    std::thread::scope(|scope| {
        for number in 0..6 {
            let (vault, text) = (&vault, format!("Number {number}"));
            scope.spawn(move || {
                assert_eq!(vault.run(&["ztlctl", "create", "task", &text]).status, 0);
                assert_eq!(vault.run(&["session", "log", &text]).status, 0);
            });
        }
    });
    let ids: Vec<_> = (1..=6).map(|number| format!("TASK-000{number}")).collect();
    assert_eq!(column(&vault.json(&["work-queue"])["items"], "id"), json!(ids));
    assert_eq!(vault.json(&["session", "cost"])["entries"], 6);
}
