//! Changes as data. Nothing here writes; `host` applies a [`Plan`].

pub(crate) mod compose;
pub(crate) mod diff;
mod draft;
mod headings;
pub(crate) mod overlay;
mod plan;
mod property;
mod relocate;
pub(crate) mod replay;
pub(crate) mod retarget;
pub(crate) mod yaml;

pub use draft::Draft;
pub use plan::{Plan, Step};
pub(crate) use plan::{Replacement, check_path, spliced};
pub(crate) use property::PropertyEdit;
