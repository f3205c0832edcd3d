//! What every command shares: which vault to open, and how to answer.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use vault_core::ops::NoteFilter;
use vault_core::{ErrorKind, Options, Result, Vault};

use crate::model::NamedModel;
use crate::output::Page;

#[derive(clap::Args)]
#[command(next_help_heading = "Global options")]
pub(crate) struct Session {
    /// The vault's root [default: the nearest folder with vaultmd.yaml, .obsidian or a layout's marker]
    #[arg(long, global = true, value_name = "DIR")]
    pub(crate) vault: Option<PathBuf>,
    /// The layout to use, instead of the one configured or detected
    #[arg(long, global = true, value_name = "NAME")]
    pub(crate) layout: Option<String>,
    /// A model from `vaultmd model get`, or a model's folder, to rank by meaning too [default: $VAULTMD_MODEL]
    #[arg(long, global = true, value_name = "NAME")]
    pub(crate) model: Option<OsString>,
    /// Print one JSON object
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Whether the process ends with the command, so that freeing the notes would only waste time.
    #[arg(skip)]
    pub(crate) ends_process: bool,
    /// The root of the vault that the command has opened.
    #[arg(skip)]
    pub(crate) opened: OnceLock<PathBuf>,
    #[arg(skip)]
    pub(crate) named_model: OnceLock<Option<NamedModel>>,
}

impl Session {
    /// The vault's root, for a command that names these notes, files or folders.
    pub(crate) fn root(&self, arguments: &[&str]) -> PathBuf {
        if let Some(root) = &self.vault {
            return root.clone();
        }
        let first = arguments.first().map(Path::new);
        // An absolute path that is yet to be made still says where the vault is.
        let start = first.and_then(|path| {
            if path.is_absolute() {
                path.ancestors().find(|place| place.exists())
            } else {
                path.exists().then_some(path)
            }
        });
        Vault::find_root(start.unwrap_or(Path::new("."))).unwrap_or_else(|| unmarked_root(start, arguments))
    }

