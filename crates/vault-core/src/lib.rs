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
//! Each request in [`ops`] is a struct that may gain fields, so start from its default.
//!
//! ```
//! # use vault_core::{Operation, Options, Vault, ops};
//! # let vault = Vault::from_files([("a.md", "[[b]]"), ("b.md", "")], &Options::default())?;
//! let mut request = ops::Show::default();
//! request.note = "b".into();
//! assert_eq!(request.run(&vault)?.backlinks, ["a.md"]);
//! # Ok::<(), vault_core::Error>(())
//! ```
//!
//! # Making a change
//!
//! A [`Change`] yields a [`Plan`], which is only data. `Vault::commit` plans and applies in one step, all or
//! nothing, and `Vault::undo` takes it back.
//!
//! ```
//! # use vault_core::{Change, Options, Vault, ops};
//! # let vault = Vault::from_files([("a.md", "")], &Options::default())?;
//! let plan = ops::Init::default().plan(&vault)?.plan;
//! assert!(plan.diff(&vault)?.contains("+layout: plain"));
//! # Ok::<(), vault_core::Error>(())
//! ```
//!
//! # Features
//!
//! - `host` (default): the disk, git, the clock, threads and search by meaning. Without it the crate is pure.
//! - `clap`: requests can be parsed from a command line.
//! - `json-schema`: for vaultmd's own bindings.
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

pub use base::diagnostic::{Diagnostic, Fix, Severity, TextEdit, TextRange};
pub use base::error::{Error, ErrorKind, Result};
pub use edit::{Plan, Step};
#[doc(hidden)]
pub use ops::catalogue;
pub use ops::check::baseline::Baseline;
pub use ops::check::excerpt::Excerpt;
pub use ops::operation::{Act, Change, NoDetails, Operation, Outcome, Planned};
#[cfg(feature = "host")]
pub use vault::Embedder;
pub use vault::{LinkStatus, Note, Options, Vault};

/// Compiles the manual's example.
#[cfg(all(doctest, feature = "host"))]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
