//! `scan-secrets` of version 2, which reads one text a line at a time.

use serde::Serialize;
use serde_json::json;

use crate::base::text::lines::lines_from;
use crate::base::text::slice;
use crate::systems::tars::ops::guardrails::Guardrail;
use crate::systems::tars::ops::script::{Report, TarsInput, TarsOutput};
use crate::systems::tars::ops::workspace::{lenient_text, settings};
use crate::{ErrorKind, Result, Vault};

const GUARDRAILS: &str = "reference/guardrails.yaml";

/// Type, label, action and pattern, for a workspace that has no patterns of its own.
#[rustfmt::skip]
const DEFAULTS: [[&str; 4]; 9] = [
    ["ssn", "Social Security Number", "block", r"\b\d{3}-\d{2}-\d{4}\b"],
    ["api_key", "API Key", "block", r"(?i)api[_-]?key\s*[:=]\s*\S+"],
    ["password", "Password", "block", r"(?i)(?:password|passwd|pwd)\s*[:=]\s*\S+"],
    ["bearer_token", "Bearer Token", "block", r"(?i)bearer\s+[a-z0-9._~+/-]+=*"],
    ["client_secret", "Client Secret", "block", r"(?i)(?:client[_-]?secret|secret[_-]?key)\s*[:=]\s*\S+"],
    ["jwt", "JWT Token", "block", r"(?:eyJ[A-Za-z0-9_-]+\.){2}[A-Za-z0-9_-]+"],
    ["dob", "Date of Birth", "warn", r"(?i)(?:date\s*of\s*birth|dob|born\s*on)\s*[:=]?\s*\d"],
    ["private_key", "Private Key", "block", r"-{5}BEGIN (?:RSA )?PRIVATE KEY-{5}"],
    ["connection_string", "Database Connection String", "block", r"(?i)(?:mongodb|postgres|mysql|redis)://[^\s:]+:[^\s@]+@"],
];

#[derive(Debug, Serialize)]
pub(crate) struct Scan {
    clean: bool,
    matches: Vec<Match>,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<Summary>,
    /// Says so if the argument was no file, since it may be a mistyped path.
    #[serde(skip_serializing_if = "Option::is_none")]
    scan_mode: Option<&'static str>,
}

#[derive(Debug, Serialize)]
struct Match {
    r#type: String,
    label: String,
    line: usize,
    action: String,
    snippet: String,
}

#[derive(Debug, Serialize)]
struct Summary {
    total: usize,
    block: usize,
    warn: usize,
}

pub(crate) fn run(vault: &Vault, input: &TarsInput) -> Result<TarsOutput> {
    let (source, text) = match input {
        TarsInput::Text(text) => ("the text", text.clone()),
        TarsInput::File { name, bytes } => (name.as_str(), lenient_text(bytes.clone())),
        TarsInput::Workspace => {
            return Err(ErrorKind::InvalidArgument.because("give a file or text to scan, or pipe it in"));
        }
    };
    let (guardrails, mut matches) = (guardrails(vault)?, Vec::new());
    for (line, span) in (1..).zip(lines_from(&text, 0)) {
        let content = slice(&text, &span);
        for guardrail in &guardrails {
            matches.extend(guardrail.find(content, source)?.iter().map(|found| Match {
                r#type: guardrail.field("type", "unknown"),
                label: guardrail.field("label", "Unknown"),
                line,
                action: guardrail.field("action", "warn").to_lowercase(),
                snippet: snippet(slice(content, found)),
            }));
        }
    }
    let count = |action: &str| matches.iter().filter(|found| found.action == action).count();
    let summary = (!matches.is_empty()).then(|| Summary {
        total: matches.len(),
        block: count("block"),
        warn: count("warn"),
    });
    let scan_mode = matches!(input, TarsInput::Text(_)).then_some("text");
    Ok(Report::V2Secrets(Scan { clean: matches.is_empty(), matches, summary, scan_mode }).output())
}

fn guardrails(vault: &Vault) -> Result<Vec<Guardrail>> {
    let own = Guardrail::list(
        GUARDRAILS,
        &settings(vault, GUARDRAILS)?.unwrap_or_default(),
        "sensitive_data_patterns",
    );
    if !own.is_empty() {
        return own.into_iter().collect();
    }
    let entry = |[kind, label, action, pattern]: [&str; 4]| json!({"type": kind, "label": label, "action": action, "pattern": pattern});
    DEFAULTS
        .into_iter()
        .map(|default| {
            Guardrail::new(entry(default)).map_err(|cause| ErrorKind::InvalidConfig.because(cause))
        })
        .collect()
}

fn snippet(secret: &str) -> String {
    let length = secret.chars().count();
    let (head, tail) = if length > 10 { (4, 2) } else { (3, 0) };
    secret.chars().take(head).chain("...".chars()).chain(secret.chars().skip(length - tail)).collect()
}
