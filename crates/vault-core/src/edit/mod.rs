//! Changes as data. Nothing here writes; `host` applies a [`Plan`].

pub(crate) mod addition;
mod carry;
pub(crate) mod compose;
pub(crate) mod definitions;
pub(crate) mod diff;
mod draft;
mod guard;
mod moving;
pub(crate) mod overlay;
mod plan;
mod prepare;
mod property;
pub(crate) mod queries;
pub(crate) mod replay;
pub(crate) mod retarget;
mod shifts;
pub(crate) mod spell;
mod trail;
pub(crate) mod yaml;

pub use draft::Draft;
pub(crate) use guard::{Meaning, Strays};
pub use plan::{Plan, SkippedNote, Step};
pub(crate) use plan::{Replacement, check_path, spliced};
pub(crate) use property::PropertyEdit;
