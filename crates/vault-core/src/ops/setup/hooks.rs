//! Wires the MCP server and the hooks into an agent's settings for the project, and keeps all that is there.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Kit;
use crate::base::yaml::{self, Layout};
use crate::edit::Draft;
use crate::edit::yaml::{Editor, Key};
use crate::{ErrorKind, Result};

const SERVER: &str = "vaultmd";
const HOOK: &str = "vaultmd hook";

/// An agent whose settings `init` can write.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Agent {
    /// Claude Code.
    Claude,
    /// Codex.
    Codex,
    /// Cursor.
    Cursor,
    /// Gemini CLI.
    Gemini,
}

/// An event, the tools that it is for, and the command.
type Hook = (&'static str, Option<&'static str>, String);

pub(super) fn wire(draft: &mut Draft, agent: Agent) -> Result<()> {
    let (servers, file, [start, written], tools) = match agent {
        Agent::Claude => {
            (".mcp.json", ".claude/settings.json", ["SessionStart", "PostToolUse"], "Write|Edit|MultiEdit")
        }
        Agent::Codex => {
            (".codex/config.toml", ".codex/hooks.json", ["SessionStart", "PostToolUse"], "apply_patch")
        }
        Agent::Cursor => (".cursor/mcp.json", ".cursor/hooks.json", ["sessionStart", "postToolUse"], "Write"),
        Agent::Gemini => (
            ".gemini/settings.json",
            ".gemini/settings.json",
            ["SessionStart", "AfterTool"],
            "write_file|replace",
        ),
    };
    match agent {
        Agent::Codex => add_server_in_toml(draft, servers)?,
        _ => edit_json(draft, servers, &|editor| add_server(editor, agent))?,
    }
    let mut hooks: Vec<Hook> = vec![(start, None, HOOK.into()), (written, Some(tools), HOOK.into())];
    let scripts = Kit::of(draft.vault())
        .scripts
        .iter()
        .filter(|script| agent == Agent::Claude && draft.vault().exists(script.path));
    hooks.extend(
        scripts.map(|script| {
            (script.event, script.matcher, format!("sh \"$CLAUDE_PROJECT_DIR/{}\"", script.path))
        }),
    );
    edit_json(draft, file, &|editor| hooks.iter().try_for_each(|hook| add_hook(editor, agent, hook)))
}

/// Whether one of `servers` is ours, under whatever name.
fn has_server(servers: &Value) -> bool {
    let runs_us = |server: &Value| {
        let words = yaml::scalars_within(server);
        words.iter().any(|word| word.trim_end_matches(".exe").ends_with(SERVER))
            && words.iter().any(|word| word == "mcp")
    };
    servers.get(SERVER).is_some() || servers.as_object().is_some_and(|servers| servers.values().any(runs_us))
}

fn add_server(editor: &mut Editor<'_>, agent: Agent) -> Result<(), String> {
    let servers = [Key::Name("mcpServers")];
    // The others start a server in the project's folder.
    let arguments =
        if agent == Agent::Cursor { json!(["mcp", "--vault", "${workspaceFolder}"]) } else { json!(["mcp"]) };
    let server = json!({"command": SERVER, "args": arguments});
    match editor.get(&servers) {
        None => editor.set(&servers, json!({SERVER: server})),
        Some(known) if has_server(known) => Ok(()),
        Some(_) => editor.set(&[servers[0], Key::Name(SERVER)], server),
    }
}

fn add_hook(editor: &mut Editor<'_>, agent: Agent, (event, matcher, command): &Hook) -> Result<(), String> {
    let place = [Key::Name("hooks"), Key::Name(event)];
    // A script is known by its name, however it is run.
    let mark = command.trim_end_matches('"').rsplit('/').next().unwrap_or(command);
    if editor
        .get(&place)
        .is_some_and(|known| yaml::scalars_within(known).iter().any(|text| text.contains(mark)))
    {
        return Ok(());
    }
    let mut entry = yaml::Map::from_iter(matcher.map(|matcher| ("matcher".to_owned(), matcher.into())));
    if agent == Agent::Cursor {
        entry.insert("command".into(), command.as_str().into());
        if editor.get(&[Key::Name("version")]).is_none() {
            editor.set(&[Key::Name("version")], 1.into())?;
        }
    } else {
        entry.insert("hooks".into(), json!([{"type": "command", "command": command}]));
    }
    if editor.get(&place[..1]).is_none() {
        editor.set(&place[..1], json!({}))?;
    }
    editor.append(&place, vec![entry.into()])
}

fn unfit(file: &str, cause: &str) -> crate::Error {
    ErrorKind::InvalidConfig.because(format!("cannot add to `{file}`: {cause}; nothing was written"))
}

fn edit_json(
    draft: &mut Draft,
    file: &str,
    edit: &dyn Fn(&mut Editor<'_>) -> Result<(), String>,
) -> Result<()> {
    draft.notice(file)?;
    let vault = draft.vault().clone();
    let old = if vault.is_file(file) { vault.editable(file)?.text.as_str() } else { "" };
    let is_new = old.trim().is_empty();
    let text = if is_new { "{}" } else { old };
    let edited = || {
        // Read as YAML, a comment would pass for a key.
        serde_json::from_str::<yaml::Map>(text)
            .map_err(|error| format!("it is not a plain JSON object ({error})"))?;
        let mut editor = Editor::file(text, Layout::DASHED, vault.config().reading().options().yaml)?;
        edit(&mut editor)?;
        Ok((format!("{:#}\n", editor.get(&[]).unwrap_or(&Value::Null)), editor.finish()?))
    };
    let (whole, edited) = edited().map_err(|cause: String| unfit(file, &cause))?;
    if is_new { draft.write(file, &whole) } else { draft.edit(file, edited.replacements) }
}

fn add_server_in_toml(draft: &mut Draft, file: &str) -> Result<()> {
    draft.notice(file)?;
    let old =
        if draft.vault().is_file(file) { draft.vault().editable(file)?.text.clone() } else { String::new() };
    let read = |text: &str| toml::from_str::<Value>(text).map_err(|error| unfit(file, error.message()));
    if has_server(&read(&old)?["mcp_servers"]) {
        return Ok(());
    }
    let gap = if old.trim().is_empty() { "" } else { "\n" };
    let table = format!("{gap}[mcp_servers.{SERVER}]\ncommand = \"{SERVER}\"\nargs = [\"mcp\"]\n");
    read(&format!("{old}\n{table}"))?;
    draft.append(file, "", &table)
}
