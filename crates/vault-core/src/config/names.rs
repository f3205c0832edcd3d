//! Names in the configuration that must be those of a rule or an importer.

use std::borrow::Borrow;
use std::sync::LazyLock;

use serde::{Deserialize, Deserializer, de};

use super::import;
use crate::systems;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RuleName(pub(crate) &'static str);

#[derive(Debug, Clone, Copy)]
pub(super) struct ImporterName;

impl Borrow<str> for RuleName {
    fn borrow(&self) -> &str {
        self.0
    }
}

impl<'de> Deserialize<'de> for RuleName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        static NAMES: LazyLock<Vec<&str>> =
            LazyLock::new(|| systems::all_rules().map(|rule| rule.name).collect());
        one_of(&NAMES, deserializer).map(Self)
    }
}

impl<'de> Deserialize<'de> for ImporterName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        static NAMES: LazyLock<Vec<&str>> =
            LazyLock::new(|| import::all().map(|importer| importer.name).collect());
        one_of(&NAMES, deserializer).map(|_| Self)
    }
}

fn one_of<'de, D: Deserializer<'de>>(
    names: &'static [&'static str],
    deserializer: D,
) -> Result<&'static str, D::Error> {
    let typed = String::deserialize(deserializer)?;
    names.iter().copied().find(|name| *name == typed).ok_or_else(|| de::Error::unknown_variant(&typed, names))
}
