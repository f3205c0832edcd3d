//! Paths that a user gives for something new.

use super::guard::one_line;
use crate::base::text::path;
use crate::edit::check_path;
use crate::edit::replay::is_respelling;
use crate::{ErrorKind, Result, Vault};

/// `given` from the vault's root, which itself is empty.
pub(crate) fn inside(given: &str) -> Result<String> {
    let resolved = path::resolve("", one_line(given, "the path")?).filter(|_| !given.starts_with('/'));
    resolved.ok_or_else(|| {
        ErrorKind::UnsafePath.because(format!("`{given}` is outside the vault; give a path from its root"))
    })
}

/// Refuses `path` if many disks, and every link, would take it for a file other than `own`.
pub(crate) fn check_distinct(vault: &Vault, path: &str, own: Option<&str>) -> Result<()> {
    check_path(path)?;
    match vault
        .namesakes(path)
        .iter()
        .find(|other| Some(other.path()) != own && is_respelling(other.path(), path))
    {
        Some(other) => Err(ErrorKind::AlreadyExists.because(format!(
            "`{}` already exists, and links cannot tell `{path}` from it; choose another name",
            other.path()
        ))),
        None => Ok(()),
    }
}
