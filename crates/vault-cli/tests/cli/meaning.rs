//! `--model` and `contradictions`, end to end, with a model of a few words that the tests make.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::common::TestVault;

/// Each word, and the axis that it lies on.
const WORDS: [(&str, usize); 7] =
    [("[UNK]", 0), ("rain", 0), ("drizzle", 0), ("downpour", 0), ("spade", 1), ("shovel", 1), ("pear", 2)];

pub(crate) fn tokenizer() -> Value {
    let vocabulary: Value = WORDS.iter().enumerate().map(|(id, (word, _))| (*word, id)).collect();
    json!({
        "version": "1.0", "added_tokens": [], "normalizer": {"type": "Lowercase"},
        "pre_tokenizer": {"type": "Whitespace"},
        "model": {"type": "WordLevel", "unk_token": "[UNK]", "vocab": vocabulary},
    })
}

pub(crate) fn table() -> Vec<f32> {
    WORDS.iter().flat_map(|(_, axis)| [0, 1, 2].map(|other| f32::from(other == *axis))).collect()
}

/// A safetensors file, with a `mapping` of tokens to rows unless it is empty.
pub(crate) fn weights(name: &str, table: &[f32], mapping: &[i32]) -> Vec<u8> {
    let (middle, end) = (table.len() * 4, (table.len() + mapping.len()) * 4);
    let mut header =
        json!({name: {"dtype": "F32", "shape": [table.len() / 3, 3], "data_offsets": [0, middle]}});
    if !mapping.is_empty() {
        header["mapping"] = json!({"dtype": "I32", "shape": [mapping.len()], "data_offsets": [middle, end]});
    }
    let header = header.to_string();
    let numbers =
        table.iter().map(|number| number.to_le_bytes()).chain(mapping.iter().map(|row| row.to_le_bytes()));
    (header.len() as u64).to_le_bytes().into_iter().chain(header.bytes()).chain(numbers.flatten()).collect()
}

/// A vault with a model in `.model`.
fn with_model(notes: &[(&str, &str)]) -> TestVault {
    let vault = TestVault::new(notes.iter().copied());
    vault.write(".model/config.json", "{}");
    vault.write(".model/tokenizer.json", tokenizer().to_string());
    vault.write(".model/model.safetensors", weights("embeddings", &table(), &[]));
    vault
}

pub(crate) fn garden() -> TestVault {
    with_model(&[
        ("April.md", "---\ndescription: A month of drizzle\n---\nRain is good for young seedlings.\n"),
        ("Storm.md", "A downpour is not welcome here.\n"),
        ("Shed.md", "The spade hangs by the door.\n"),
        ("Tree.md", "One pear.\n"),
    ])
}

#[test]
fn prints_what_it_went_by() {
    let vault = garden();
    let before = vault.contents();
    let commands: [&[&str]; 4] = [
        &["search", "shovel"],
        &["similar", "A shovel"],
        &["suggest", "Storm", "--preset", "meaning"],
        &["contradictions"],
    ];
    let mut transcript = String::new();
    for arguments in
        commands.iter().flat_map(|words| [words.to_vec(), [*words, &["--model", ".model"]].concat()])
    {
        let run = vault.run(&arguments);
        transcript += &format!("$ {} ({})\n{}{}\n", arguments.join(" "), run.status, run.stdout, run.stderr);
    }
    insta::assert_snapshot!(transcript);
    assert_eq!(vault.contents(), before);
    assert!(!vault.root.join(".vaultmd").exists());
}

