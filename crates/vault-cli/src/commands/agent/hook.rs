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
    let (name, context) = match event["hook_event_name"].as_str().unwrap_or(AFTER_WRITE) {
        START => (START, signals(session, &project(&event)).map(Some)),
        AFTER_WRITE => (AFTER_WRITE, after_write(session, &event)),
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
    output::print_json(&json!({"hookSpecificOutput": {"hookEventName": event, "additionalContext": context}}))
        .map_err(|error| error.to_string())
}

fn working_folder(event: &Value) -> PathBuf {
    event["cwd"].as_str().unwrap_or(".").into()
}

/// Where the agent was started, which stays the same as it changes folders.
fn project(event: &Value) -> PathBuf {
    let named = std::env::var_os("CLAUDE_PROJECT_DIR").filter(|folder| !folder.is_empty());
    named.map_or_else(|| working_folder(event), PathBuf::from)
}

/// What to say of the note that was written, if anything.
fn after_write(session: &Session, event: &Value) -> Result<Option<String>> {
    let Some(given) = event["tool_input"]["file_path"].as_str() else { return Ok(None) };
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
