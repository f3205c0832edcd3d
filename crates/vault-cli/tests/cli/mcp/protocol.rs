//! The messages around the tools.

use serde_json::{Value, json};

use super::Client;
use crate::common::TestVault;

fn request(method: &str, params: &Value) -> String {
    json!({"jsonrpc": "2.0", "id": "a", "method": method, "params": params}).to_string()
}

#[test]
fn each_revision_gets_its_own_shape() {
    let vault = TestVault::new([("a.md", "Text.")]);
    let mut client = Client::of(&vault);
    for (asked, agreed) in [("2024-11-05", "2024-11-05"), ("2026-07-28", "2025-11-25"), ("1", "2025-11-25")] {
        assert_eq!(
            client.request("initialize", json!({"protocolVersion": asked}))["protocolVersion"],
            agreed
        );
    }
    let named = |revision: &str| json!({"_meta": {"io.modelcontextprotocol/protocolVersion": revision}});
    let found = client.request("server/discover", named("2026-07-28"));
    assert_eq!(found["supportedVersions"][4], "2026-07-28");
    let (old, new) =
        (client.request("tools/list", json!({})), client.request("tools/list", named("2026-07-28")));
    assert_eq!(old.as_object().unwrap().len(), 1);
    assert_eq!(
        new,
        json!({"tools": old["tools"], "resultType": "complete", "ttlMs": 0, "cacheScope": "private"})
    );
    let refused = client.exchange(request("tools/list", &named("2099-01-01")));
    assert_eq!(refused["error"]["code"], -32022);
    assert_eq!(refused["error"]["data"]["supported"], found["supportedVersions"]);
}

#[test]
fn a_bad_message_ends_nothing() {
    let vault = TestVault::new([("a.md", "Text.")]);
    let mut client = Client::of(&vault);
    for (line, code) in [
        ("[]".into(), -32600),
        (r#"{"id": 1, "method": "ping"}"#.into(), -32600),
        (request("resources/list", &json!({})), -32601),
        (request("tools/call", &json!([])), -32602),
        (request("tools/call", &json!({"name": "check", "arguments": [1]})), -32602),
    ] {
        assert_eq!(client.exchange(&line)["error"]["code"], code, "{line:.60}");
    }
    client.send(format!("\n{{bad\n{}", "[".repeat(100_000)));
    client.send(json!({"jsonrpc": "2.0", "id": 7, "result": {}}));
    let pong = client.exchange(format!("\u{FEFF}{}\r", request("ping", &Value::Null)));
    assert_eq!(pong, json!({"jsonrpc": "2.0", "id": "a", "result": {}}));
}

#[test]
fn a_client_may_write_more_than_a_pipe_holds_before_it_reads() {
    let vault = TestVault::new([("a.md", "Text.")]);
    let mut client = Client::of(&vault);
    for id in 0..5000 {
        client.send(json!({"jsonrpc": "2.0", "id": id, "method": "ping"}));
    }
    assert!((0..5000).all(|id| client.receive()["id"] == id));
}
