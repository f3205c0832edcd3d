//! Which operations are offered as tools, from what their entries in the catalogue say.

use std::collections::BTreeMap;

use vault_core::catalogue::{self, Entry};
use vault_core::ops::TarsTools;
use vault_core::{Result, Vault};

/// The layout whose folder may lie beside a vault of any other.
pub(super) const KNOWLEDGE: &str = "agents-knowledge";

#[derive(Debug, Clone, Copy)]
pub(super) struct Tool {
    pub(super) name: &'static str,
    pub(super) entry: Entry,
    /// Whether it is one of TARS's own, which answers in TARS's manner.
    pub(super) is_tars: bool,
}

impl Tool {
    /// Whether it gives everything unless told a `limit`, and so gets one from us.
    pub(super) fn needs_limit(&self) -> bool {
        let has_limit = || {
            let limit = &self.entry.request_schema()["properties"]["limit"];
            limit.is_object() && limit["default"].is_null()
        };
        !self.entry.writes() && !self.is_tars && has_limit()
    }
}

/// What the command line asks to be offered.
#[derive(Debug)]
pub(super) struct Offer {
    pub(super) read_only: bool,
    extra: Vec<Entry>,
}

impl Offer {
    pub(super) fn new(read_only: bool, extra: &[String]) -> Result<Self> {
        Ok(Self { read_only, extra: extra.iter().map(|name| catalogue::find(name)).collect::<Result<_>>()? })
    }

    /// The tools for a vault. Of two with one name or one operation, the first counts.
    pub(super) fn tools(&self, vault: &Vault) -> Vec<Tool> {
        let layout = vault.layout();
        let has_knowledge = vault.root().is_some_and(|root| root.join(".agents/knowledge").is_dir());
        let is_beside =
            |entry: &Entry| has_knowledge && !layout.starts_with(KNOWLEDGE) && entry.suits(KNOWLEDGE);
        let own = TarsTools::entries_in(layout).into_iter();
        let mut tools: Vec<_> = own.map(|entry| Tool { name: entry.name(), entry, is_tars: true }).collect();
        let (mut defaults, mut further) = (BTreeMap::new(), Vec::new());
        for entry in catalogue::entries() {
            if let Some(tool) = entry.default_tool()
                && !TarsTools::withholds(layout, &entry)
            {
                defaults.insert(tool.rank, (tool.name, entry));
            }
            if !entry.suits_all() {
                further.push((entry.name(), entry));
            }
        }
        further.extend(self.extra.iter().map(|entry| (entry.name(), *entry)));
        for (name, entry) in defaults.into_values().chain(further) {
            let is_known = tools.iter().any(|known| known.name == name || known.entry.name() == entry.name());
            if (entry.suits(layout) || is_beside(&entry)) && !is_known {
                tools.push(Tool { name, entry, is_tars: false });
            }
        }
        tools.retain(|tool| !(self.read_only && tool.entry.writes()));
        tools
    }
}
