//! The resolved configuration. Its doc comments are the reference in docs/configuration.md.
//!
//! Layers, each over the last: the `plain` preset, the layout's preset, the system's own files, `vaultmd.yaml`.

pub(crate) mod apps;
mod archive;
mod git;
pub(crate) mod import;
pub(crate) mod layout;
mod load;
mod names;
mod new_notes;
pub(crate) mod schema;
pub(crate) mod secrets;
mod site;
mod size_limit;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub(crate) use archive::{Archiving, Protection};
#[cfg(feature = "host")]
pub(crate) use git::Committing;
pub(crate) use load::{FILE_NAME, Loaded, Probe, SettingsProblem, load, merge, reword};
pub(crate) use names::RuleName;
pub(crate) use new_notes::{DailyNotes, NewLinkForm, NewLinkPath, NewNotes};
use schemars::JsonSchema;
use serde::Deserialize;
pub(crate) use site::{Addressing, Site};
pub(crate) use size_limit::SizeLimit;

use crate::base::text::code_page::CodePage;
use crate::base::text::globs::Globs;
use crate::base::text::pattern::Pattern;
use crate::base::text::{one_or_many, path};
use crate::base::yaml::Budget;
use crate::config::schema::Schema;
use crate::config::secrets::Secrets;
use crate::note::{Dialect, Format, ParseOptions};
use crate::systems;

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Config {
    /// The version of this file's format.
    #[expect(dead_code, reason = "read while loading; here to be validated and documented")]
    version: u32,
    /// The layout to start from. Left out, it is detected.
    pub(crate) layout: String,
    /// Other tools' files to take settings from: `obsidian`, `sites`, `logseq`, `dendron`, `foam`, `ars-contexta`,
    /// `templates`, `tars`, `ztlctl`, `llm-wiki`.
    #[schemars(with = "Vec<String>")]
    #[expect(dead_code, reason = "read while loading; here to be validated and documented")]
    import: Vec<names::ImporterName>,
    /// Files that get no diagnostics but stay valid link targets, as `.gitignore` patterns.
    #[schemars(with = "Vec<String>")]
    pub(crate) exclude: Globs,
    /// The same, as regular expressions on the path. Obsidian's "Excluded files" arrive here.
    #[schemars(with = "Vec<String>")]
    pub(crate) exclude_matching: Vec<Pattern>,
    /// Treat what a `.gitignore` inside the vault covers as excluded.
    pub(crate) gitignore: bool,
    /// The code page of the notes that are not Unicode, such as `shift_jis`. Left out, it is guessed for each.
    #[schemars(with = "Option<String>")]
    pub(crate) encoding: Option<CodePage>,
    /// What each folder is for. A dot-folder named here is read like any other.
    pub(crate) folders: Folders,
    /// Logs that are only added to. A broken link in one is information, and no fix or move rewrites it.
    #[schemars(with = "Vec<String>")]
    pub(crate) append_only: Globs,
    /// Read `.mdx` files as notes.
    pub(crate) mdx: bool,
    /// Folders that a generator publishes, whose links may also be addresses on that site.
    pub(crate) sites: Vec<Site>,
    /// Notes that are a way in, so that nothing needs to link to them.
    #[schemars(with = "Vec<String>")]
    pub(crate) entry_points: Globs,
    /// The properties that carry each meaning. The first that a note has is used, in any letter case.
    pub(crate) fields: Fields,
    /// What counts as a link, and what it may reach.
    pub(crate) links: Links,
    /// Read invalid frontmatter a key at a time, as tools that use grep do. It is still reported.
    pub(crate) salvage_frontmatter: bool,
    /// Topic maps: notes that list the notes on a topic.
    pub(crate) maps: Maps,
    /// The vault's own words, for messages.
    pub(crate) vocabulary: Vocabulary,
    /// A level for each rule: `off`, `on` (the rule's own severity), `info`, `warning` or `error`.
    #[schemars(with = "BTreeMap<String, String>")]
    pub(crate) rules: BTreeMap<RuleName, Level>,
    /// Rules to silence in some files.
    pub(crate) ignore: Vec<PathIgnore>,
    /// Schemas by name. `null` removes one that the layout brings.
    pub(crate) schemas: BTreeMap<String, Schema>,
    /// What counts as a secret.
    pub(crate) secrets: Secrets,
    /// The numbers that rules compare against.
    pub(crate) thresholds: Thresholds,
    /// Days until a note of each staleness tier is stale; `null` is never. If any is given, tiers replace
    /// the test by age and links.
    pub(crate) tiers: BTreeMap<String, Option<i64>>,
    /// The tier of a note that names none, or an unknown one.
    pub(crate) default_tier: Option<String>,
    /// What `archive` sweeps, what it spares, and where notes go.
    pub(crate) archive: Archiving,
    /// The template that `new` uses when none is named and none suits the note's type or folder.
    pub(crate) default_template: Option<String>,
    /// Where new notes go, and how templates write dates. Obsidian's own settings arrive here.
    pub(crate) new_notes: NewNotes,
    /// The notes of `daily`. Obsidian's `daily-notes.json` arrives here.
    pub(crate) daily: DailyNotes,
    /// When a project's `.agents/knowledge` is stale, or due to be evolved.
    pub(crate) knowledge: systems::Knowledge,
    /// How large notes may grow, by a name for each limit. `null` removes one that the layout brings.
    pub(crate) size_limits: BTreeMap<String, SizeLimit>,
    /// An agent's memory, for the `memory` commands and the rules `registry-integrity` and `daily-log`.
    pub(crate) memory: systems::Memory,
    /// How `health` grades and advises.
    pub(crate) health: Health,
    /// What `context` starts from.
    pub(crate) context: systems::Briefing,
    /// ztlctl's workflows. The tables of the same names in `ztlctl.toml` arrive here.
    pub(crate) ztlctl: systems::Ztlctl,
    /// Commits and worktrees.
    pub(crate) git: git::Git,
    /// Input past a limit is refused and reported, and the rest of the vault is still read.
    pub(crate) limits: Limits,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Folders {
    /// The knowledge itself. `.` is the whole vault.
    pub(crate) notes: Vec<String>,
    /// Logs, daily notes and tasks, which need no incoming links and do not go stale.
    pub(crate) journal: Vec<String>,
    /// Material that waits to be processed.
    pub(crate) inbox: Vec<String>,
    /// Sources as they were captured. They are never edited, and are checked only for secrets.
    pub(crate) sources: Vec<String>,
    /// Retired notes.
    pub(crate) archive: Vec<String>,
    /// Templates. Their links and properties are examples, and are not checked.
    pub(crate) templates: Vec<String>,
    /// Queues, logs and other working state.
    pub(crate) operations: Vec<String>,
    /// What an agent keeps about itself.
    pub(crate) identity: Vec<String>,
    /// Where `health --save` writes. It is excluded from checks.
    pub(crate) reports: String,
}

/// What a file is for, by the innermost configured folder that holds it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Notes,
    Journal,
    Inbox,
    Sources,
    Archive,
    Templates,
    Operations,
    Identity,
    /// In none of the configured folders.
    Other,
}

