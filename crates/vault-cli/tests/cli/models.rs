//! `model get` against a hub of the tests' own, and the real default model, which is downloaded once.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex, Once};

use serde_json::{Value, json};
use sha2::Digest;
use vault_cli::NamedModel;
use vault_core::Embedder;

use crate::common::{Run, TestVault};
use crate::mcp::Client;
use crate::meaning::{garden, table, tokenizer, weights};

const REAL: &str = "Xenova/all-MiniLM-L6-v2";
const COMMIT: &str = "0123456789abcdef0123456789abcdef01234567";

/// Serves the model `own/words`.
struct Hub {
    address: String,
    asked: Arc<Mutex<Vec<String>>>,
    /// What the weights are served as, in place of what the listing describes.
    tampered: Arc<Mutex<Option<Vec<u8>>>>,
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Hub {
    fn start() -> Self {
        let files = [
            ("config.json", b"{}".to_vec()),
            ("tokenizer.json", tokenizer().to_string().into_bytes()),
            ("model.safetensors", weights("embeddings", &table(), &[])),
        ];
        let entry = |(path, bytes): &(&str, Vec<u8>)| {
            let blob = sha1::Sha1::digest([format!("blob {}\0", bytes.len()).as_bytes(), bytes].concat());
            let large =
                path.ends_with("safetensors").then(|| json!({"oid": hex(&sha2::Sha256::digest(bytes))}));
            json!({"path": path, "size": bytes.len(), "oid": hex(&blob), "lfs": large})
        };
        let tree = files.iter().map(entry).collect::<Value>().to_string();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let hub = Self { address, asked: Arc::default(), tampered: Arc::default() };
        let (asked, tampered) = (Arc::clone(&hub.asked), Arc::clone(&hub.tampered));
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
                let path = head[0].split(' ').nth(1).unwrap();
                let file =
                    files.iter().find(|(name, _)| path == format!("/own/words/resolve/{COMMIT}/{name}"));
                let body = match file {
                    Some(("model.safetensors", bytes)) => {
                        tampered.lock().unwrap().clone().or(Some(bytes.clone()))
                    }
                    Some((_, bytes)) => Some(bytes.clone()),
                    None if !path.starts_with("/api/models/own/words/") => None,
                    None if path.contains("/tree/") => Some(tree.clone().into()),
                    None => Some(json!({"sha": COMMIT, "library_name": "model2vec"}).to_string().into()),
                };
                asked.lock().unwrap().push(path.to_owned());
                let (status, body) = (if body.is_some() { 200 } else { 404 }, body.unwrap_or_default());
                let head = format!(
                    "HTTP/1.1 {status} -\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
                    body.len()
                );
                drop(stream.write_all(&[head.into_bytes(), body].concat()));
            }
        });
        hub
    }

    fn run(&self, vault: &TestVault, arguments: &[&str]) -> Run {
        let mut command = vault.command(arguments);
        command.env("HF_ENDPOINT", &self.address).env("HF_HUB_CACHE", vault.beside("hub"));
        vault.finish(command.env("NO_PROXY", "127.0.0.1").env_remove("HF_TOKEN").env_remove("HF_HUB_OFFLINE"))
    }

    fn take_downloads(&self) -> usize {
        self.asked.lock().unwrap().drain(..).filter(|path| path.contains("/resolve/")).count()
    }
}

#[test]
fn downloads_only_when_told_and_only_what_is_missing_or_damaged() {
    let (hub, vault) = (Hub::start(), garden());
    let (get, search) = (["model", "get", "own/words"], ["search", "shovel", "--model", "own/words"]);
    assert!(hub.run(&vault, &search).stderr.contains("run `vaultmd model get own/words`"));
    assert!(hub.asked.lock().unwrap().is_empty());

    assert_eq!((hub.run(&vault, &get).status, hub.take_downloads()), (0, 3));
    assert!(hub.run(&vault, &search).stdout.contains("Shed.md"));
    assert!(hub.asked.lock().unwrap().is_empty());
    assert!(hub.run(&vault, &get).stdout.contains("is here already"));

    let kept =
        vault.beside("hub").join("models--own--words/snapshots").join(COMMIT).join("model.safetensors");
    std::fs::write(kept, "damaged").unwrap();
    assert_eq!(hub.run(&vault, &search).status, 2);
    assert_eq!((hub.run(&vault, &get).status, hub.take_downloads()), (0, 1));
    assert_eq!(hub.run(&vault, &search).status, 0);
}

