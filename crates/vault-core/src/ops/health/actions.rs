//! The three things most worth doing.

use std::cmp::Reverse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::category::{CATEGORIES, Category, Definition};
use crate::base::keyed::Keyed;
use crate::base::order::Order;
use crate::base::text::phrase;
use crate::base::text::phrase::shell_word;
use crate::config::Role;
use crate::{Cause, Diagnostic, Note, Severity, Vault};

const MOST_ACTIONS: usize = 3;

/// Something to do about a category.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Action {
    /// The category's id.
    pub category: String,
    /// The file to start with.
    pub path: String,
    /// What is wrong there, and what to do.
    pub reason: String,
    /// A shell command to run in the vault's root.
    pub command: String,
    /// The vault's own agent command for this, if it has one.
    pub agent_command: Option<String>,
}

/// One action for each of the worst categories; with few of those, also for their next files.
pub(super) fn choose(vault: &Vault, categories: &[Category]) -> Vec<Action> {
    let mut ranked = Vec::new();
    for (category, definition) in categories
        .iter()
        .filter_map(|category| Some((category, CATEGORIES.iter().find(|known| known.id == category.id)?)))
    {
        for (round, findings) in worst_files(vault, category).into_iter().take(MOST_ACTIONS).enumerate() {
            let rank = (round, Reverse(findings[0].severity), definition.impact, definition.id != "links");
            ranked.push((rank, action(vault, definition, &findings)));
        }
    }
    ranked.order_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, action)| action).take(MOST_ACTIONS).collect()
}

/// The category's errors and warnings by file: worst first, accidents and notes before the rest, and then by how
/// much mending the file would repair. A log is no place to start, as nobody rewrites one.
fn worst_files<'c>(vault: &Vault, category: &'c Category) -> Vec<Vec<&'c Diagnostic>> {
    let mut by_path = Keyed::<&str, Vec<&Diagnostic>>::new();
    for diagnostic in category.diagnostics.iter().filter(|found| found.severity > Severity::Info) {
        by_path.at(&diagnostic.path).push(diagnostic);
    }
    let mut files = by_path.into_values();
    files.retain(|findings| !vault.file_at(&findings[0].path).is_some_and(is_log));
    let is_accident = |found: &Diagnostic| found.cause != Some(Cause::Unwritten);
    files.iter_mut().for_each(|findings| {
        findings.order_by_key(|found| (!is_accident(found), Reverse(found.severity), found.fix.is_none()))
    });
    files.order_by_key(|findings| {
        let file = vault.file_at(&findings[0].path);
        let fixes = findings.iter().filter_map(|found| found.fix.as_ref());
        let fixes = (fixes.clone().count(), fixes.filter(|fix| fix.safe).count());
        // Of equals, the note that leads to most others, and then holds most.
        let worth =
            file.filter(|file| file.is_note()).map(|note| (note.linked_files().len(), note.text().len()));
        let kind = (is_accident(findings[0]), findings[0].severity, file.is_some_and(Note::has_notes_role));
        Reverse((
            kind,
            fixes,
            findings.iter().filter(|found| is_accident(found)).count(),
            findings.len(),
            worth,
        ))
    });
    files
}

fn is_log(note: Note<'_>) -> bool {
    note.is_record() || ["log", "changelog", "history"].contains(&&*note.name().to_lowercase())
}

fn action(vault: &Vault, definition: &Definition, findings: &[&Diagnostic]) -> Action {
    let first = findings[0];
    let mut rules: Vec<_> = findings.iter().map(|found| found.rule.as_str()).collect();
    rules.sort_unstable();
    rules.dedup();
    let path = shell_word(&first.path);
    let more = if findings.len() > 1 {
        format!(" (and {})", phrase::count(findings.len() - 1, "more finding"))
    } else {
        String::new()
    };
    let help = first.help.as_ref().map_or_else(String::new, |help| format!("; {help}"));
    let agent_command = definition.step.and_then(|step| vault.config().vocabulary.commands.get(step));
    Action {
        category: definition.id.to_owned(),
        path: first.path.clone(),
        reason: format!("{}{more}{help}", first.message),
        command: match definition.id {
            "orphans" | "staleness" => format!("vaultmd suggest {path}"),
            "throughput" if vault.config().folders.role_of(&first.path) == Role::Inbox => {
                format!("vaultmd show {path}")
            }
            _ if first.fix.as_ref().is_some_and(|fix| fix.safe) => format!("vaultmd fix {path}"),
            _ if first.fix.is_some() => format!("vaultmd fix {path} --interactive"),
            _ => format!("vaultmd check {path} --select {}", rules.join(",")),
        },
        agent_command: agent_command.map(|command| format!("{command} {}", first.path)),
    }
}
