//! `vaultmd hook`. An agent takes any status but 0 for a failure of its write, so nothing here gives one.

use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use vault_core::{Diagnostic, Operation, Result, Severity, Vault, ops};

use crate::output::{self, Page, clean, count};
use crate::session::{Session, inside};

const AFTER_WRITE: &str = "PostToolUse";
const START: &str = "SessionStart";
/// Together these keep an answer under the 10,000 characters that Claude Code passes on whole.
const MOST_FINDINGS: usize = 20;
const LONGEST_FINDING: usize = 400;
/// Of the notes that one patch writes, so many with findings are told of.
const MOST_NOTES: usize = 5;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Print the maintenance signals, for the start of a session, and read no event
    #[arg(long)]
    start: bool,
}

pub(super) fn run(session: &Session, args: &Args) {
    let respond = || if args.start { start(session) } else { answer_event(session) };
    if let Ok(Err(cause)) = std::panic::catch_unwind(std::panic::AssertUnwindSafe(respond)) {
        Page::new().line(format!("vaultmd hook: {cause}")).eprint();
    }
}

fn start(session: &Session) -> Result<(), String> {
    let text = signals(session, &project(&Value::Null)).map_err(|error| error.to_string())?;
    if session.json {
        reply(START, &text)
    } else {
        output::print_raw(&text).map_err(|error| error.to_string())
    }
}

fn answer_event(session: &Session) -> Result<(), String> {
    let event = read_event()?;
    let name = event["hook_event_name"].as_str().unwrap_or(AFTER_WRITE);
    // Cursor's events start with a small letter, and Gemini CLI has its own name for one.
    let context = match name {
        START | "sessionStart" => signals(session, &project(&event)).map(Some),
        AFTER_WRITE | "postToolUse" | "AfterTool" => after_writes(session, &event),
        _ => return Ok(()),
    };
    // Silence would read as a clean note.
    let context = context.unwrap_or_else(|error| Some(clean(&format!("vaultmd could not check: {error}"))));
    context.map_or(Ok(()), |context| reply(name, &context))
}

fn read_event() -> Result<Value, String> {
    if std::io::stdin().is_terminal() {
        return Err("expected an agent's event on stdin; --start prints the maintenance signals".into());
    }
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).map_err(|error| format!("cannot read the event: {error}"))?;
    serde_json::from_str(String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}'))
        .map_err(|error| format!("the event on stdin is not JSON: {error}"))
}

fn reply(event: &str, context: &str) -> Result<(), String> {
    let answer = match event.starts_with(char::is_lowercase) {
        true => json!({"additional_context": context}),
        false => json!({"hookSpecificOutput": {"hookEventName": event, "additionalContext": context}}),
    };
    output::print_json(&answer).map_err(|error| error.to_string())
}

fn working_folder(event: &Value) -> PathBuf {
    let mut named = [&event["cwd"], &event["workspace_roots"][0]].into_iter().filter_map(Value::as_str);
    named.find(|folder| !folder.is_empty()).unwrap_or(".").into()
}

/// Where the agent was started, which stays the same as it changes folders.
fn project(event: &Value) -> PathBuf {
    let named = std::env::var_os("CLAUDE_PROJECT_DIR").filter(|folder| !folder.is_empty());
    named.map_or_else(|| working_folder(event), PathBuf::from)
}

/// What to say of the notes that were written, if anything. Codex gives a patch in place of a path.
fn after_writes(session: &Session, event: &Value) -> Result<Option<String>> {
    let patch = event["tool_input"]["command"].as_str().filter(|_| event["tool_name"] == "apply_patch");
    let patched = patch.unwrap_or_default().lines().filter_map(|line| {
        ["*** Add File: ", "*** Update File: ", "*** Move to: "]
            .iter()
            .find_map(|mark| line.strip_prefix(mark))
    });
    let files = event["tool_input"]["file_path"].as_str().into_iter().chain(patched);
    let said = files.filter_map(|file| after_write(session, event, file).transpose()).take(MOST_NOTES);
    Ok(Some(said.collect::<Result<Vec<_>>>()?.join("\n")).filter(|said| !said.is_empty()))
}

fn after_write(session: &Session, event: &Value, given: &str) -> Result<Option<String>> {
    let file = working_folder(event).join(given);
    let is_note = file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("md")) && file.is_file();
    if !is_note || event["tool_name"] == "Read" {
        return Ok(None);
    }
    let holding_project = || project(event).canonicalize().ok().filter(|root| inside(root, &file).is_some());
    let root = session.vault.clone().or_else(|| Vault::find_root(&file)).or_else(holding_project);
    let vault = session.open_at(root.as_deref().or(file.parent()).unwrap_or(Path::new(".")))?;
    let Some(path) = vault.root().and_then(|root| inside(root, &file)) else { return Ok(None) };
    let mut check = ops::Check::default();
    check.paths = vec![path.clone()];
    check.min_severity = Some(Severity::Warning);
    let found = check.run(&vault)?.diagnostics;
    Ok((!found.is_empty()).then(|| findings(&path, found)))
}

fn findings(path: &str, mut found: Vec<Diagnostic>) -> String {
    found.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
    let heading =
        format!("vaultmd found {} in {path}, which was saved as written:", count(found.len(), "problem"));
    let line = |Diagnostic { line, severity, rule, message, help, .. }: &Diagnostic| {
        let help = help.as_ref().map(|help| format!(" ({help})")).unwrap_or_default();
        let whole = format!("- line {line}: {}[{rule}]: {message}{help}", severity.name());
        whole.chars().take(LONGEST_FINDING).collect()
    };
    let rest = found.len().saturating_sub(MOST_FINDINGS);
    let rest = (rest > 0).then(|| format!("`vaultmd check` on the note shows {rest} more."));
    let lines = [heading].into_iter().chain(found.iter().take(MOST_FINDINGS).map(line)).chain(rest);
    lines.map(|line| clean(&line)).collect::<Vec<_>>().join("\n")
}

fn signals(session: &Session, folder: &Path) -> Result<String> {
    let root = session.vault.clone().or_else(|| Vault::find_root(folder));
    let mut health = ops::Health::default();
    health.mode = ops::HealthMode::Full;
    let report = health.run(&session.open_at(root.as_deref().unwrap_or(folder))?)?;
    let due: Vec<_> = report.signals.iter().filter(|signal| signal.triggered).collect();
    let verdict = if due.is_empty() { "No maintenance signal is raised." } else { "Maintenance is due:" };
    let heading =
        format!("vaultmd: {}, layout {}. {verdict}", count(report.summary.notes, "note"), report.layout);
    let lines = due.iter().map(|ops::Signal { id, count, threshold, advice, .. }| {
        format!("- {id}: {count} (threshold {threshold}); {advice}")
    });
    Ok([heading].into_iter().chain(lines).map(|line| clean(&line) + "\n").collect())
}
