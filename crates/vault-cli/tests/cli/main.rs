//! The command, tested through the real binary. One program, since each costs a link of its own.
#![allow(clippy::unwrap_used, reason = "the helpers are test code too")]

mod ars_contexta;
mod bases;
mod change;
mod common;
mod diagnose;
mod find;
mod first_day;
mod git;
mod graph;
mod hook;
mod hostile;
mod knowledge;
mod mcp;
mod meaning;
mod memory;
#[cfg(feature = "models")]
mod models;
mod report;
mod tars_upkeep;
mod tars_v2;
mod tars_v3;
mod ztlctl;
