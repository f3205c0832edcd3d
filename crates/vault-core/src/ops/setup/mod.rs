//! Starting to use vaultmd: a configuration, schemas and skills.

pub(crate) mod infer;
pub(crate) mod init;
pub(crate) mod skills;

pub use infer::{InferredSchema, SchemaInfer};
pub use init::{Init, InitDetails};

use super::catalogue::Entry;
use super::operation::constructors;

constructors! {
    Init(),
    SchemaInfer(),
}

pub(crate) fn entries() -> Vec<Entry> {
    vec![Entry::read::<SchemaInfer>(), Entry::change::<Init>()]
}