    /// Opens the vault, and rewrites each of `arguments` that is a path on disk as a path in the vault.
    pub(crate) fn open<'a>(&self, arguments: impl IntoIterator<Item = &'a mut String>) -> Result<Vault> {
        self.open_locating(arguments.into_iter().collect())
    }

    fn open_locating(&self, mut arguments: Vec<&mut String>) -> Result<Vault> {
        let given: Vec<_> = arguments.iter().map(|argument| argument.as_str()).collect();
        if let Some(missing) = given.first().filter(|first| {
            self.vault.is_none() && Path::new(first).is_absolute() && !Path::new(first).exists()
        }) {
            return Err(ErrorKind::VaultNotFound.because(format!("`{missing}` does not exist")));
        }
        let vault = self.open_at(&self.root(&given))?;
        for argument in &mut arguments {
            **argument = self.locate(&vault, argument)?;
        }
        if self.ends_process {
            // A clone shares the parsed notes, so they are never freed.
            std::mem::forget(vault.clone());
        }
        Ok(vault)
    }

    /// Like [`Session::open`], but a folder here that has a note's name is not taken for the vault's root.
    pub(crate) fn open_for_notes(&self, notes: &mut [String]) -> Result<Vault> {
        let places: Vec<_> = notes.iter().map(String::as_str).chain(["."]).collect();
        let vault = self.open_at(&self.root(&places))?;
        for note in notes {
            *note = self.locate(&vault, note)?;
        }
        Ok(vault)
    }

    /// Like [`Session::open`], but only `note` says where the vault is, and never a filter's folder.
    pub(crate) fn open_filtered(&self, note: Option<&mut String>, filter: &mut NoteFilter) -> Result<Vault> {
        let vault = self.open(note)?;
        for name in filter.folders.iter_mut().chain(&mut filter.links_to).chain(&mut filter.linked_from) {
            *name = self.locate(&vault, name)?;
        }
        Ok(vault)
    }

    pub(crate) fn open_at(&self, root: &Path) -> Result<Vault> {
        self.open_with(root, self.model().cloned().map(NamedModel::showing_progress))
    }

    pub(crate) fn open_with(&self, root: &Path, model: Option<NamedModel>) -> Result<Vault> {
        let options = self.layout.iter().fold(Options::default(), Options::layout);
        let vault = Vault::open_with(root, &model.into_iter().fold(options, Options::model))?;
        self.opened.get_or_init(|| vault.root().unwrap_or(root).into());
        Ok(vault)
    }

    /// Opens the vault for a change that links from anywhere must follow. That is the current folder's, even if
    /// the paths lie in another within it.
    pub(crate) fn open_outermost(&self, paths: &[&str]) -> Result<Vault> {
        let named = self.root(&[paths, &["."]].concat());
        let here = Vault::find_root(".").filter(|_| self.vault.is_none());
        let is_within = |here: &PathBuf| named.canonicalize().is_ok_and(|named| named.starts_with(here));
        let vault = self.open_at(&here.filter(is_within).unwrap_or(named))?;
        let unmarked = vault
            .root()
            .filter(|root| self.vault.is_none() && !self.json && Vault::find_root(root).is_none());
        let repository = unmarked.and_then(|root| {
            root.ancestors().find(|folder| folder.join(".git").exists()).filter(|top| *top != root)
        });
        let notice = repository.map(|top| {
            format!(
                "links from the rest of `{}` are not looked at; to keep those too, name it with --vault",
                top.display()
            )
        });
        Page::new().notices(notice.as_slice()).eprint();
        Ok(vault)
    }

    /// Names the root, if a path has chosen another than the current folder's.
    pub(crate) fn root_notice(&self) -> Option<String> {
        let root = self.opened.get().filter(|_| self.vault.is_none())?;
        let here = Vault::find_root(".").or_else(|| Path::new(".").canonicalize().ok())?;
        (here != *root).then(|| {
            format!("this was in the vault at `{}`; to undo it, name that with --vault", root.display())
        })
    }

    /// The model that the user names. An empty name turns off the environment's.
    pub(crate) fn model(&self) -> Option<&NamedModel> {
        let name = || self.model.clone().or_else(|| std::env::var_os("VAULTMD_MODEL"));
        self.named_model.get_or_init(|| name().filter(|name| !name.is_empty()).map(NamedModel::new)).as_ref()
    }

    /// `argument` as a path in the vault if it names something on disk, and otherwise as it is.
    pub(crate) fn locate(&self, vault: &Vault, argument: &str) -> Result<String> {
        let (given, root) = (Path::new(argument), vault.root().unwrap_or(Path::new("")));
        let is_in_vault = given.is_relative() && root.join(given).symlink_metadata().is_ok();
        if given.symlink_metadata().is_err()
            || (self.vault.is_some() && is_in_vault && !argument.starts_with(".."))
        {
            return Ok(argument.to_owned());
        }
        match inside(root, given) {
            Some(path) => Ok(path),
            // A note's name may happen to be that of a file here too.
            None if given.components().count() == 1 && given.is_relative() && !argument.starts_with('.') => {
                Ok(argument.to_owned())
            }
            None => Err(ErrorKind::UnsafePath
                .because(format!("`{argument}` is outside the vault at `{}`; see --vault", root.display()))),
        }
    }
}

/// Where `place` is in the vault at `root`. Its last part is kept even if it is a link, or does not exist.
pub(crate) fn inside(root: &Path, place: &Path) -> Option<String> {
    let place = std::path::absolute(place).ok()?;
    let is_real = |folder: &&Path| {
        folder.is_dir()
            && (*folder != place
                || !folder.is_symlink()
                || folder.canonicalize().is_ok_and(|real| real == root))
    };
    let folder = place.ancestors().find(is_real)?;
    let real = folder.canonicalize().ok()?.join(place.strip_prefix(folder).ok()?);
    let parts: Option<Vec<_>> = real.strip_prefix(root).ok()?.iter().map(|part| part.to_str()).collect();
    Some(parts?.join("/")).map(|path| if path.is_empty() { ".".into() } else { path })
}

/// Without a marker, a lone folder is the root. A file is checked against the current folder if it is given
/// from there, since its links may lead anywhere below it.
fn unmarked_root(start: Option<&Path>, arguments: &[&str]) -> PathBuf {
    let is_from_here = |path: &Path| path.is_relative() && !path.starts_with("..");
    match start {
        Some(folder)
            if folder.is_dir()
                && (!is_from_here(folder)
                    || arguments.iter().all(|other| Path::new(other).starts_with(folder))) =>
        {
            folder.into()
        }
        Some(file) if !is_from_here(file) => file.parent().unwrap_or(file).into(),
        _ => ".".into(),
    }
}
