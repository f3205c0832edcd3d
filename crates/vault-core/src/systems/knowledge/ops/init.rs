//! `knowledge init`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::manifest::State;
use super::upkeep::Work;
use super::{LAYOUTS, refuse_later_version, require_knowledge, survey};
use crate::base::order::Order;
use crate::base::text::lines::line_start;
use crate::base::text::phrase;
use crate::edit::SkippedNote;
use crate::edit::{Draft, Replacement};
use crate::note::Document;
use crate::systems::knowledge::format::instructions::missing_ties;
use crate::systems::knowledge::format::{ARCHIVE, FOLDER, INBOX, INSTRUCTIONS, KnowledgeKind, pages};
use crate::{Change, Planned, Result, Vault};

const FILES: [(&str, &str); 4] = [
    (".agents/knowledge/README.md", include_str!("templates/readme.md")),
    (".agents/hooks/session-end.sh", include_str!("templates/session-end.sh")),
    (".agents/hooks/stop.sh", include_str!("templates/stop.sh")),
    (".agents/hooks/compact-recovery.sh", include_str!("templates/compact-recovery.sh")),
];

/// The sections of `AGENTS.md` that make agents keep the knowledge.
const GOVERNANCE: &str = include_str!("templates/governance.md");
/// The most folders, and commands, that a new `AGENTS.md` lists.
const MOST_LISTED: usize = 20;

/// Set up `.agents/knowledge` in a project, or add what it lacks. No file is overwritten.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeInit {
    /// The project's name, if it is not that of its folder.
    #[cfg_attr(feature = "clap", arg(long))]
    pub name: Option<String>,
    /// Append to an existing AGENTS.md the sections that make agents keep the knowledge.
    #[cfg_attr(feature = "clap", arg(long))]
    pub augment: bool,
}

/// What there is to start the first domain files from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct KnowledgeInitDetails {
    /// `empty`, or `existing` if the project has code or build files.
    pub project: String,
    /// The build files at its root.
    pub build_files: Vec<String>,
    /// How many files of code each folder holds, down to the second level.
    pub code_folders: BTreeMap<String, usize>,
    /// The files that were left as they are, though they lack something.
    pub skipped: Vec<SkippedNote>,
}

impl Change for KnowledgeInit {
    const NAME: &'static str = "knowledge_init";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = KnowledgeInitDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<KnowledgeInitDetails>> {
        refuse_later_version(vault)?;
        let name = self
            .name
            .as_deref()
            .map(|name| crate::ops::change::review::one_line(name, "the name"))
            .transpose()?;
        let name = name.map_or_else(|| survey::project_name(vault), str::to_owned);
        let (build_files, code_folders) = (survey::build_files(vault), survey::code_folders(vault));
        let has_sources = ["src", "lib", "app"].iter().any(|folder| vault.exists(folder));
        let is_empty = build_files.is_empty() && code_folders.is_empty() && !has_sources;
        let project = if is_empty { "empty" } else { "existing" };

        let mut draft = Draft::new(vault);
        make_folders(&mut draft)?;
        require_knowledge(draft.vault())?;
        draft.add_missing(&FILES)?;
        match missing_ties(vault).as_slice() {
            _ if !vault.exists(INSTRUCTIONS) => {
                draft.create(INSTRUCTIONS, instructions(vault, &name, &code_folders))?
            }
            _ if self.augment => {
                draft.edit(INSTRUCTIONS, Vec::from_iter(additions(vault.editable(INSTRUCTIONS)?)))?
            }
            [] => {}
            missing => draft.skip(
                INSTRUCTIONS,
                format!(
                    "`{INSTRUCTIONS}` lacks {}; --augment appends what is missing",
                    phrase::list(missing, 3)
                ),
            ),
        }
        let mut work = Work::continuing(vault, draft)?;
        if work.manifest.state == State::Missing {
            work.manifest.set("/project/name", name);
            let origin = if pages(vault).is_empty() { project } else { "recovered" };
            work.manifest.set("/project/initialized_from", origin);
        }
        let Planned { mut plan, .. } = work.finish(format!("set up `{FOLDER}`"), &[])?;
        if vault.exists(INSTRUCTIONS) && !self.augment {
            plan.steps.retain(|step| step.paths().all(|file| file != INSTRUCTIONS));
        }
        let skipped = plan.skipped.clone();
        Ok(Planned::new(
            plan,
            KnowledgeInitDetails { project: project.into(), build_files, code_folders, skipped },
        ))
    }
}

pub(super) fn make_folders(draft: &mut Draft) -> Result<()> {
    draft.add_folders(&KnowledgeKind::ALL.map(KnowledgeKind::folder))?;
    draft.add_folders(&[INBOX, ARCHIVE])
}

fn instructions(vault: &Vault, name: &str, folders: &BTreeMap<String, usize>) -> String {
    let listed = |lines: Vec<String>, otherwise: &str| match lines.is_empty() {
        true => otherwise.to_owned(),
        false => format!(
            "<!-- bootstrap: read from the project's files; check, then remove this line -->\n\n{}",
            lines.join("\n")
        ),
    };
    let mut largest: Vec<_> = folders.iter().collect();
    largest.order_by_key(|(_, count)| std::cmp::Reverse(**count));
    largest.truncate(MOST_LISTED);
    largest.sort();
    let folder = |(folder, count): (&String, &usize)| {
        format!("- {}: {} of code", phrase::as_code(folder), phrase::count(*count, "file"))
    };
    let structure = listed(
        largest.into_iter().map(folder).collect(),
        "There is no code yet. List each main folder here as it appears.",
    );
    let commands =
        survey::commands(vault).into_iter().take(MOST_LISTED).map(|command| format!("- `{command}`"));
    let commands =
        listed(commands.collect(), "None is known yet. List here how to build, test and run the project.");
    let name = phrase::as_markdown_text(name);
    format!(include_str!("templates/agents.md"), name = name, commands = commands, structure = structure)
        + "\n"
        + GOVERNANCE
}

/// The sections that a file lacks, placed before any comment that closes it.
fn additions(document: &Document) -> Option<Replacement> {
    let (text, lower) = (&document.text, document.text.to_lowercase());
    let (governance, mut added) = (Document::markdown(GOVERNANCE), String::new());
    for section in governance.sections() {
        if !lower.contains(&governance.slice(&section.title).to_lowercase()) {
            added += &format!("\n{}\n", governance.slice(&section.span).trim_end());
        }
    }
    if !lower.contains(FOLDER) && !added.contains(FOLDER) {
        added += &format!("\nWhat is known about this project is kept in `{FOLDER}/`.\n");
    }
    if added.is_empty() {
        return None;
    }
    let closing = document.comments().last().filter(|last| last.end >= text.trim_end().len());
    let at = match closing.filter(|last| last.start > 0 && line_start(text, last.start) == last.start) {
        Some(closing) => document.end_of_text(&(0..closing.start)),
        None => text.len(),
    };
    Some(Replacement::lines(text, at, &added))
}
