//! A folder for each vault system, under its name in the core.

pub(super) mod ars_contexta;
pub(super) mod knowledge;
pub(super) mod memory;
pub(super) mod tars;
pub(super) mod ztlctl;
