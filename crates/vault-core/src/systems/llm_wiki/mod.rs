//! An LLM wiki: sources in `raw/`, and the pages that an agent writes from them, with an index and a log.

mod import;
mod rules;

use super::System;
use crate::config::import::Importer;

pub(super) static SYSTEM: System = System {
    layouts: &[("llm-wiki", include_str!("preset.yaml"))],
    importer: Some(Importer { name: "llm-wiki", settings: import::settings }),
    rules: rules::RULES,
    stand_ins: &[],
};
