//! `refresh_integrations` and `resolve_capability`. No server is ever started or asked.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::base::text::date::iso_local;
use crate::base::text::phrase;
use crate::base::yaml::{self, Budget, Map};
use crate::edit::Draft;
use crate::note::block::Detail;
use crate::systems::tars::ops::state::{edit_state, put};
use crate::systems::tars::ops::workspace::{absolute_root, settings};
use crate::{Change, ErrorKind, Operation, Planned, Result, Vault};

const DECLARATIONS: &str = ".mcp.json";
const REGISTRY: &str = "_system/tools-registry.yaml";
const PREFERENCES: &str = "_system/integrations.md";

/// Each capability, and the words in a server's name that suggest it.
const CAPABILITIES: [(&str, &[&str]); 13] = [
    ("calendar", &["calendar", "gcal", "caldav", "outlook", "365"]),
    ("tasks", &["tasks", "reminders", "todoist", "todo"]),
    ("email", &["email", "mail", "gmail", "outlook", "365"]),
    ("meeting-recording", &["zoom", "otter", "fireflies", "granola", "minutes"]),
    ("office-docs", &["office", "docs", "sheets", "365"]),
    ("file-storage", &["drive", "gdrive", "onedrive", "dropbox", "box", "sharepoint"]),
    ("design", &["figma", "canva", "sketch"]),
    ("data-warehouse", &["snowflake", "bigquery", "databricks", "redshift"]),
    ("analytics", &["analytics", "amplitude", "mixpanel", "posthog"]),
    ("project-tracker", &["jira", "linear", "asana", "github", "gitlab", "atlassian"]),
    ("documentation", &["confluence", "notion", "wiki", "atlassian"]),
    ("monitoring", &["datadog", "sentry", "grafana", "pagerduty"]),
    ("communication", &["slack", "teams", "discord"]),
];

/// List the servers of the workspace's `.mcp.json` in `_system/tools-registry.yaml`. No program is started.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Refresh {}

impl Change for Refresh {
    const NAME: &'static str = "refresh_integrations";
    type Details = Value;

    fn plan(&self, vault: &Vault) -> Result<Planned<Value>> {
        let (declared, mut servers) = (declared(vault)?, registered(vault)?);
        // Any other status was found by asking the client, which is more than we know.
        servers.retain(|name, server| declared.contains_key(name) || server["status"] != "declared");
        for (name, declaration) in &declared {
            let usual = if declaration["url"].is_null() { "stdio" } else { "http" };
            let transport = declaration["type"].as_str().unwrap_or(usual);
            let server = servers.entry(name).or_insert(Value::Null);
            if !server.is_object() {
                *server = json!({
                    "status": "declared", "verified_at": null, "tool_count": null,
                    "capabilities_provided": guessed(name), "transport": null, "tools": [],
                });
            }
            server["transport"] = transport.into();
        }
        let mut draft = Draft::new(vault);
        edit_state(&mut draft, REGISTRY, &mut |file| {
            put(file, &["discovered_at"], iso_local(vault.now()).into())?;
            put(file, &["ttl_hours"], 24.into())?;
            put(file, &["generator"], "vaultmd".into())?;
            put(file, &["mcp_servers"], servers.clone().into())
        })?;
        let providers = |(capability, _): &(&str, _)| {
            let provides = |server: &Value| {
                yaml::texts(&server["capabilities_provided"]).iter().any(|own| own == capability)
            };
            let names: Vec<_> = servers.iter().filter(|(_, it)| provides(it)).map(|(name, _)| name).collect();
            (!names.is_empty()).then(|| ((*capability).to_owned(), json!(names)))
        };
        let raw = json!({
            "status": "ok",
            "vault": absolute_root(vault),
            "registry_path": REGISTRY,
            "server_count": servers.len(),
            "capability_coverage": CAPABILITIES.iter().filter_map(providers).collect::<Map>(),
        });
        let details = json!({"registry_path": REGISTRY, "server_count": servers.len(), "raw": raw});
        Ok(Planned::new(draft.finish("refresh the integrations")?, details))
    }
}

