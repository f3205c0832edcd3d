//! What `init` has for each layout: a first vault, skills, and scripts to run as hooks.

use crate::base::text::path;
use crate::edit::Draft;
use crate::{Result, Vault, systems};

pub(crate) struct Kit {
    pub(crate) layouts: &'static [&'static str],
    /// Adds what is missing of a working vault, and overwrites nothing.
    pub(crate) scaffold: fn(&mut Draft) -> Result<()>,
    /// Each name and text. The names leave `/reduce` and the like to the skills that the vault already has.
    pub(crate) skills: &'static [(&'static str, &'static str)],
    pub(crate) scripts: &'static [Script],
}

/// A script of the scaffold, and the event of Claude Code's that runs it.
pub(crate) struct Script {
    pub(crate) event: &'static str,
    pub(crate) matcher: Option<&'static str>,
    pub(crate) path: &'static str,
}

/// For the layouts that are no system's.
static GENERAL: Kit = Kit {
    layouts: &["plain"],
    scaffold: |draft| {
        draft.add_missing(&[("Home.md", "# Home\n\nLink to your notes from here.\n")])?;
        draft.add_instructions(include_str!("instructions.md"), "")
    },
    skills: &[
        ("vaultmd-learn", include_str!("skills/learn.md")),
        ("vaultmd-maintain", include_str!("skills/maintain.md")),
    ],
    scripts: &[],
};

impl Kit {
    pub(crate) fn of(vault: &Vault) -> &'static Self {
        systems::KITS.iter().copied().find(|kit| kit.layouts.contains(&vault.layout())).unwrap_or(&GENERAL)
    }

    /// The layouts that can be scaffolded. An app makes its own first files.
    pub(super) fn layouts() -> impl Iterator<Item = &'static str> {
        [&GENERAL].into_iter().chain(systems::KITS.iter().copied()).flat_map(|kit| kit.layouts).copied()
    }
}

impl Draft {
    /// Creates those of the files that are not there, in any letter case.
    pub(crate) fn add_missing(&mut self, files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<()> {
        for (file, text) in files {
            let file = self.vault().in_existing_folders(file.as_ref());
            let is_respelled =
                self.vault().namesakes(&file).iter().any(|other| other.path().eq_ignore_ascii_case(&file));
            if !self.vault().exists(&file) && !is_respelled {
                self.create(&file, text.as_ref())?;
            }
        }
        Ok(())
    }

    /// Neither git nor a plan holds an empty folder, so each gets a file.
    pub(crate) fn add_folders(&mut self, folders: &[impl AsRef<str>]) -> Result<()> {
        let missing = folders.iter().map(AsRef::as_ref).filter(|folder| !self.vault().exists(folder));
        self.add_missing(&missing.map(|folder| (path::join(folder, ".gitkeep"), "")).collect::<Vec<_>>())
    }

    /// `AGENTS.md`, which most agents read, and a `CLAUDE.md` that takes it in, with further `imports`.
    pub(crate) fn add_instructions(&mut self, text: &str, imports: &str) -> Result<()> {
        self.add_missing(&[("AGENTS.md", text), ("CLAUDE.md", &format!("@AGENTS.md\n{imports}"))])
    }
}
