//! TARS workspaces, of versions 2 and 3.

mod import;
pub mod ops;
pub(super) mod scaffold;

use super::System;
use crate::config::import::Importer;

pub(super) static SYSTEM: System = System {
    layouts: &[("tars-v2", include_str!("preset-v2.yaml")), ("tars-v3", include_str!("preset-v3.yaml"))],
    importer: Some(Importer { name: "tars", settings: import::settings }),
    rules: &[],
    stand_ins: &[],
    upkeep: |_| Vec::new(),
};
