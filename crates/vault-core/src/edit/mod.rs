//! Changes as data. Nothing here writes; `host` applies a [`Plan`].

pub(crate) mod diff;
mod draft;
pub(crate) mod overlay;
mod plan;
pub(crate) mod replay;
pub(crate) mod retarget;

pub(crate) use draft::Draft;
pub use plan::{Plan, Step};
pub(crate) use plan::{Replacement, check_path, spliced};
