//! Starting to use vaultmd: a configuration, a first vault, schemas, skills and hooks.

mod hooks;
pub(crate) mod infer;
pub(crate) mod init;
mod kit;
pub(crate) mod skills;

pub use hooks::Agent;
pub use infer::{InferredSchema, SchemaInfer};
pub use init::{Init, InitDetails};
pub(crate) use kit::{Kit, Script};

use super::catalogue::Entry;
use super::operation::constructors;

constructors! {
    Init(),
    SchemaInfer(),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![Entry::read::<SchemaInfer>()]
}
