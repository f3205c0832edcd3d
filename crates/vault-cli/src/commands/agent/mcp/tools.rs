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
    ("context", "context"),
    ("context_packet", "context_packet"),
    ("read_note", "read_note"),
    ("show_note", "show"),
    ("resolve_alias", "resolve_alias"),
    ("format_wikilink", "format_wikilink"),
    ("suggest_links", "suggest"),
    ("contradictions", "contradictions"),
    ("graph_backward", "graph_backward"),
    ("graph_path", "graph_path"),
    ("graph_health", "graph_health"),
    ("create_note", "new"),
    ("append_note", "append"),
    ("set_property", "set"),
    ("unset_property", "unset"),
    ("add_links", "add_links"),
    ("confirm_contradiction", "contradictions_confirm"),
    ("move_note", "move"),
    ("fix", "fix"),
    ("undo", "undo"),
];

/// The operations that only ever add. Any other that writes is marked as destructive.
const ADDITIVE: &[&str] = &[
    "new",
    "append",
    "append_note",
    "add_links",
    "contradictions_confirm",
    "knowledge_capture",
    "memory_log",
    "memory_remember",
    "worktree_new",
    "ztlctl_create",
    "ztlctl_batch",
    "ingest",
    "session_start",
    "session_log",
    "session_extract",
];

#[derive(Debug, Clone, Copy)]
pub(super) struct Tool {
    pub(super) name: &'static str,
    pub(super) entry: Entry,
    /// Whether it is one of TARS's own, which answers in TARS's manner.
    pub(super) is_tars: bool,
}

impl Tool {
    pub(super) fn writes(&self) -> bool {
        !matches!(self.entry.call(), Call::Read(_))
    }

    pub(super) fn is_destructive(&self) -> bool {
        self.writes() && !ADDITIVE.contains(&self.entry.name())
    }

    /// Whether it gives everything unless told a `limit`, and so gets one from us.
    pub(super) fn needs_limit(&self) -> bool {
        let has_limit = || {
            let limit = &self.entry.request_schema()["properties"]["limit"];
            limit.is_object() && limit["default"].is_null()
        };
        !self.writes() && !self.is_tars && has_limit()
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
        let mut tools: Vec<_> = tars.map(|entry| Tool { name: entry.name(), entry, is_tars: true }).collect();
        let tool = |name, entry| Tool { name, entry, is_tars: false };
        let catalogue: Vec<_> =
            catalogue::entries().into_iter().filter(|entry| entry.suits(layout)).collect();
        let default = DEFAULT.iter().filter_map(|(name, operation)| {
            Some(tool(*name, *catalogue.iter().find(|entry| entry.name() == *operation)?))
        });
        // The general writes would be a way round TARS's guardrails.
        let default = default
            .filter(|tool| layout != TarsTools::LAYOUT || !matches!(tool.entry.call(), Call::Change(_)));
        // What suits a layout without a name suits all.
        let own = catalogue.iter().filter(|entry| !entry.suits(""));
        let further = own.chain(self.extra.iter().filter(|entry| entry.suits(layout)));
        for next in default.chain(further.map(|entry| tool(entry.name(), *entry))) {
            if !tools.iter().any(|known| known.name == next.name || known.entry.name() == next.entry.name()) {
                tools.push(next);
            }
        }
        tools.retain(|tool| !(self.read_only && tool.writes()));
        tools
    }
}