fn declared(vault: &Vault) -> Result<Map> {
    if !vault.is_file(DECLARATIONS) {
        return Ok(Map::new());
    }
    let file: Value = serde_json::from_str(&vault.editable(DECLARATIONS)?.text).map_err(|cause| {
        ErrorKind::InvalidConfig.because(format!("`{DECLARATIONS}` is not JSON: {cause}"))
    })?;
    Ok(file["mcpServers"].as_object().cloned().unwrap_or_default())
}

fn registered(vault: &Vault) -> Result<Map> {
    let file = Value::Object(settings(vault, REGISTRY)?.unwrap_or_default());
    Ok(file["mcp_servers"].as_object().cloned().unwrap_or_default())
}

fn guessed(server: &str) -> Vec<&'static str> {
    let is_word =
        |word: &&str| server.split(|c: char| !c.is_alphanumeric()).any(|own| own.eq_ignore_ascii_case(word));
    CAPABILITIES.iter().filter(|(_, words)| words.iter().any(is_word)).map(|(name, _)| *name).collect()
}

/// Say which other MCP server to use for a capability, by the preferences in `_system/integrations.md`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Resolve {
    /// Such as `calendar`, `tasks` or `scheduler`.
    capability: String,
}

impl Operation for Resolve {
    const NAME: &'static str = "resolve_capability";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let (capability, servers) = (self.capability.trim(), registered(vault)?);
        let status = |name: &str| Some(servers.get(name)?["status"].as_str().unwrap_or("unknown"));
        if capability == "scheduler" {
            return Ok(scheduler(status("scheduled-tasks") == Some("connected")));
        }
        let preferred = preferred(vault, capability)?;
        let known = preferred.iter().filter_map(|name| Some((name, status(name)?)));
        let best =
            known.filter(|(_, status)| *status != "failed").min_by_key(|(_, status)| *status != "connected");
        let Some((server, status)) = best else {
            let reason = match preferred.is_empty() {
                true => format!("`{PREFERENCES}` prefers no server for `{capability}`"),
                false => format!(
                    "`{REGISTRY}` has no working server among {}; `refresh_integrations` renews it",
                    phrase::list(&preferred, 5)
                ),
            };
            return Ok(
                json!({"status": "unresolved", "capability": capability, "preferred": preferred, "reason": reason}),
            );
        };
        let tools = servers.get(server).into_iter().flat_map(|server| yaml::items(&server["tools"]));
        let tools: Vec<_> = tools.filter_map(|tool| tool.get("name").unwrap_or(tool).as_str()).collect();
        Ok(
            json!({"capability": capability, "server": server, "tools": tools, "source": format!("registry:{status}")}),
        )
    }
}

fn scheduler(has_server: bool) -> Value {
    let available: Vec<_> =
        has_server.then_some("mcp__scheduled-tasks").into_iter().chain(["CronCreate"]).collect();
    json!({
        "capability": "scheduler",
        "available": available,
        "preferred": available.first(),
        "source": "auto-detected",
        "note": "Register each job with one scheduler only. A CronCreate job lapses after 7 days.",
        "cron_create_available": true,
        "scheduled_tasks_available": has_server,
    })
}

/// From the first `yaml` code block.
fn preferred(vault: &Vault, capability: &str) -> Result<Vec<String>> {
    if !vault.is_file(PREFERENCES) {
        return Ok(Vec::new());
    }
    let document = vault.editable(PREFERENCES)?;
    let code = document.blocks().iter().find_map(|block| match &block.detail {
        Detail::Code { language: Some(language), content } if document.slice(language) == "yaml" => {
            Some(document.slice(content))
        }
        _ => None,
    });
    let code = code.unwrap_or_default();
    let block = yaml::parse_settings(code, Budget::default()).map_err(|problem| {
        ErrorKind::InvalidConfig
            .because(format!("the `yaml` block of `{PREFERENCES}`, {}", problem.describe(code)))
    })?;
    Ok(yaml::texts(&block["capabilities"][capability]["preferred"]))
}
