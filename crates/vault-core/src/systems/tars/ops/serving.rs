//! What an MCP server does differently in a TARS 3 workspace. In any other vault, these change nothing.

use serde_json::Value;

use super::TarsTools;
use crate::ops::catalogue::{Call, Entry};
use crate::{Planned, Result, Vault};

impl TarsTools {
    /// TARS's own tools, if the layout has them.
    pub fn entries_in(layout: &str) -> Vec<Entry> {
        if layout == Self::LAYOUT { Self::entries() } else { Vec::new() }
    }

    /// Whether a general tool is offered only on request, since it would be a way round the guardrails.
    pub fn withholds(layout: &str, general: &Entry) -> bool {
        layout == Self::LAYOUT && matches!(general.call(), Call::Change(_))
    }

    /// What any tool has planned, passed through [`TarsTools::admit`] where that applies.
    pub fn guard(&self, vault: &Vault, tool: &str, planned: Planned<Value>) -> Result<Planned<Value>> {
        if vault.layout() == Self::LAYOUT { self.admit(vault, tool, planned) } else { Ok(planned) }
    }

    /// Whether an answer of one of TARS's own tools is a refusal.
    pub fn is_failure(answer: &Value) -> bool {
        answer["status"] == "error"
    }
}
