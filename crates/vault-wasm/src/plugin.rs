//! The WebAssembly module of the Obsidian plugin. It names no system's operations, so the linker leaves them out.

mod engine;

pub use engine::*;
use vault_core::catalogue::general as entries;
