//! What a rule says about itself.

use super::Finding;
use crate::bases::Query;
use crate::config::{Config, Level};
use crate::vault::Note;
use crate::{Diagnostic, Severity, Vault};

pub(crate) struct Rule {
    /// In diagnostics, flags and `vaultmd.yaml`.
    pub(crate) name: &'static str,
    /// Markdown. The first line is the summary.
    pub(crate) manual: &'static str,
    /// Of a finding that sets none of its own.
    pub(crate) severity: Severity,
    /// Whether it runs without a layout or the user asking for it.
    pub(crate) by_default: bool,
    pub(crate) scope: Scope,
    /// The category of `health` that it counts in, and its rank there: lower ranks are listed first.
    pub(crate) category: Option<(Category, u8)>,
    pub(crate) check: Checker,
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

/// One side of a vault's health.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Category {
    Schema,
    Orphans,
    Links,
    Descriptions,
    Boundaries,
    Throughput,
    Staleness,
    Maps,
}

pub(crate) enum Checker {
    /// Looks at one note or canvas, templates aside.
    Note(fn(Note<'_>, &mut Vec<Finding>)),
    /// Looks at one note or canvas, templates too.
    File(fn(Note<'_>, &mut Vec<Finding>)),
    /// Looks at one base, which is a file or a block in one.
    Base(fn(Note<'_>, &Query, &mut Vec<Finding>)),
    /// Looks at everything at once, and names each finding's path.
    Vault(fn(&Vault) -> Vec<(String, Finding)>),
    /// Both of the last two.
    FileAndVault(fn(Note<'_>, &mut Vec<Finding>), fn(&Vault) -> Vec<(String, Finding)>),
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Rule {
    /// Whether `diagnostic` is one of this rule's.
    pub(crate) fn found(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.rule == self.name
    }

    pub(crate) fn is_in(&self, category: Category) -> bool {
        self.category.is_some_and(|(own, _)| own == category)
    }

    /// The level that the configuration gives it, if any.
    pub(crate) fn level(&self, config: &Config) -> Option<Level> {
        config.rules.get(self.name).copied()
    }

    pub(crate) fn is_enabled(&self, config: &Config) -> bool {
        self.level(config).map_or(self.by_default, |level| level != Level::Off)
    }

    /// The severity that the configuration gives all of its findings, if it does.
    pub(crate) fn configured_severity(&self, config: &Config) -> Option<Severity> {
        match self.level(config)? {
            Level::Off | Level::On => None,
            Level::Info => Some(Severity::Info),
            Level::Warning => Some(Severity::Warning),
            Level::Error => Some(Severity::Error),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Scope;
    use crate::systems::all_rules;

    #[test]
    fn names_are_distinct_and_every_rule_can_run() {
        for rule in all_rules() {
            assert_eq!(all_rules().filter(|other| *other == rule).count(), 1, "{}", rule.name);
            assert!(
                rule.scope != Scope::Health || rule.category.is_some(),
                "`health` never runs {}",
                rule.name
            );
        }
    }
}
