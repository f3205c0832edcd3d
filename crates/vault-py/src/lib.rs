//! The native half of the Python package. It passes JSON to and from the core's catalogue; `python/vaultmd`
//! gives that its types.

mod boundary;
mod engine;
mod model;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;

    use pyo3::prelude::*;
    use vault_core::Baseline;
    use vault_core::ops::CheckReport;

    #[pymodule_export]
    use crate::boundary::Failure;
    use crate::boundary::{decode, detached, encode};
    #[pymodule_export]
    use crate::engine::Engine;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs a command line, whose first item is the program's name, and returns its exit status.
    #[pyfunction]
    fn run(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
        detached(py, || {
            let status = vault_cli::run(arguments);
            // Only a Rust program's own `main` flushes on the way out.
            drop(std::io::stdout().flush());
            Ok(status)
        })
    }

    /// Every operation with its JSON Schemas.
    #[pyfunction]
    fn catalogue(py: Python<'_>) -> PyResult<String> {
        detached(py, || Ok(vault_core::bindings::schemas().to_string()))
    }

    /// The text of a baseline that accepts the findings of a report.
    #[pyfunction]
    fn baseline_of(py: Python<'_>, report: &str) -> PyResult<String> {
        detached(py, || Ok(Baseline::of(&decode("baseline", report)?).to_json()))
    }

    /// A report without the findings that a baseline accepts.
    #[pyfunction]
    fn subtract_baseline(py: Python<'_>, baseline: &[u8], report: &str) -> PyResult<String> {
        detached(py, || {
            let mut report: CheckReport = decode("baseline", report)?;
            Baseline::from_json(baseline)?.subtract_from(&mut report);
            encode(&report)
        })
    }
}
