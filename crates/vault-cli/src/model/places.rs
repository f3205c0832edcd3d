//! Where models and vectors are kept. Only the environment says so, never a vault.

use std::env::{home_dir, var_os};
use std::path::PathBuf;

fn named_by(variable: &str) -> Option<PathBuf> {
    let place = PathBuf::from(var_os(variable).filter(|value| !value.is_empty())?);
    // A client's settings for an MCP server are not expanded by a shell.
    place.strip_prefix("~").ok().and_then(|rest| Some(home_dir()?.join(rest))).or(Some(place))
}

/// Hugging Face's cache, as its own clients find it.
fn hub() -> Option<PathBuf> {
    let general = || named_by("XDG_CACHE_HOME").or_else(|| Some(home_dir()?.join(".cache")));
    let home = || named_by("HF_HOME").or_else(|| Some(general()?.join("huggingface")));
    named_by("HF_HUB_CACHE")
        .or_else(|| named_by("HUGGINGFACE_HUB_CACHE"))
        .or_else(|| Some(home()?.join("hub")))
}

/// The `owner/name` that `given` stands for, if it can be a model of Hugging Face's.
pub(crate) fn hub_name(given: &str) -> Option<&str> {
    let is_part = |part: &str| {
        part.starts_with(|c: char| c.is_ascii_alphanumeric())
            && part.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
            && !part.contains("..")
    };
    let is_name = given.split_once('/').is_some_and(|(owner, name)| is_part(owner) && is_part(name));
    if given == "default" { Some(super::DEFAULT) } else { is_name.then_some(given) }
}

/// The folder of `blobs`, `refs` and `snapshots` for a model with this [`hub_name`].
pub(super) fn repository(name: &str) -> Result<PathBuf, String> {
    let hub = hub().ok_or("there is no home folder to keep models in; set HF_HOME")?;
    Ok(hub.join(format!("models--{}", name.replace('/', "--"))))
}

/// Whether `text` can be a commit or a checksum, and so is safe as a file's name.
pub(super) fn is_hash(text: &str) -> bool {
    matches!(text.len(), 40 | 64) && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(super) fn vectors() -> Option<PathBuf> {
    let usual = || match std::env::consts::OS {
        "windows" => named_by("LOCALAPPDATA"),
        "macos" => Some(home_dir()?.join("Library/Caches")),
        _ => Some(home_dir()?.join(".cache")),
    };
    named_by("VAULTMD_CACHE").or_else(|| Some(named_by("XDG_CACHE_HOME").or_else(usual)?.join("vaultmd")))
}
