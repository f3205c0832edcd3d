//! `vaultmd mcp`, spoken to in JSON-RPC.

mod general;
mod host;
mod protocol;
mod tars_day;
mod tars_extensions;
mod tars_reading;
mod tars_setup;
mod tars_writing;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::common::TestVault;

pub(crate) struct Client {
    server: Child,
    answers: BufReader<ChildStdout>,
}

impl Client {
    fn of(vault: &TestVault) -> Self {
        Self::start(&mut vault.command(&["mcp"]))
    }

    pub(crate) fn start(command: &mut Command) -> Self {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut client = Self { answers: BufReader::new(server.stdout.take().unwrap()), server };
        let hello = json!({"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "test", "version": "1"}});
        assert_eq!(client.request("initialize", hello)["serverInfo"]["name"], "vaultmd");
        client.send(json!({"jsonrpc": "2.0", "method": "notifications/initialized"}));
        client
    }

    fn send(&mut self, line: impl std::fmt::Display) {
        self.server.stdin.as_mut().unwrap().write_all(format!("{line}\n").as_bytes()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        serde_json::from_str(&line).unwrap()
    }

    fn exchange(&mut self, line: impl std::fmt::Display) -> Value {
        self.send(line);
        self.receive()
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response =
            self.exchange(json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}));
        assert!(response["error"].is_null(), "{response}");
        response["result"].take()
    }

    fn tools(&mut self) -> Vec<Value> {
        self.request("tools/list", json!({}))["tools"].as_array().unwrap().clone()
    }

    fn names(&mut self) -> Vec<String> {
        self.tools().iter().map(|tool| tool["name"].as_str().unwrap().to_owned()).collect()
    }

    fn call(&mut self, tool: &str, arguments: Value, fails: bool) -> Value {
        let result = self.request("tools/call", json!({"name": tool, "arguments": arguments}));
        assert_eq!(result["isError"], fails, "{tool} {arguments}: {result}");
        let answer: Value = serde_json::from_str(result["content"][0]["text"].as_str().unwrap()).unwrap();
        assert_eq!(answer, result["structuredContent"]);
        answer
    }

    pub(crate) fn ok(&mut self, tool: &str, arguments: Value) -> Value {
        self.call(tool, arguments, false)
    }

    /// The code and the message of a call that must fail.
    fn error(&mut self, tool: &str, arguments: Value) -> String {
        let error = &self.call(tool, arguments, true)["error"];
        format!("{}: {}", error["code"].as_str().unwrap(), error["message"].as_str().unwrap())
    }

    #[track_caller]
    fn refuses(&mut self, tool: &str, arguments: Value, words: &str) {
        let error = self.error(tool, arguments);
        assert!(error.contains(words), "{error}");
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        let status = self.server.wait().unwrap();
        assert!(status.success() || std::thread::panicking());
    }
}

/// The value of `key` in each item of a list.
fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

/// A TARS 3 workspace with these notes.
fn workspace(notes: &[(&str, &str)]) -> TestVault {
    let settings = [
        ("_system/config.md", "A choir.\n"),
        (
            "_system/guardrails.yaml",
            "block_patterns:\n  - {name: door, pattern: 'door code \\d+'}\nwarn_patterns:\n  - {name: debt, pattern: 'owes \\d+'}\n",
        ),
        (
            "_system/schemas.yaml",
            "task:\n  required_tags: [tars/task]\n  required_properties: [tars-status]\n  property_rules:\n    tars-status: {enum: [open, done]}\nmeeting:\n  required_tags: [tars/journal, tars/meeting]\n",
        ),
        (
            "_system/alias-registry.md",
            "## Ambiguous Names\n| Name | Default | Overrides |\n|---|---|---|\n| Bo | [[Bo Li]] | tenor → [[Bo Ek]]; organ → [[Bo Ng]] |\n\n## Team Abbreviations\n| Short | Team |\n|---|---|\n| SG | Singers |\n",
        ),
    ];
    TestVault::new(settings.iter().chain(notes).copied())
}
