//! The files of a new TARS 3 workspace.

mod kinds;
mod profile;
mod views;

pub(super) use profile::Profile;

use crate::Vault;
use crate::base::text::path;
use crate::ops::setup::Kit;

pub(crate) static KIT: Kit = Kit {
    layouts: &["tars-v3"],
    scaffold: |draft| draft.add_missing(&files(draft.vault())),
    skills: &[
        ("vaultmd-day", include_str!("skills/day.md")),
        ("vaultmd-inbox", include_str!("skills/inbox.md")),
    ],
    scripts: &[],
};

pub(super) const VIEWS: &str = "_views";
pub(super) const INSTRUCTIONS: &str = "CLAUDE.md";

/// Each before its children.
#[rustfmt::skip]
pub(super) const FOLDERS: [&str; 35] = [
    "_system", "_system/changelog", "_system/backlog", "_system/backlog/issues", "_system/backlog/ideas",
    "_system/telemetry",
    "memory", "memory/people", "memory/vendors", "memory/competitors", "memory/products", "memory/initiatives",
    "memory/decisions", "memory/org-context",
    "tasks", "journal",
    "contexts", "contexts/products", "contexts/artifacts", "contexts/brand",
    "extensions",
    "inbox", "inbox/pending", "inbox/processed",
    "archive", "archive/transcripts", "archive/inbox", "archive/tasks", "archive/people", "archive/initiatives",
    "archive/notes",
    "templates", "scripts", "skills", VIEWS,
];

/// `%TODAY%` stands for the date.
const FIXED: [(&str, &str); 13] = [
    ("index.md", include_str!("texts/index.md")),
    (INSTRUCTIONS, include_str!("texts/instructions.md")),
    ("_system/alias-registry.md", include_str!("texts/alias-registry.md")),
    ("_system/integrations.md", include_str!("texts/integrations.md")),
    ("_system/taxonomy.md", include_str!("texts/taxonomy.md")),
    (
        "_system/kpis.md",
        "# KPIs\n\nAdd a section for each team or initiative, with its measures and their targets.\n",
    ),
    ("_system/schedule.md", include_str!("texts/schedule.md")),
    ("_system/user-model.md", include_str!("texts/user-model.md")),
    ("_system/guardrails.yaml", include_str!("texts/guardrails.yaml")),
    ("_system/housekeeping-state.yaml", include_str!("texts/housekeeping-state.yaml")),
    ("_system/extensions.yaml", "version: \"1\"\nextensions: {}\n"),
    ("_system/workflows.yaml", "workflows: []\n"),
    // Without a time, TARS's start-up hook counts for itself.
    ("_system/activity-ledger.yaml", "generated_at: null\nsource: derived-from-markdown\n"),
];

/// Each file's path and text, with default settings and the views. Some may exist: the caller leaves those alone.
pub(super) fn files(vault: &Vault) -> Vec<(String, String)> {
    let today = vault.today().to_string();
    let mut files = Profile::default().files(vault);
    files.extend(FIXED.map(|(file, text)| (file.to_owned(), text.replace("%TODAY%", &today))));
    files.extend(kinds::files());
    files.extend(views::files());
    // A plan makes folders only by way of files, and so does git.
    for folder in FOLDERS.into_iter().rev() {
        if !vault.exists(folder) && !files.iter().any(|(file, _)| path::is_within(file, folder)) {
            files.push((path::join(folder, ".gitkeep"), String::new()));
        }
    }
    files
}