#[test]
fn keeps_nothing_that_fails_its_checksum() {
    let (hub, vault) = (Hub::start(), garden());
    let sound = weights("embeddings", &table(), &[]);
    for tampered in
        [weights("embeddings", &[0.5; 21], &[]), sound[..50].to_vec(), [&sound[..], b"x"].concat()]
    {
        *hub.tampered.lock().unwrap() = Some(tampered);
        let run = hub.run(&vault, &["model", "get", "own/words"]);
        assert!(run.status == 2 && run.stderr.contains("wrong checksum"), "{run:?}");
    }
    assert_eq!(vault.beside("hub").join("models--own--words/blobs").read_dir().unwrap().count(), 2);
    assert!(
        hub.run(&vault, &["search", "rain", "--model", "own/words"])
            .stderr
            .contains("has not been downloaded")
    );
    assert!(hub.run(&vault, &["model", "get", "own/other"]).stderr.contains("has no such model"));
    assert!(hub.run(&vault, &["model", "get", "../words"]).stderr.contains("is no model's name"));
}

fn get_real_model() {
    static GET: Once = Once::new();
    GET.call_once(|| assert_eq!(garden().json(&["model", "get"])["name"], REAL));
}

#[test]
fn our_vectors_are_those_of_sentence_transformers() {
    get_real_model();
    let reference: Value =
        serde_json::from_str(include_str!("../../../../fixtures/reference_vectors.json")).unwrap();
    let rows = reference["vectors"].as_array().unwrap();
    let texts: Vec<_> = rows.iter().map(|row| row["text"].as_str().unwrap().to_owned()).collect();
    let ours = NamedModel::new(REAL).embed_queries(&texts).unwrap();
    assert_eq!(ours.len(), 4);
    for (row, ours) in rows.iter().zip(ours) {
        let theirs: Vec<f32> = serde_json::from_value(row["vector"].clone()).unwrap();
        let length = ours.iter().map(|number| number * number).sum::<f32>().sqrt();
        let furthest =
            ours.iter().zip(&theirs).map(|(our, their)| (our / length - their).abs()).fold(0.0, f32::max);
        assert!(ours.len() == theirs.len() && furthest < 1e-4, "{furthest}: {}", row["text"]);
    }
}

#[test]
fn the_server_goes_by_keywords_until_the_vectors_are_ready() {
    get_real_model();
    let vault = TestVault::new([("Vet.md", "The puppy got its vaccinations on Monday.")]);
    // More than any machine makes at once.
    (0..200).for_each(|number| vault.write(&format!("Row {number}.md"), format!("Leeks: {number}.")));
    let mut client = Client::start(&mut vault.command(&["mcp", "--model", REAL]));
    let mut search = || client.ok("search", json!({"query": "dog immunisation"}));
    let mut answer = search();
    assert_eq!((&answer["method"], &answer["total"]), (&json!("keywords"), &json!(0)));
    assert!(answer["notices"][0].as_str().unwrap().contains("keywords alone"), "{answer}");
    while answer["method"] == "keywords" {
        std::thread::sleep(std::time::Duration::from_millis(200));
        answer = search();
    }
    assert_eq!(answer["results"][0]["path"], "Vet.md");
    assert!(!answer["notices"].to_string().contains("keywords alone"), "{answer}");

    let mut later = Client::start(&mut vault.command(&["mcp", "--model", "default"]));
    assert_eq!(later.ok("search", json!({"query": "dog immunisation"})), answer);
}

#[test]
fn a_damaged_graph_gets_a_clear_error() {
    let vault = garden();
    for graph in [&b""[..], b"\x08\x07\x3a\xff\xff", b"version https://git-lfs.github.com/spec/v1\n"] {
        vault.write(".model/onnx/model.onnx", graph);
        let error = vault.json(&["search", "rain", "--model", ".model"])["error"].take();
        assert!(
            error["code"] == "invalid-model" && error["message"].as_str().unwrap().contains("model.onnx"),
            "{error}"
        );
    }
}
