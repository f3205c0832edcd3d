//! The `queue` commands. `format::queue` reads the file; `edit` changes it, by way of `splice`.

mod add;
mod advance;
mod archive;
mod duplicates;
pub(super) mod edit;
mod folder;
pub(super) mod list;
pub(super) mod migrate;
mod phases;
mod seed;

pub(crate) mod api {
    pub use super::add::QueueAdd;
    pub use super::advance::{QueueAdvance, QueueDone};
    pub use super::archive::{ArchivedBatch, QueueArchive};
    pub use super::list::{QueueBatch, QueueList, QueueReport, QueueTask, QueuedTasks};
    pub use super::migrate::QueueMigrate;
    pub use super::seed::{QueueSeed, SeedDetails, SeededSource};
}
