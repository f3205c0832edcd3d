//! Requests and their results, by subject.
//!
//! Run a request with [`Operation::run`](crate::Operation::run), or plan it with
//! [`Change::plan`](crate::Change::plan). Every type here may gain fields or variants, so make a request with its
//! `new`, and then set the rest.
//!
//! Each name is also offered here directly: `ops::Move` is [`change::Move`].

#[doc(hidden)]
pub mod bindings;
#[doc(hidden)]
pub mod catalogue;
pub mod change;
pub mod check;
pub mod connect;
mod draft;
pub mod graph;
pub mod health;
pub mod inspect;
pub(crate) mod operation;
pub mod search;
pub mod setup;

#[doc(no_inline)]
pub use self::{change::*, check::*, connect::*, graph::*, health::*, inspect::*, search::*, setup::*};
#[cfg(feature = "host")]
pub use crate::host::api::*;
pub use crate::systems::api::*;
