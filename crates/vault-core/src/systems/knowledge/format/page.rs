//! The files that hold knowledge, as against the inbox, the archive and reports.

use std::collections::BTreeSet;

use jiff::civil::Date;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::scope::Scope;
use super::{FOLDER, RULES, citation};
use crate::Vault;
use crate::base::order::Gather;
use crate::base::text::date::parse_date;
use crate::base::text::path;
use crate::vault::Note;

/// What lies among the pages without being one.
const NOT_PAGES: [&str; 6] = [
    "README",
    "agents-audit",
    "artifact-inventory",
    "deep-scan-report",
    "migration-map",
    "onboarding-report",
];

/// A type of knowledge file. Each has a folder of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum KnowledgeKind {
    /// Working knowledge of one area of the project.
    Domain,
    /// Facts to look up, which seldom change.
    Reference,
    /// A record of a decision.
    Decision,
    /// A convention that has held in several places.
    Pattern,
    /// A procedure, step by step.
    Crystallized,
}

/// How far a file can be trusted, from least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum KnowledgeConfidence {
    /// Someone has seen it.
    Observed,
    /// Two or more sources bear it out.
    Verified,
    /// A person has approved it.
    Canonical,
}

impl KnowledgeKind {
    pub(crate) const ALL: [Self; 5] =
        [Self::Domain, Self::Reference, Self::Decision, Self::Pattern, Self::Crystallized];

    pub(crate) fn name(self) -> &'static str {
        self.names().0
    }

    pub(crate) fn folder(self) -> String {
        path::join(FOLDER, self.names().1)
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Domain => ("domain", "domains"),
            Self::Reference => ("reference", "reference"),
            Self::Decision => ("decision", "decisions"),
            Self::Pattern => ("pattern", "patterns"),
            Self::Crystallized => ("crystallized", "crystallized"),
        }
    }
}

impl KnowledgeConfidence {
    pub(crate) const ALL: [Self; 3] = [Self::Observed, Self::Verified, Self::Canonical];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Observed => "observed",
            Self::Verified => "verified",
            Self::Canonical => "canonical",
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Page<'v> {
    pub(crate) note: Note<'v>,
    pub(crate) kind: KnowledgeKind,
}

/// Every page, sorted by path.
pub(crate) fn pages(vault: &Vault) -> Vec<Page<'_>> {
    vault.files_below(FOLDER).filter_map(Page::of).collect()
}

/// Whether a note says what is so today, rather than what once was.
pub(crate) fn makes_claims(note: Note<'_>) -> bool {
    let is_past = |status: String| {
        ["superseded", "deprecated", "rejected", "retired"].contains(&status.to_lowercase().as_str())
    };
    note.has_notes_role()
        && !NOT_PAGES.contains(&note.name())
        && !note.text_field(&["status"]).is_some_and(is_past)
}

impl<'v> Page<'v> {
    pub(crate) fn of(note: Note<'v>) -> Option<Self> {
        let kind =
            KnowledgeKind::ALL.into_iter().find(|kind| path::is_within(note.path(), &kind.folder()))?;
        (note.is_note() && !NOT_PAGES.contains(&note.name())).then_some(Self { note, kind })
    }

    /// The path from the knowledge folder, as the manifest writes it.
    pub(crate) fn inner_path(self) -> &'v str {
        path::below(self.note.path(), FOLDER).unwrap_or_default()
    }

    /// The first heading if it is a title, or else the file's name.
    pub(crate) fn title(self) -> &'v str {
        let document = self.note.document();
        let first = document.body().headings.first().filter(|heading| heading.level == 1);
        first.and_then(|heading| document.slice(&heading.span).lines().next()).unwrap_or(self.note.name())
    }

    /// What is not stated has not been earned.
    pub(crate) fn confidence(self) -> KnowledgeConfidence {
        let stated = self.note.text_field(&["confidence"]).unwrap_or_default();
        let found =
            KnowledgeConfidence::ALL.into_iter().find(|level| stated.eq_ignore_ascii_case(level.name()));
        found.unwrap_or(KnowledgeConfidence::Observed)
    }

    pub(crate) fn date(self, keys: &[&str]) -> Option<Date> {
        parse_date(&self.note.text_field(keys)?).ok()
    }

    pub(crate) fn last_verified(self) -> Option<Date> {
        self.date(&["last_verified"])
    }

    pub(crate) fn count(self, key: &str) -> u64 {
        self.note.text_field(&[key]).and_then(|text| text.parse().ok()).unwrap_or(0)
    }

    pub(crate) fn scopes(self) -> Vec<Scope> {
        self.note.list_field(&["scope"]).iter().filter_map(|written| Scope::new(written)).collect()
    }

    /// What the page cites, each once. Two lines of one file are one source.
    pub(crate) fn sources(self) -> BTreeSet<String> {
        citation::of(self.note).into_iter().map(|citation| citation.source).gather()
    }

    /// The name of a domain's scope rule.
    pub(crate) fn rule_name(self) -> String {
        let inner = path::below(self.note.path(), &self.kind.folder()).unwrap_or_default();
        format!("{}-knowledge", path::without_md(inner).replace('/', "-"))
    }

    pub(crate) fn rule_path(self) -> String {
        format!("{RULES}/{}.md", self.rule_name())
    }
}
