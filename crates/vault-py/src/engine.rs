//! A vault that Python's threads share.

use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde::Serialize;
use serde_json::Value;
use vault_core::catalogue::{self, Call};
use vault_core::{ErrorKind, Options, Outcome, Planned, Result, Vault, bindings};

use crate::boundary::{decode, detached, encode};
use crate::model::{self, Named};

/// The lock is only ever taken without the GIL, so neither can wait for the other.
#[pyclass(frozen, module = "vaultmd._native")]
pub(crate) struct Engine(RwLock<Vault>);

#[pymethods]
impl Engine {
    /// With `discover`, the root may lie above `folder`, as for a folder named on the command line.
    #[staticmethod]
    fn open(
        py: Python<'_>,
        folder: PathBuf,
        discover: bool,
        layout: Option<String>,
        now: Option<String>,
        model: Option<Named>,
    ) -> PyResult<Self> {
        detached(py, || {
            let marked = (discover && folder.is_dir()).then(|| Vault::find_root(&folder)).flatten();
            Ok(Self(Vault::open_with(marked.unwrap_or(folder), &options(layout, now, model)?)?.into()))
        })
    }

    #[staticmethod]
    fn from_files(
        py: Python<'_>,
        files: Vec<(String, PyBackedBytes)>,
        layout: Option<String>,
        now: Option<String>,
        model: Option<Named>,
    ) -> PyResult<Self> {
        let files = files.iter().map(|(path, bytes)| (path, bytes.to_vec()));
        detached(py, || Ok(Self(Vault::from_files(files, &options(layout, now, model)?)?.into())))
    }

    fn root(&self, py: Python<'_>) -> PyResult<Option<PathBuf>> {
        self.reading(py, |vault| Ok(vault.root().map(Path::to_path_buf)))
    }

    fn layout(&self, py: Python<'_>) -> PyResult<String> {
        self.reading(py, |vault| Ok(vault.layout().to_owned()))
    }

    /// The paths of the notes below `folder`.
    fn paths(&self, py: Python<'_>, folder: &str) -> PyResult<Vec<String>> {
        self.reading(py, |vault| {
            let paths = vault.notes().map(|note| note.path());
            Ok(paths.filter(|path| Path::new(path).starts_with(folder)).map(str::to_owned).collect())
        })
    }

    fn note(&self, py: Python<'_>, name: &str) -> PyResult<String> {
        self.reading(py, |vault| encode(&bindings::note(vault, name)?))
    }

    fn note_part(&self, py: Python<'_>, path: &str, text: &str, part: &str) -> PyResult<String> {
        self.reading(py, |vault| encode(&bindings::note_part(vault, path, text, part)?))
    }

    fn refresh(&self, py: Python<'_>) -> PyResult<()> {
        self.writing(py, Vault::refresh)
    }

    fn set_file(&self, py: Python<'_>, path: &str, content: &[u8]) -> PyResult<()> {
        self.writing(py, |vault| vault.set_file(path, content, None))
    }

    fn remove_file(&self, py: Python<'_>, path: &str) -> PyResult<()> {
        self.writing(py, |vault| vault.remove_file(path))
    }

    /// The answer of an operation that reads.
    fn read(&self, py: Python<'_>, name: &str, request: &str) -> PyResult<String> {
        self.reading(py, |vault| match catalogue::find(name)?.call() {
            Call::Read(read) => encode(&read(vault, decode(name, request)?)?),
            _ => Err(ErrorKind::InvalidArgument.because(format!("`{name}` is a change"))),
        })
    }

    /// A change worked out on the files as they are now, and its preview.
    fn plan(&self, py: Python<'_>, name: &str, request: &str) -> PyResult<(String, String)> {
        self.writing(py, |vault| {
            vault.refresh()?;
            let planned = plan(vault, name, request)?;
            Ok((encode(&planned)?, with_details(&planned.preview(vault)?)?))
        })
    }

    fn apply(&self, py: Python<'_>, planned: &str) -> PyResult<String> {
        self.writing(py, |vault| with_details(&vault.commit_with::<Value>(|_| decode("apply", planned))?))
    }

    /// Plans and applies under the folder's lock.
    fn commit(&self, py: Python<'_>, name: &str, request: &str) -> PyResult<String> {
        self.writing(py, |vault| with_details(&vault.commit_with(|vault| plan(vault, name, request))?))
    }

    /// The outcome of an operation that acts on the host.
    fn act(&self, py: Python<'_>, name: &str, request: &str) -> PyResult<String> {
        self.writing(py, |vault| match catalogue::find(name)?.call() {
            Call::Act(act) => with_details(&act(vault, decode(name, request)?)?),
            _ => Err(ErrorKind::InvalidArgument.because(format!("`{name}` does not act on the host"))),
        })
    }
}

// A panic has been reported to its own caller, and is no reason to refuse every later one.
impl Engine {
    fn reading<T: Send>(&self, py: Python<'_>, work: impl FnOnce(&Vault) -> Result<T> + Send) -> PyResult<T> {
        detached(py, || {
            model::refuse_reentry()?;
            work(&self.0.read().unwrap_or_else(PoisonError::into_inner))
        })
    }

    fn writing<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Vault) -> Result<T> + Send,
    ) -> PyResult<T> {
        detached(py, || {
            model::refuse_reentry()?;
            work(&mut self.0.write().unwrap_or_else(PoisonError::into_inner))
        })
    }
}

fn options(layout: Option<String>, now: Option<String>, model: Option<Named>) -> Result<Options> {
    let options =
        now.into_iter().fold(layout.into_iter().fold(Options::default(), Options::layout), Options::now);
    model.into_iter().try_fold(options, |options, model| model.added_to(options))
}

fn plan(vault: &Vault, name: &str, request: &str) -> Result<Planned<Value>> {
    if name == "draft" {
        return bindings::draft(vault, decode(name, request)?, catalogue::find);
    }
    match catalogue::find(name)?.call() {
        Call::Change(plan) => plan(vault, decode(name, request)?),
        _ => Err(ErrorKind::InvalidArgument.because(format!("`{name}` yields no plan"))),
    }
}

/// An outcome as the command prints it, and the details that are flattened into that.
fn with_details<D: Serialize>(outcome: &Outcome<D>) -> Result<String> {
    encode(&(outcome, &outcome.details))
}
