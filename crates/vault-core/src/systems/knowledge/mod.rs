//! A project's `.agents/knowledge` folder: what coding agents have learnt about it.

mod format;
pub(super) mod kit;
pub mod ops;
mod rules;
pub(super) mod settings;

use super::System;
use crate::rules::{orphan, stale_note};

pub(super) static SYSTEM: System = System {
    layouts: &[
        ("agents-knowledge", include_str!("preset.yaml")),
        ("agents-knowledge-v2", include_str!("preset-v2.yaml")),
    ],
    importer: None,
    rules: rules::RULES,
    stand_ins: &[
        (&orphan::RULE, &rules::isolated_knowledge::RULE),
        (&stale_note::RULE, &rules::stale_knowledge::RULE),
    ],
    upkeep: ops::upkeep_due,
};
