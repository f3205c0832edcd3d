//! What crosses between Python and Rust: JSON, and failures.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use vault_core::{ErrorKind, Result, catalogue};

use crate::model;

pyo3::create_exception!(
    vaultmd._native,
    Failure,
    PyException,
    "A code and a message, of which `vaultmd.errors` makes the exception that users see."
);

/// Does `work` without the GIL. A panic becomes a failure like any other.
pub(crate) fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    match py.detach(|| catch_unwind(AssertUnwindSafe(work))) {
        Ok(done) => {
            done.map_err(|error| model::with_cause(py, Failure::new_err((error.code(), error.to_string()))))
        }
        Err(panic) => {
            let cause = panic.downcast_ref::<String>().map(String::as_str);
            let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
            Err(Failure::new_err(("internal", format!("a fault in vaultmd stopped this call: {cause}"))))
        }
    }
}

pub(crate) fn decode<T: DeserializeOwned>(operation: &str, json: &str) -> Result<T> {
    let value = serde_json::from_str(json).map_err(|error| {
        ErrorKind::InvalidArgument.because(format!("{operation}: an argument cannot be read: {error}"))
    })?;
    catalogue::from_json(operation, value)
}

pub(crate) fn encode(answer: &impl Serialize) -> Result<String> {
    serde_json::to_string(answer).map_err(|error| ErrorKind::InvalidArgument.because(error.to_string()))
}
