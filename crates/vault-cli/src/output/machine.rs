//! Diagnostics for CI: GitHub's annotations, and SARIF 2.1.0.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use vault_core::ops::{CheckReport, RuleInfo};
use vault_core::{Diagnostic, Severity};

const IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// CI places a finding by its path from the checkout, which is the current folder, and not from the vault.
fn prefix(report: &CheckReport) -> String {
    let here = Path::new(".").canonicalize().unwrap_or_default();
    let folder = report.root.as_deref().and_then(|root| crate::session::inside(&here, Path::new(root)));
    folder.filter(|folder| folder != ".").map_or_else(String::new, |folder| folder + "/")
}

fn full_message(diagnostic: &Diagnostic) -> String {
    diagnostic.help.iter().fold(diagnostic.message.clone(), |message, help| format!("{message}; {help}"))
}

pub(crate) fn github(report: &CheckReport) -> String {
    let data = |text: &str| super::clean(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let prefix = prefix(report);
    let annotation = |found: &Diagnostic| {
        let level = if found.severity == Severity::Info { "notice" } else { found.severity.name() };
        // GitHub accepts columns only within one line.
        let columns = if found.line == found.end_line {
            format!(",col={},endColumn={}", found.column, found.end_column)
        } else {
            String::new()
        };
        let (file, message) = (property(&format!("{prefix}{}", found.path)), data(&full_message(found)));
        format!(
            "::{level} file={file},line={},endLine={}{columns},title={}::{message}\n",
            found.line, found.end_line, found.rule
        )
    };
    report.diagnostics.iter().map(annotation).collect()
}

pub(crate) fn sarif(report: &CheckReport, rules: &[RuleInfo]) -> Value {
    let level = |severity: Severity| if severity == Severity::Info { "note" } else { severity.name() };
    let prefix = prefix(report);
    let rule = |rule: &RuleInfo| {
        json!({
            "id": rule.name,
            "shortDescription": {"text": rule.summary},
            "help": {"text": rule.manual, "markdown": rule.manual},
            "defaultConfiguration": {"level": level(rule.severity)},
        })
    };
    let result = |found: &Diagnostic| {
        json!({
            "ruleId": found.rule,
            "level": level(found.severity),
            // In a SARIF message, brackets start a link and braces a placeholder.
            "message": {"text": full_message(found).replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")},
            "locations": [{"physicalLocation": {
                "artifactLocation": {"uri": utf8_percent_encode(&format!("{prefix}{}", found.path), IN_URI).to_string()},
                "region": {"startLine": found.line, "startColumn": found.column, "endLine": found.end_line, "endColumn": found.end_column},
            }}],
        })
    };
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "vaultmd", "version": env!("CARGO_PKG_VERSION"), "rules": rules.iter().map(rule).collect::<Value>()}},
            "columnKind": "unicodeCodePoints",
            "results": report.diagnostics.iter().map(result).collect::<Value>(),
        }],
    })
}
