//! Passes JSON to and from the core; `js/` gives that its types.

use std::time::{Duration, SystemTime};

use serde_json::json;
use vault_core::catalogue::{self, Call, Entry};
use vault_core::{Error, ErrorKind, Options, Plan, Step, Vault, bindings};
use wasm_bindgen::prelude::*;

use crate::entries;

/// An error on its way to JavaScript: thrown as JSON, which `js/error.ts` makes a `VaultError` of.
#[derive(Debug)]
pub struct Thrown(Error);

impl From<Error> for Thrown {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<serde_json::Error> for Thrown {
    fn from(error: serde_json::Error) -> Self {
        Self(ErrorKind::InvalidArgument.because(format!("an argument cannot be read: {error}")))
    }
}

impl From<Thrown> for JsValue {
    fn from(Thrown(error): Thrown) -> Self {
        json!({"code": error.code(), "message": error.to_string()}).to_string().into()
    }
}

/// A vault in memory.
#[wasm_bindgen]
#[derive(Debug)]
pub struct Engine(Vault);

#[wasm_bindgen]
impl Engine {
    /// An empty vault.
    #[wasm_bindgen(constructor)]
    pub fn new(layout: Option<String>) -> Result<Self, Thrown> {
        let options = layout.into_iter().fold(Options::default(), Options::layout);
        Ok(Self(Vault::from_files::<&str, &str>([], &options)?))
    }

    /// Adds a file, or replaces its content.
    pub fn set_file(&mut self, path: &str, bytes: Vec<u8>, mtime_ms: Option<f64>) -> Result<(), Thrown> {
        Ok(self.0.set_file(path, bytes, mtime_ms.and_then(system_time))?)
    }

    /// Forgets a file.
    pub fn remove_file(&mut self, path: &str) -> Result<(), Thrown> {
        Ok(self.0.remove_file(path)?)
    }

    /// Notes that a file has moved.
    pub fn rename_file(&mut self, from: &str, to: &str) -> Result<(), Thrown> {
        Ok(self.0.rename_file(from, to)?)
    }

    /// Sets the present, as an ISO 8601 moment.
    pub fn set_now(&mut self, moment: &str) -> Result<(), Thrown> {
        Ok(self.0.set_now(moment)?)
    }

    /// Runs or plans the operation called `name`.
    pub fn call(&self, name: &str, request: &str) -> Result<String, Thrown> {
        let request = serde_json::from_str(request)?;
        Ok(match find(name)?.call() {
            Call::Read(read) => serde_json::to_string(&read(&self.0, request)?)?,
            Call::Change(plan) => serde_json::to_string(&plan(&self.0, request)?)?,
            // This build's catalogue has none.
            Call::Act(_) => Err(ErrorKind::InvalidArgument.because(format!("`{name}` needs a disk")))?,
        })
    }

    /// The paths of the notes.
    pub fn paths(&self) -> Vec<String> {
        self.0.notes().map(|note| note.path().to_owned()).collect()
    }

    /// What is read of a note at once.
    pub fn note(&self, name: &str) -> Result<String, Thrown> {
        Ok(bindings::note(&self.0, name)?.to_string())
    }

    /// A further part of a note that was read earlier.
    pub fn note_part(&self, path: &str, text: &str, part: &str) -> Result<String, Thrown> {
        Ok(bindings::note_part(&self.0, path, text, part)?.to_string())
    }

    /// The plan that a draft's steps make.
    pub fn draft(&self, request: &str) -> Result<String, Thrown> {
        Ok(serde_json::to_string(&bindings::draft(&self.0, serde_json::from_str(request)?, find)?)?)
    }

    /// A plan as a unified diff.
    pub fn diff(&self, plan: &str) -> Result<String, Thrown> {
        Ok(catalogue::from_json::<Plan>("diffPlan", serde_json::from_str(plan)?)?.diff(&self.0)?)
    }
}

/// The names of this module's operations, from which the build writes their methods.
#[wasm_bindgen]
pub fn operation_names() -> Vec<String> {
    entries().iter().map(|entry| entry.name().to_owned()).collect()
}

fn find(name: &str) -> vault_core::Result<Entry> {
    catalogue::find_in(&entries(), name)
}

/// What a step makes of its file's content.
#[wasm_bindgen]
pub fn apply_step(step: &str, bytes: Vec<u8>) -> Result<Vec<u8>, Thrown> {
    Ok(catalogue::from_json::<Step>("applyStep", serde_json::from_str(step)?)?.apply_to(bytes)?)
}

/// A time before 1970 counts as unknown, since this target's `SystemTime` cannot hold one.
fn system_time(milliseconds: f64) -> Option<SystemTime> {
    SystemTime::UNIX_EPOCH.checked_add(Duration::try_from_secs_f64(milliseconds / 1000.0).ok()?)
}
