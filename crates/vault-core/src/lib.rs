//! Reads a folder of Markdown notes as Obsidian does, says exactly what is wrong, and repairs it without
//! losing a byte.
//!
//! ```
//! use vault_core::{Options, Vault};
//!
//! // On disk, this would be `Vault::open("notes")?`.
//! let files = [("README.md", "See the [[Raodmap]]."), ("Roadmap.md", "Back to the [[README]].")];
//! let vault = Vault::from_files(files, &Options::default())?;
//!
//! let report = vault.check();
//! assert_eq!(report.diagnostics[0].message, "no note named `Raodmap`");
//! assert_eq!(report.diagnostics[0].help.as_deref(), Some("did you mean `Roadmap.md`?"));
//! # Ok::<(), vault_core::Error>(())
//! ```
//!
//! # Asking a question
//!
//! Each request in [`ops`] is a struct that may gain fields, so make it with its `new`.
//!
//! ```
//! # use vault_core::{Operation, Options, Vault, ops};
//! # let vault = Vault::from_files([("a.md", "[[b]]"), ("b.md", "")], &Options::default())?;
//! assert_eq!(ops::Show::new("b").run(&vault)?.backlinks, ["a.md"]);
//! # Ok::<(), vault_core::Error>(())
//! ```
//!
//! # Reading a note
//!
//! A [`Note`] gives its links, headings, sections, blocks, tasks and typed properties, as the types in [`model`].
//!
//! ```
//! # use vault_core::{Options, Vault};
//! let vault = Vault::from_files([("a.md", "---\nrating: 4\n---\nSee [[b]]."), ("b.md", "")], &Options::default())?;
//! let note = vault.note("a")?;
//! assert_eq!(note.links()[0].resolved.as_deref(), Some("b.md"));
//! assert_eq!(note.property("rating").and_then(|rating| rating.number), Some(4.0));
//! # Ok::<(), vault_core::Error>(())
//! ```
//!
//! # Making a change
//!
//! A [`Change`] yields a [`Plan`], which is only data. `Vault::commit` plans and applies in one step, all or
//! nothing, and `Vault::undo` takes it back. A [`Draft`] makes a plan of your own.
//!
//! ```
//! # use vault_core::{Change, Options, Vault, ops};
//! # let vault = Vault::from_files([("a.md", "")], &Options::default())?;
//! let plan = ops::Init::new().plan(&vault)?.plan;
//! assert!(plan.diff(&vault)?.contains("+layout: plain"));
//! # Ok::<(), vault_core::Error>(())
//! ```
//!
//! # Features
//!
//! - `host` (default): the disk, git, the clock, threads and search by meaning. Without it the crate is pure.
//! - `clap`: requests can be parsed from a command line.
//! - `json-schema`, `answer-schemas`: for vaultmd's own bindings.
//!
//! # Stability
//!
//! What these pages show keeps working in later releases. Hidden items are there for vaultmd's own command and
//! bindings, and may change. Do not implement [`Operation`], [`Change`] or [`Act`]: they may gain items.

// Much of what the disk and the workflows on it use has no caller in a pure build.
#![cfg_attr(not(feature = "host"), allow(dead_code))]

// A folder imports only from those above it. See docs/architecture.md.
mod base;

mod note;

mod config;

mod vault;

mod bases;
mod graph;
mod search;

mod edit;

mod rules;

pub mod ops;

mod systems;

#[cfg(feature = "host")]
mod host;

#[cfg(test)]
mod reference;
#[cfg(test)]
mod testing;

pub use base::diagnostic::{Cause, Diagnostic, Fix, Severity, TextEdit, TextRange};
pub use base::error::{Error, ErrorKind, Result};
pub use edit::{Draft, Plan, Step};
pub use jiff;
pub use ops::check::baseline::Baseline;
pub use ops::check::excerpt::Excerpt;
pub use ops::operation::{Act, Change, NoDetails, Operation, Outcome, Planned};
#[doc(hidden)]
pub use ops::{bindings, catalogue};
#[cfg(feature = "host")]
pub use vault::Embedder;
pub use vault::{LinkStatus, Note, Options, Vault, model};

/// Compiles the manual's example.
#[cfg(all(doctest, feature = "host"))]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
