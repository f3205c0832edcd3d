//! `read_note`, `read_system_file` and `scan_secrets`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::guard::{existing, is_yaml, workspace_path};
use super::{aliased_argument, invalid};
use crate::base::text::path;
use crate::base::yaml;
use crate::ops::inspect::{NoteContent, ReadNote};
use crate::systems::tars::ops::guardrails::Guardrail;
use crate::systems::tars::ops::v3::GUARDRAILS;
use crate::systems::tars::ops::workspace::settings;
use crate::{ErrorKind, Operation, Result, Vault};

/// Read one note: its frontmatter as data, and its body as text.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Read {
    /// Its path in the workspace, where `.md` may be left out, or its name.
    file: String,
}

impl Operation for Read {
    const NAME: &'static str = "read_note";
    type Output = NoteContent;

    fn run(&self, vault: &Vault) -> Result<NoteContent> {
        let file = existing(vault, &self.file)?;
        if !is_yaml(file.path()) {
            return ReadNote { file: file.path().to_owned() }.run(vault);
        }
        let (text, body) = (&vault.editable(file.path())?.text, file.redacted().text());
        Ok(NoteContent {
            path: file.path().to_owned(),
            frontmatter: yaml::Map::new(),
            has_frontmatter: false,
            problem: None,
            redacted: body != *text,
            body,
        })
    }
}

/// Read a YAML or Markdown file in `_system/`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct ReadSystemFile {
    /// Its path, with or without `_system/`.
    file: Option<String>,
    /// The same as `file`.
    path: Option<String>,
}

impl Operation for ReadSystemFile {
    const NAME: &'static str = "read_system_file";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let given = workspace_path(vault, aliased_argument(&self.file, &self.path, "file")?)?;
        let file = path::join("_system", path::below(&given, "_system").unwrap_or(&given));
        match path::extension(&file).to_ascii_lowercase().as_str() {
            "md" => Ok(json!(Read { file }.run(vault)?)),
            "yaml" | "yml" => {
                let text = &vault.editable(&file)?.text;
                let documents = yaml::parse_loosely(text, Default::default()).map_err(|problem| {
                    ErrorKind::InvalidConfig.because(format!("`{file}`, {}", problem.describe(text)))
                })?;
                let data = documents.into_iter().find(|document| !document.is_null()).unwrap_or(json!({}));
                let redactor = vault.config().secrets.redactor(text);
                Ok(json!({"path": file, "data": redactor.value(&data), "raw": redactor.part(0..text.len())}))
            }
            _ => Err(invalid(format!("`{file}` is not a .yaml, .yml or .md file"))),
        }
    }
}

/// Look in a text for the patterns of `_system/guardrails.yaml`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct ScanSecrets {
    /// The text.
    content: String,
}

impl Operation for ScanSecrets {
    const NAME: &'static str = "scan_secrets";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let (file, mut hits) = (settings(vault, GUARDRAILS)?.unwrap_or_default(), Vec::new());
        for (severity, list, name_key) in [
            ("block", "block_patterns", "name"),
            ("warn", "warn_patterns", "name"),
            ("warn", "negative_sentiment_patterns", "category"),
        ] {
            for guardrail in Guardrail::list(GUARDRAILS, &file, list) {
                let guardrail = guardrail?;
                let (name, pattern) = (guardrail.field(name_key, "unknown"), guardrail.field("pattern", ""));
                let sample = format!("[REDACTED:{name}]");
                let hit = json!({"severity": severity, "name": name, "pattern": pattern, "sample": sample});
                hits.extend(std::iter::repeat_n(hit, guardrail.find(&self.content, "content")?.len()));
            }
        }
        let classification = hits.first().map_or(json!("clean"), |hit| hit["severity"].clone());
        Ok(json!({"classification": classification, "total": hits.len(), "hits": hits}))
    }
}