#[test]
fn only_the_user_names_the_model() {
    let vault = garden();
    let run = |variable: &str, arguments: &[&str]| {
        vault.finish(vault.command(arguments).env("VAULTMD_MODEL", variable))
    };
    assert!(run(".model", &["verify", "April"]).stdout.contains("tested by keywords and meaning."));
    assert!(
        run("gone", &["search", "rain", "--model", ".model"]).stdout.ends_with("by keywords and meaning\n")
    );
    assert!(run(".model", &["search", "rain", "--model", ""]).stdout.ends_with("by keywords\n"));
    assert_eq!(run("gone", &["check"]).status, 0);
    assert_eq!(run("gone", &["mcp"]).status, 2);
    vault.write("vaultmd.yaml", "model: .model\n");
    assert_eq!(vault.json(&["search", "rain"])["error"]["code"], "invalid-config");
}

#[test]
fn keeps_vectors_outside_the_vault_and_makes_only_those_that_are_missing() {
    let vault = garden();
    let search = || {
        let run = vault.run(&["search", "spade", "--model", ".model"]);
        assert!(run.stdout.contains("Shed.md") && run.stdout.contains("and meaning"), "{run:?}");
        run.stderr
    };
    let stores =
        || vault.beside("vectors").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    search();
    let store = stores().remove(0);
    let records = || (store.metadata().unwrap().len() - 22) / (16 + 3 * 4 + 8);
    assert_eq!(records(), 9);
    search();
    vault.write("Tree.md", "Two pears.\n");
    search();
    assert_eq!(records(), 10);

    let sound = std::fs::read(&store).unwrap();
    for (damaged, afterwards) in [(&sound[..sound.len() - 5], 10), (b"not vectors", 9)] {
        std::fs::write(&store, damaged).unwrap();
        assert_eq!((search(), records()), (String::new(), afterwards));
    }
    vault.write(".model/config.json", r#"{"normalize": true}"#);
    search();
    assert_eq!(stores().len(), 2, "another model has a store of its own");

    std::fs::remove_dir_all(vault.beside("vectors")).unwrap();
    std::fs::write(vault.beside("vectors"), "").unwrap();
    assert!(search().contains("vectors cannot be kept"));
}

#[test]
fn a_damaged_model_gets_a_clear_error() {
    let changed = |key: &str, value: Value| {
        let mut tokenizer = tokenizer();
        tokenizer[key] = value;
        tokenizer.to_string().into_bytes()
    };
    let sound = weights("embeddings", &table(), &[]);
    let without_unknown = json!({"type": "Unigram", "unk_id": null, "vocab": [["rain", -1.0]]});
    let damages = [
        ("config.json", b"{".to_vec()),
        ("config.json", br#"{"max_length": "long"}"#.to_vec()),
        ("tokenizer.json", b"\xFF\xFE{\0}\0".to_vec()),
        ("tokenizer.json", b"[]".to_vec()),
        ("tokenizer.json", changed("pre_tokenizer", json!({"type": "Unheard"}))),
        (
            "tokenizer.json",
            changed("normalizer", json!({"type": "Precompiled", "precompiled_charsmap": "?"})),
        ),
        ("tokenizer.json", changed("model", without_unknown)),
        ("model.safetensors", b"version https://git-lfs.github.com/spec/v1\n".to_vec()),
        ("model.safetensors", Vec::new()),
        ("model.safetensors", sound[..sound.len() - 1].to_vec()),
        ("model.safetensors", weights("encoder", &table(), &[])),
        ("model.safetensors", weights("embeddings", &table()[..18], &[])),
        ("model.safetensors", weights("embeddings", &table(), &[0, 1])),
        ("model.safetensors", weights("embeddings", &table(), &[0, 1, 2, 3, 4, 5, 7])),
        ("model.safetensors", weights("embeddings", &table(), &[0, 1, 2, 3, 4, 5, -1])),
        ("model.safetensors", weights("embeddings", &[f32::NAN; 21], &[])),
    ];
    let error = |vault: &TestVault, folder: &str| {
        let run = vault.run(&["search", "rain", "--model", folder, "--json"]);
        assert!(run.status == 2 && run.stdout.contains("invalid-model"), "{run:?}");
        run.stderr
    };
    let mut said = ["gone", "Shed.md", "."].map(|folder| error(&garden(), folder)).concat();
    for (file, bytes) in damages {
        let vault = garden();
        vault.write(&format!(".model/{file}"), bytes);
        said += &error(&vault, ".model");
    }
    insta::assert_snapshot!(said);
}

#[test]
fn reads_a_model_whose_tokens_share_vectors_or_whose_json_has_a_byte_order_mark() {
    let vault = garden();
    let axes = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    vault
        .write(".model/model.safetensors", weights("embeddings", &axes, &WORDS.map(|(_, axis)| axis as i32)));
    vault.write(".model/config.json", "\u{FEFF}{}");
    assert_eq!(vault.json(&["search", "shovel", "--model", ".model"])["results"][0]["path"], "Shed.md");
}

#[test]
fn the_server_gives_tars_the_passage_that_is_nearest_in_meaning() {
    let long = "A pear. ".repeat(120) + &"A downpour. ".repeat(150);
    let vault = with_model(&[
        ("_system/config.md", "A garden.\n"),
        ("journal/long.md", &long),
        ("journal/short.md", "Drizzle.\n"),
        ("journal/tools.md", "A spade.\n"),
    ]);
    let mut command = vault.command(&["mcp", "--layout", "tars-v3", "--model", ".model"]);
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let hello = json!({"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "test", "version": "1"}});
    let call = json!({"name": "semantic_search", "arguments": {"query": "drizzle"}});
    for (method, params) in [("initialize", hello), ("tools/call", call)] {
        let request = json!({"jsonrpc": "2.0", "id": method, "method": method, "params": params});
        writeln!(server.stdin.as_mut().unwrap(), "{request}").unwrap();
    }
    let line = BufReader::new(server.stdout.take().unwrap()).lines().nth(1).unwrap().unwrap();
    assert!(server.wait().unwrap().success());
    let answer = &serde_json::from_str::<Value>(&line).unwrap()["result"]["structuredContent"];
    let row = |hit: &Value| {
        ["path", "chunk_index", "semantic_score", "fts_score", "hybrid_score"].map(|key| hit[key].clone())
    };
    let rows: Vec<_> = answer["results"].as_array().unwrap().iter().map(row).collect();
    assert_eq!(
        json!([answer["status"], answer["fallback"], rows]),
        json!(["ok", false, [["journal/short.md", 0, 1.0, 1.0, 1.0], ["journal/long.md", 1, 1.0, 0.0, 0.7]]])
    );
}

#[test]
fn a_confirmed_contradiction_is_recorded_once_and_not_offered_again() {
    let vault = TestVault::new([
        ("Cover.md", "Bark mulch keeps the soil moist.\n"),
        ("Doubt.md", "As [[Cover]] has it. But bark mulch does not keep the soil moist.\r\n"),
    ]);
    let before = vault.contents();
    assert_eq!(vault.json(&["contradictions"])["total"], 1);
    let confirm = ["contradictions", "Cover", "--confirm", "Doubt", "--reason", "on <moisture>"];
    assert!(
        vault.run(&[&confirm[..], &["--dry-run"]].concat()).stdout.contains("+- [[Doubt]] — contradicts")
    );
    assert_eq!(vault.contents(), before);

    let writers = [(); 3].map(|()| vault.command(&confirm).stdout(Stdio::null()).spawn().unwrap());
    assert!(writers.into_iter().all(|mut writer| writer.wait().unwrap().success()));
    let added = "moist.\r\n\r\nRelevant Notes:\r\n- [[Cover]] — contradicts: on \\<moisture\\>\r\n";
    assert!(vault.read("Doubt.md").ends_with(added), "{:?}", vault.read("Doubt.md"));
    assert_eq!(vault.json(&["contradictions"])["total"], 0);
    assert_eq!(vault.run(&["undo"]).status, 0);
    assert_eq!(vault.contents(), before);
    assert_eq!(vault.run(&["contradictions", "Cover", "--confirm", "Cover.md"]).status, 2);
}
