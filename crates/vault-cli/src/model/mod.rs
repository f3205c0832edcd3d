//! The embedding model that the user names, and the vectors that it has made.
//!
//! `files` finds a model, `model2vec` and `onnx` run one, and `store` keeps its vectors on disk. `download` is the only
//! code that uses the network, and only `vaultmd model get` calls it.

#[cfg(feature = "models")]
pub(crate) mod download;
mod embedding;
mod files;
mod model2vec;
#[cfg(feature = "models")]
mod onnx;
mod panics;
pub(crate) mod places;
mod store;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use vault_core::{Embedder, Error, ErrorKind, Result};

use self::embedding::{Embedding, Haste};
use self::files::Files;

/// Small, quick on a processor, freely licensed, and measured in docs/search.md.
pub(crate) const DEFAULT: &str = "Xenova/all-MiniLM-L6-v2";

/// Runs a model. An error is its cause, in words.
trait Encoder: Send + Sync {
    fn encode(&self, texts: &[&str], role: Role) -> Result<Vec<Vec<f32>>, String>;
    /// How many texts it does in about a second.
    fn batch(&self) -> usize;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Role {
    Query,
    Passage,
}

/// A folder, or a model of Hugging Face's that has been downloaded. It is read when first used, so a command that
/// ranks nothing pays nothing. Clones share it.
#[derive(Clone)]
pub struct NamedModel {
    name: PathBuf,
    haste: Haste,
    loaded: Arc<OnceLock<Result<Arc<Embedding>, String>>>,
}

impl NamedModel {
    /// Nothing is read yet.
    pub fn new(name: impl Into<PathBuf>) -> Self {
        Self { name: name.into(), haste: Haste::WaitInSilence, loaded: Arc::default() }
    }

    /// With a bar on the terminal, while many vectors are made.
    pub(crate) fn showing_progress(self) -> Self {
        Self { haste: Haste::WaitWithBar, ..self }
    }

    /// Many vectors are made in the background, and operations go by keywords meanwhile.
    pub(crate) fn in_background(self) -> Self {
        Self { haste: Haste::Background, ..self }
    }

    /// Reads the model now, and says what is wrong with it.
    pub fn check(&self) -> Result<()> {
        self.with(|_| Ok(()))
    }

    /// What has kept vectors from being used or kept, since this was last asked.
    pub(crate) fn take_notices(&self) -> Vec<String> {
        self.loaded.get().into_iter().flatten().flat_map(|embedding| embedding.take_notices()).collect()
    }

    fn with<T>(&self, work: impl FnOnce(&Arc<Embedding>) -> Result<T, String>) -> Result<T> {
        let load = || {
            let files = Files::find(&self.name)?;
            Ok(Arc::new(Embedding::new(files.load()?, &files.digest()?)))
        };
        self.loaded
            .get_or_init(load)
            .as_ref()
            .map_err(Clone::clone)
            .and_then(work)
            .map_err(|cause| self.unfit(&cause))
    }

    fn unfit(&self, cause: &str) -> Error {
        let place = if self.name.exists() { "in " } else { "" };
        ErrorKind::InvalidModel
            .because(format!("cannot use the model {place}`{}`: {cause}", self.name.display()))
    }
}

impl Embedder for NamedModel {
    fn embed(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
        self.with(|embedding| embedding.passages(&texts.iter().map(String::as_str).collect::<Vec<_>>()))
    }

    fn embed_queries(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
        self.with(|embedding| embedding.queries(&texts.iter().map(String::as_str).collect::<Vec<_>>()))
    }

    fn prepare(&self, texts: &[&str]) -> Result<bool> {
        self.with(|embedding| embedding.prepare(texts, self.haste))
    }
}
