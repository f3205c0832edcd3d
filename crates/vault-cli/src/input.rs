//! Text that the user hands over: an argument, standard input, or a file outside the vault.

use std::io::Read;
use std::path::Path;

use vault_core::catalogue::InputText;
use vault_core::{Error, ErrorKind, Result};

use crate::output::{Page, WARNING};

pub(crate) fn stdin() -> Result<String> {
    std::io::read_to_string(std::io::stdin())
        .map_err(|error| ErrorKind::InvalidArgument.because(format!("cannot read standard input: {error}")))
}

/// `given` as whole lines, or standard input if it is `-`.
pub(crate) fn lines(given: String) -> Result<String> {
    match given.as_str() {
        "-" => stdin(),
        _ if given.is_empty() || given.ends_with('\n') => Ok(given),
        _ => Ok(given + "\n"),
    }
}

pub(crate) fn bytes(file: &Path) -> Result<Vec<u8>> {
    std::fs::read(file).map_err(|error| unreadable(file, &error))
}

/// The text of a file, or of standard input for `-`, decoded as any note is.
pub(crate) fn text(given: &str) -> Result<String> {
    let mut content = Vec::new();
    if given == "-" {
        std::io::stdin().read_to_end(&mut content).map_err(|error| unreadable(given.as_ref(), &error))?;
    } else {
        content = bytes(given.as_ref())?;
    }
    let Some(decoded) = InputText::decode(content) else {
        return Err(ErrorKind::InvalidArgument.because(format!(
            "`{given}` is not text, or is larger than a note may be; extract or transcribe it first"
        )));
    };
    if decoded.is_guessed {
        warn_of_encoding(given);
    }
    Ok(decoded.text)
}

pub(crate) fn warn_of_encoding(file: &str) {
    let advice = "if its letters come out wrong, undo this and save it as UTF-8";
    Page::new()
        .styled(WARNING, "note: ")
        .line(format!("`{file}` is not UTF-8, so its encoding was guessed; {advice}"))
        .eprint();
}

fn unreadable(file: &Path, error: &std::io::Error) -> Error {
    ErrorKind::Io.because(format!("cannot read `{}`: {}", file.display(), error.kind()))
}
