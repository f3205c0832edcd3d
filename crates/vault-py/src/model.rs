//! An embedding model as Python names it: a folder, a downloaded model, or a callable.

use std::cell::Cell;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use vault_cli::NamedModel;
use vault_core::{Embedder, ErrorKind, Options, Result};

thread_local! {
    static IS_EMBEDDING: Cell<bool> = const { Cell::new(false) };
    /// What the callable raised, while the core's error is on its way out.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

#[derive(FromPyObject)]
pub(crate) enum Named {
    Folder(PathBuf),
    Callable(Py<PyAny>),
}

/// Threads take turns, since few models may be shared. As with the vault's lock, the GIL is never held while
/// this one is taken.
struct Callable(Mutex<Py<PyAny>>);

impl Named {
    pub(crate) fn added_to(self, options: Options) -> Result<Options> {
        match self {
            Self::Folder(folder) => {
                let model = NamedModel::new(folder);
                model.check().map(|()| options.model(model))
            }
            Self::Callable(function) => Ok(options.model(Callable(function.into()))),
        }
    }
}

impl Embedder for Callable {
    fn embed(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
        let function = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        IS_EMBEDDING.set(true);
        let vectors = Python::attach(|py| {
            let failed = |what: &str, error: PyErr| {
                let message = format!("the model {what} {error}");
                RAISED.set(Some(error));
                ErrorKind::InvalidModel.because(message)
            };
            let answer = function.bind(py).call1((texts,)).map_err(|error| failed("raised", error))?;
            rows(answer).map_err(|error| failed("must give a list of numbers for each text:", error))
        });
        IS_EMBEDDING.set(false);
        vectors
    }
}

fn rows(answer: Bound<'_, PyAny>) -> PyResult<Vec<Vec<f32>>> {
    // Arrays and tensors are slow to read an item at a time.
    fn items<'py>(value: Bound<'py, PyAny>) -> PyResult<impl Iterator<Item = PyResult<Bound<'py, PyAny>>>> {
        if value.hasattr("tolist")? { value.call_method0("tolist")? } else { value }.try_iter()
    }
    items(answer)?.map(|row| items(row?)?.map(|number| number?.extract()).collect()).collect()
}

/// A callable runs under its vault's lock, and would wait for itself.
pub(crate) fn refuse_reentry() -> Result<()> {
    match IS_EMBEDDING.get() {
        true => Err(ErrorKind::InvalidArgument.because("a model cannot use a vault while it embeds")),
        false => Ok(()),
    }
}

/// `failure`, caused by what the callable raised if it did. An interrupt or an exit goes on as itself.
pub(crate) fn with_cause(py: Python<'_>, failure: PyErr) -> PyErr {
    match RAISED.take() {
        Some(raised) if !raised.is_instance_of::<PyException>(py) => raised,
        raised => {
            failure.set_cause(py, raised);
            failure
        }
    }
}
