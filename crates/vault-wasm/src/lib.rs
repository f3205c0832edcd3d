//! The WebAssembly module of the npm package, with every operation.

mod engine;

pub use engine::*;
use vault_core::catalogue::entries;
