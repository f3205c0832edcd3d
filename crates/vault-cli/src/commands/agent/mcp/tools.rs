//! Which operations are offered as tools.

use vault_core::Result;
use vault_core::catalogue::{self, Call, Entry};
use vault_core::ops::TarsTools;

/// The tools of every vault: each one's name, and its operation's.
const DEFAULT: &[(&str, &str)] = &[
    ("check", "check"),
    ("health", "health"),
    ("next", "next"),
    ("verify", "verify"),
    ("search", "search"),
    ("query", "query"),
    ("read_note", "read_note"),
    ("show_note", "show"),
    ("resolve_alias", "resolve_alias"),
    ("format_wikilink", "format_wikilink"),
    ("suggest_links", "suggest"),
    ("graph_backward", "graph_backward"),
    ("graph_path", "graph_path"),
    ("graph_health", "graph_health"),
    ("create_note", "new"),
    ("append_note", "append"),
    ("set_property", "set"),
    ("unset_property", "unset"),
    ("add_links", "add_links"),
    ("move_note", "move"),
    ("fix", "fix"),
];

/// The operations that only ever add. Any other that writes is marked as destructive.
const ADDITIVE: &[&str] = &["new", "append", "append_note", "add_links"];

#[derive(Debug, Clone, Copy)]
pub(super) struct Tool {
    pub(super) name: &'static str,
    pub(super) action: Action,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Action {
    Operation(Entry),
    /// One of TARS's own, which answers in TARS's manner.
    Tars(Entry),
    /// It needs the journal on disk, and so is not in the catalogue.
    Undo,
}

impl Tool {
    pub(super) fn entry(&self) -> Option<Entry> {
        match self.action {
            Action::Operation(entry) | Action::Tars(entry) => Some(entry),
            Action::Undo => None,
        }
    }

    pub(super) fn is_tars(&self) -> bool {
        matches!(self.action, Action::Tars(_))
    }

    pub(super) fn writes(&self) -> bool {
        self.entry().is_none_or(|entry| matches!(entry.call(), Call::Change(_)))
    }

    pub(super) fn is_destructive(&self) -> bool {
        self.writes() && self.entry().is_none_or(|entry| !ADDITIVE.contains(&entry.name()))
    }

    /// Whether it gives everything unless told a `limit`, and so gets one from us.
    pub(super) fn needs_limit(&self) -> bool {
        let has_limit = |entry: Entry| {
            let limit = &entry.request_schema()["properties"]["limit"];
            limit.is_object() && limit["default"].is_null()
        };
        !self.writes() && matches!(self.action, Action::Operation(entry) if has_limit(entry))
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

    /// The tools for a vault of this layout. Of two with one name or one operation, the first counts.
    pub(super) fn tools(&self, layout: &str) -> Vec<Tool> {
        let tars = TarsTools::entries().into_iter().filter(|_| layout == TarsTools::LAYOUT);
        let mut tools: Vec<_> =
            tars.map(|entry| Tool { name: entry.name(), action: Action::Tars(entry) }).collect();
        let tool = |name, entry| Tool { name, action: Action::Operation(entry) };
        let catalogue: Vec<_> =
            catalogue::entries().into_iter().filter(|entry| entry.suits(layout)).collect();
        let default = DEFAULT.iter().filter_map(|(name, operation)| {
            Some(tool(*name, *catalogue.iter().find(|entry| entry.name() == *operation)?))
        });
        // The general writes would be a way round TARS's guardrails.
        let default = default.filter(|tool| layout != TarsTools::LAYOUT || !tool.writes());
        // What suits a layout without a name suits all.
        let own = catalogue.iter().filter(|entry| !entry.suits(""));
        let further = own.chain(self.extra.iter().filter(|entry| entry.suits(layout)));
        let undo = Tool { name: "undo", action: Action::Undo };
        for next in default.chain([undo]).chain(further.map(|entry| tool(entry.name(), *entry))) {
            let operation = |tool: &Tool| tool.entry().map(|entry| entry.name());
            if !tools.iter().any(|known| known.name == next.name || operation(known) == operation(&next)) {
                tools.push(next);
            }
        }
        tools.retain(|tool| !(self.read_only && tool.writes()));
        tools
    }
}
