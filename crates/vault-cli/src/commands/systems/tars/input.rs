//! What the scripts read besides their workspace: a file to scan, standard input, the plugin.

use std::collections::BTreeMap;
use std::io::{IsTerminal, Read};
use std::path::Path;

use vault_core::ops::{TarsInput, TarsScript};
use vault_core::{ErrorKind, Result};

use super::flags::Flags;
use crate::input;
use crate::session::inside;

pub(super) fn to_scan(flags: &Flags, workspace: &Path, is_v2: bool) -> Result<TarsInput> {
    flags.at_most_one_of(&["--content", "--file"])?;
    let file = |given: &str| {
        let name = workspace.canonicalize().ok().and_then(|root| inside(&root, Path::new(given)));
        Ok(TarsInput::File {
            bytes: input::bytes(Path::new(given))?,
            name: name.unwrap_or_else(|| given.to_owned()),
        })
    };
    match (flags.get("--content"), flags.get("--file"), flags.positional.as_slice()) {
        (Some(text), ..) => Ok(TarsInput::Text(text)),
        (_, Some(path), _) => file(&path),
        (_, _, [path]) if Path::new(path).exists() => file(path),
        (_, _, []) if !is_v2 || std::io::stdin().is_terminal() => Ok(TarsInput::Workspace),
        (_, _, []) => {
            let mut bytes = Vec::new();
            std::io::stdin()
                .read_to_end(&mut bytes)
                .map_err(|error| ErrorKind::Io.because(format!("cannot read the input: {error}")))?;
            Ok(TarsInput::File { name: "the input".into(), bytes })
        }
        (_, _, words) => Ok(TarsInput::Text(words.join(" "))),
    }
}

pub(super) fn update_from_plugin(flags: &Flags) -> Result<TarsScript> {
    let plugin = flags.positional.first().cloned().or_else(|| flags.get("--default-plugin"));
    let plugin =
        plugin.ok_or_else(|| ErrorKind::NotFound.because("name the plugin's folder after the workspace"))?;
    let entries = Path::new(&plugin).join("reference").read_dir();
    let entries = entries.map_err(|_| {
        ErrorKind::NotFound.because(format!("the plugin at `{plugin}` has no `reference/` folder"))
    })?;
    let mut reference = BTreeMap::new();
    for entry in entries.flatten().filter(|entry| entry.path().is_file()) {
        reference.insert(entry.file_name().to_string_lossy().into_owned(), input::bytes(&entry.path())?);
    }
    let manifest = input::bytes(&Path::new(&plugin).join(".claude-plugin/plugin.json")).unwrap_or_default();
    Ok(TarsScript::UpdateReference { reference, manifest, dry_run: flags.has("--dry-run") })
}
