//! The rules. Each has a file of its own, with its manual page and its tests.
//!
//! To add one: name it in `config/rule_name.rs`, write its file, and list it below.

mod finding;
mod run;
mod silence;

use finding::Finding;
pub(crate) use run::{Selection, diagnose};

use crate::config::{Config, Level, RuleName};
use crate::vault::Note;
use crate::{Severity, Vault};

macro_rules! rules {
    ($($name:ident => $module:ident,)*) => {
        pub(crate) fn definition(name: RuleName) -> &'static Rule {
            match name {
                $(RuleName::$name => &$module::RULE,)*
            }
        }
    };
}

mod ambiguous_link;
mod broken_block;
mod broken_citation;
mod broken_heading;
mod broken_link;
mod broken_pointer;
mod broken_scope;
mod daily_log;
mod description_format;
mod description_length;
mod description_restates_title;
mod disconnected_knowledge;
mod duplicate_alias;
mod duplicate_content;
mod duplicate_id;
mod duplicate_name;
mod file_name;
mod inbox_backlog;
mod invalid_date;
mod invalid_frontmatter;
mod invalid_settings;
mod invalid_value;
mod isolated_knowledge;
mod isolated_note;
mod legacy_encoding;
mod link_without_context;
mod malformed_link;
mod map_coverage;
mod map_size;
mod map_without_context;
mod maturity_due;
mod misplaced_content;
mod misread_property;
mod missing_field;
mod missing_frontmatter;
mod missing_scope_rule;
mod missing_topics;
mod not_in_map;
mod orphan;
mod outside_link;
mod registry_integrity;
mod secret;
mod self_link;
mod size_limit;
mod sparse_links;
mod stale_knowledge;
mod stale_note;
mod topics_format;
mod unabsorbed_entries;
mod unknown_field;
mod unnamed_relation;
mod unquoted_link;
mod unreadable_file;
mod unsupported_knowledge;
mod unused_attachment;
mod vague_title;

rules! {
    BrokenLink => broken_link,
    BrokenHeading => broken_heading,
    BrokenBlock => broken_block,
    AmbiguousLink => ambiguous_link,
    MalformedLink => malformed_link,
    OutsideLink => outside_link,
    SelfLink => self_link,
    UnreadableFile => unreadable_file,
    LegacyEncoding => legacy_encoding,
    InvalidSettings => invalid_settings,
    InvalidFrontmatter => invalid_frontmatter,
    UnquotedLink => unquoted_link,
    MisreadProperty => misread_property,
    InvalidDate => invalid_date,
    MissingFrontmatter => missing_frontmatter,
    MissingField => missing_field,
    InvalidValue => invalid_value,
    UnknownField => unknown_field,
    FileName => file_name,
    Secret => secret,
    Orphan => orphan,
    IsolatedNote => isolated_note,
    UnusedAttachment => unused_attachment,
    DuplicateAlias => duplicate_alias,
    DuplicateId => duplicate_id,
    DuplicateName => duplicate_name,
    DuplicateContent => duplicate_content,
    DescriptionLength => description_length,
    DescriptionRestatesTitle => description_restates_title,
    DescriptionFormat => description_format,
    VagueTitle => vague_title,
    MissingTopics => missing_topics,
    TopicsFormat => topics_format,
    LinkWithoutContext => link_without_context,
    UnnamedRelation => unnamed_relation,
    SparseLinks => sparse_links,
    NotInMap => not_in_map,
    MapCoverage => map_coverage,
    MapSize => map_size,
    MapWithoutContext => map_without_context,
    MisplacedContent => misplaced_content,
    BrokenCitation => broken_citation,
    BrokenScope => broken_scope,
    BrokenPointer => broken_pointer,
    DisconnectedKnowledge => disconnected_knowledge,
    UnsupportedKnowledge => unsupported_knowledge,
    IsolatedKnowledge => isolated_knowledge,
    MissingScopeRule => missing_scope_rule,
    StaleKnowledge => stale_knowledge,
    UnabsorbedEntries => unabsorbed_entries,
    InboxBacklog => inbox_backlog,
    MaturityDue => maturity_due,
    StaleNote => stale_note,
    SizeLimit => size_limit,
    RegistryIntegrity => registry_integrity,
    DailyLog => daily_log,
}

pub(crate) struct Rule {
    /// Markdown. The first line is the summary.
    pub(crate) manual: &'static str,
    /// Of a finding that sets none of its own.
    pub(crate) severity: Severity,
    /// Whether it runs without a layout or the user asking for it.
    by_default: bool,
    pub(crate) scope: Scope,
    check: Checker,
}

/// When a rule runs, unless it is selected by name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scope {
    /// Always.
    Note,
    /// When a folder or the vault is checked. It reads every note, which checking one file should not.
    Vault,
    /// In `health`.
    Health,
}

enum Checker {
    /// Looks at one note or canvas, templates aside.
    Note(fn(Note<'_>, &mut Vec<Finding>)),
    /// Looks at one note or canvas, templates too.
    File(fn(Note<'_>, &mut Vec<Finding>)),
    /// Looks at everything at once, and names each finding's path.
    Vault(fn(&Vault) -> Vec<(String, Finding)>),
    /// Both of the last two.
    FileAndVault(fn(Note<'_>, &mut Vec<Finding>), fn(&Vault) -> Vec<(String, Finding)>),
}

impl Config {
    pub(crate) fn is_enabled(&self, name: RuleName) -> bool {
        self.rules.get(&name).map_or(definition(name).by_default, |level| *level != Level::Off)
    }

    /// The severity that the configuration gives all of a rule's findings, if it does.
    pub(crate) fn severity_of(&self, name: RuleName) -> Option<Severity> {
        match self.rules.get(&name)? {
            Level::Off | Level::On => None,
            Level::Info => Some(Severity::Info),
            Level::Warning => Some(Severity::Warning),
            Level::Error => Some(Severity::Error),
        }
    }
}