impl Role {
    /// Whether such a file is raw material, a leftover or a tool's own, and not what the vault has to say.
    pub(crate) fn is_aside(self) -> bool {
        matches!(self, Self::Inbox | Self::Sources | Self::Archive | Self::Templates | Self::Operations)
    }
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fields {
    /// The title. Without one, the file's name is the title.
    pub(crate) title: Vec<String>,
    /// A stable identifier.
    pub(crate) id: Vec<String>,
    /// The kind of note.
    #[serde(rename = "type")]
    pub(crate) kind: Vec<String>,
    /// A sentence that says what the note holds.
    pub(crate) description: Vec<String>,
    /// The maps that the note belongs to. Also the labels of a footer that lists them.
    pub(crate) topics: Vec<String>,
    /// Related notes, each with a reason. Also the labels of a footer that lists them.
    pub(crate) related: Vec<String>,
    /// When the note was made. Without it, git or the file's time says.
    pub(crate) created: Vec<String>,
    /// When the note last changed. Without it, git or the file's time says.
    pub(crate) modified: Vec<String>,
    /// The note's staleness tier.
    pub(crate) tier: Vec<String>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Links {
    /// Whose syntax links are in: `common` (Obsidian's wikilinks, a browser's Markdown links), `obsidian`, `foam`,
    /// `dendron` or `logseq`.
    #[schemars(with = "String")]
    pub(crate) dialect: Dialect,
    /// The severity of a link to a note that is not written yet: `error`, `warning` or `info`. Left out, that of any
    /// other broken link.
    #[schemars(with = "Option<String>")]
    pub(crate) unwritten: Option<crate::Severity>,
    /// Dendron's vaults: the folder of notes for each name.
    pub(crate) vaults: BTreeMap<String, String>,
    /// Logseq's file names write a namespace with `.` or `%2F`, not `___`.
    pub(crate) legacy_names: bool,
    /// What a wikilink may match when no file has its name, in order: `alias`, `title`, `id`.
    #[serde(rename = "match")]
    #[schemars(with = "Vec<String>")]
    pub(crate) matches: Vec<NameKind>,
    /// Try `match` before file names, and letter for letter: case counts, and `#` is part of the name.
    pub(crate) exact: bool,
    /// Count the ids under a `links` property as links, as in `links: {supports: [ref_4834ecab]}`.
    pub(crate) typed: bool,
    /// Count wikilinks inside longer or unquoted property values, which Obsidian does not.
    pub(crate) in_property_text: bool,
    /// Have `mv` keep Markdown links exact relative paths, as GitHub needs, where Obsidian would find the file anyway.
    pub(crate) for_browsers: bool,
    /// How to write a new link: `wiki` or `markdown`. Left out, as the note or the vault mostly does.
    #[schemars(with = "Option<String>")]
    pub(crate) new_form: Option<NewLinkForm>,
    /// The path in a new link: `shortest`, `relative` or `absolute`. Left out, a wikilink's is shortest, and a Markdown link's relative.
    #[schemars(with = "Option<String>")]
    pub(crate) new_path: Option<NewLinkPath>,
}

/// A name that a note gives itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum NameKind {
    Alias,
    Title,
    Id,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Maps {
    /// Notes of these types are maps.
    pub(crate) types: Vec<String>,
    /// So are notes without a type that match these patterns.
    #[schemars(with = "Vec<String>")]
    pub(crate) paths: Globs,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Vocabulary {
    /// The word for a note.
    pub(crate) note: String,
    /// The word for a topic map.
    pub(crate) map: String,
    /// The agent's command for each step (`reduce`, `reflect`, `reweave`, `verify`, `validate`, `rethink`,
    /// `remember`), which advice then names.
    pub(crate) commands: BTreeMap<String, String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    Off,
    On,
    Info,
    Warning,
    Error,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct PathIgnore {
    /// The files, as `.gitignore` patterns.
    #[schemars(with = "Vec<String>")]
    pub(crate) paths: Globs,
    /// The rules that stay quiet there.
    #[serde(deserialize_with = "one_or_many")]
    #[schemars(with = "Vec<String>")]
    pub(crate) rules: Vec<RuleName>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Thresholds {
    /// An orphan younger than this many days is only information.
    pub(crate) orphan_grace_days: i64,
    /// An orphan older than this is an error; `null` is never.
    pub(crate) orphan_error_days: Option<i64>,
    /// A folder with this many notes, most of them unlinked, is one finding and not many orphans; `null` is never.
    pub(crate) collection_min: Option<usize>,
    /// A note is stale if it has not changed for more days than this, and has few incoming links. Setting it turns
    /// on `stale-note`.
    pub(crate) stale_days: i64,
    /// The incoming links that keep an old note from being stale.
    pub(crate) stale_links: usize,
    /// A stale note older than this, with no incoming link, is an error; `null` is never.
    pub(crate) stale_error_days: Option<i64>,
    /// A description with fewer characters is a warning.
    pub(crate) description_min: usize,
    /// A description with fewer characters is information.
    pub(crate) description_ideal_min: usize,
    /// A description with more characters is information.
    pub(crate) description_ideal_max: usize,
    /// A description with more characters is a warning.
    pub(crate) description_max: usize,
    /// A description restates the title if more than this percentage of its words are the title's.
    pub(crate) restatement_percent: usize,
    /// The fewest notes that a note's body should link to.
    pub(crate) min_links: usize,
    /// A map with fewer notes is underdeveloped.
    pub(crate) map_min: usize,
    /// A map with more notes is getting large.
    pub(crate) map_large: usize,
    /// A map with more notes should be split.
    pub(crate) map_max: usize,
    /// This many inbox items raise the inbox signal.
    pub(crate) inbox_signal: usize,
    /// More inbox items than this are a warning.
    pub(crate) inbox_max: usize,
    /// An inbox that is more than this percentage of inbox and notes together is a warning.
    pub(crate) inbox_warning_percent: usize,
    /// More than this percentage is an error.
    pub(crate) inbox_error_percent: usize,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Health {
    /// Rules whose errors count only as warnings in `health`, unless `rules` sets their severity.
    #[schemars(with = "Vec<String>")]
    pub(crate) warn_only: Vec<RuleName>,
    /// Folders whose open items raise a maintenance signal, by the signal's name.
    pub(crate) backlogs: BTreeMap<String, Backlog>,
    /// Task queues, JSON or YAML, whose pending tasks raise a signal once they stall. The first found is read.
    pub(crate) queues: Vec<String>,
    /// Days after which a pending task has stalled.
    pub(crate) stalled_days: i64,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Backlog {
    /// The folder.
    pub(crate) folder: String,
    /// This many open items raise the signal.
    pub(crate) threshold: usize,
    /// The step that clears them; a key of `vocabulary.commands`.
    pub(crate) step: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Limits {
    /// The size of one note.
    pub(crate) note_bytes: u64,
    /// The size of one note's frontmatter.
    pub(crate) frontmatter_bytes: usize,
    /// The values in one YAML text, once aliases are expanded.
    pub(crate) yaml_nodes: usize,
    /// The depth of YAML. The parser itself stops at 128.
    pub(crate) nesting: usize,
    /// The files in the vault. Past this, the vault is not opened.
    pub(crate) files: usize,
}

/// The settings that decide what a file's bytes are read as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Reading {
    pub(crate) limits: Limits,
    pub(crate) encoding: Option<CodePage>,
    pub(crate) dialect: Dialect,
    pub(crate) mdx: bool,
}

impl Config {
    pub(crate) fn reading(&self) -> Reading {
        Reading { limits: self.limits, encoding: self.encoding, dialect: self.links.dialect, mdx: self.mdx }
    }

    /// The innermost site whose pages hold `file`.
    pub(crate) fn site_of(&self, file: &str) -> Option<&Site> {
        self.sites
            .iter()
            .filter(|site| path::below(file, &site.pages).is_some())
            .max_by_key(|site| site.pages.len())
    }
}

impl Reading {
    pub(crate) fn format_of(&self, file: &str) -> Format {
        if self.mdx && path::extension(file) == "mdx" { Format::Markdown } else { Format::of(file) }
    }

    pub(crate) fn options(&self) -> ParseOptions {
        ParseOptions {
            frontmatter_bytes: self.limits.frontmatter_bytes,
            yaml: Budget { nodes: self.limits.yaml_nodes, nesting: self.limits.nesting },
            dialect: self.dialect,
        }
    }
}

impl Folders {
    /// Every configured folder, with its role. Of two roles for one folder, the later wins.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&str, Role)> {
        [
            (&self.notes, Role::Notes),
            (&self.journal, Role::Journal),
            (&self.inbox, Role::Inbox),
            (&self.sources, Role::Sources),
            (&self.archive, Role::Archive),
            (&self.operations, Role::Operations),
            (&self.identity, Role::Identity),
            (&self.templates, Role::Templates),
        ]
        .into_iter()
        .flat_map(|(folders, role)| folders.iter().map(move |folder| (folder.as_str(), role)))
    }

    pub(crate) fn role_of(&self, file: &str) -> Role {
        let holding =
            self.all().filter_map(|(folder, role)| Some((path::below_in_any_case(file, folder)?, role)));
        match holding.max_by_key(|(rest, _)| std::cmp::Reverse(rest.len())) {
            // Processed material is often filed below the inbox or the queue that it came from.
            Some((rest, Role::Inbox | Role::Operations)) if path::ancestors(rest).any(is_archive_name) => {
                Role::Archive
            }
            Some((_, role)) => role,
            None => Role::Other,
        }
    }
}

fn is_archive_name(folder: &str) -> bool {
    ["archive", "archived", "processed", "completed"]
        .iter()
        .any(|name| path::file_name(folder).eq_ignore_ascii_case(name))
}
