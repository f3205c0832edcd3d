//! The files of a model: where they are, of what kind, and what tells them from another's.

use std::path::{Path, PathBuf};

use serde_json::Value;
use sha2::{Digest, Sha256};

use super::{Encoder, model2vec, places};

pub(super) const TOKENIZER: &str = "tokenizer.json";
pub(super) const CONFIG: &str = "config.json";
pub(super) const TABLE: &str = "model.safetensors";
pub(super) const GRAPHS: [&str; 2] = ["onnx/model.onnx", "model.onnx"];
/// How sentence-transformers pools tokens, how many it takes, and what it puts before a text.
pub(super) const POOLING: &str = "1_Pooling/config.json";
pub(super) const LENGTH: &str = "sentence_bert_config.json";
pub(super) const PROMPTS: &str = "config_sentence_transformers.json";

const NEEDS: &str = "name a folder with a `tokenizer.json`, and `onnx/model.onnx` or a model2vec model's \
    `model.safetensors`; or run `vaultmd model get`";

pub(super) struct Files {
    pub(super) folder: PathBuf,
}

/// The files that make up a model, of those that it `has`.
pub(super) fn used(has: &dyn Fn(&str) -> bool) -> Vec<&'static str> {
    let mut names = vec![CONFIG, TOKENIZER];
    match GRAPHS.into_iter().find(|graph| has(graph)) {
        // A model2vec model may come with a graph too, whose inputs are of another kind.
        Some(graph) if has(POOLING) || !has(TABLE) || !has("modules.json") => {
            names.extend([POOLING, LENGTH, PROMPTS, graph])
        }
        _ => names.push(TABLE),
    }
    names.retain(|name| has(name));
    names
}

impl Files {
    /// A folder wins over a downloaded model of the same name.
    pub(super) fn find(given: &Path) -> Result<Self, String> {
        if given.is_dir() {
            return Ok(Self { folder: given.into() });
        }
        let Some(name) = given.to_str().and_then(places::hub_name) else {
            return Err(format!("there is no such folder; {NEEDS}"));
        };
        let repository = places::repository(name)?;
        let commit = std::fs::read_to_string(repository.join("refs/main")).unwrap_or_default();
        let files = Self { folder: repository.join("snapshots").join(commit.trim()) };
        // Another client may have fetched only some of its files.
        let used = files.used();
        match places::is_hash(commit.trim())
            && used.contains(&TOKENIZER)
            && (files.graph().is_some() || used.contains(&TABLE))
        {
            true => Ok(files),
            false => Err(format!(
                "there is no such folder, and it has not been downloaded; run `vaultmd model get {name}`"
            )),
        }
    }

    pub(super) fn load(&self) -> Result<Box<dyn Encoder>, String> {
        match self.graph() {
            None => Ok(Box::new(model2vec::load(self)?)),
            #[cfg(feature = "models")]
            Some(graph) => Ok(Box::new(super::onnx::Transformer::load(self, graph)?)),
            #[cfg(not(feature = "models"))]
            Some(_) => Err("it is in ONNX, and this vaultmd was built without the feature `models`".into()),
        }
    }

    /// Changes whenever the model does.
    pub(super) fn digest(&self) -> Result<[u8; 32], String> {
        let mut digest = Sha256::new();
        for name in self.used() {
            // In Hugging Face's cache, a file is a link to a blob that is named by its checksum.
            let blob = self.folder.join(name).read_link().ok();
            let checksum =
                blob.as_deref().and_then(|blob| blob.file_name()?.to_str()).filter(|it| places::is_hash(it));
            digest.update(name);
            match checksum {
                Some(checksum) => digest.update(checksum),
                None => digest.update(Sha256::digest(self.read(name)?)),
            }
        }
        Ok(digest.finalize().into())
    }

    pub(super) fn read(&self, name: &str) -> Result<Vec<u8>, String> {
        if !self.has(name) {
            return Err(format!("it has no `{name}`; {NEEDS}"));
        }
        let mut bytes = std::fs::read(self.folder.join(name))
            .map_err(|error| format!("`{name}` cannot be read: {}", error.kind()))?;
        if bytes.starts_with(b"version https://git-lfs") {
            return Err(format!("`{name}` is only a Git LFS pointer; run `git lfs pull` there"));
        }
        if name.ends_with(".json") && bytes.starts_with("\u{FEFF}".as_bytes()) {
            bytes.drain(..3);
        }
        Ok(bytes)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.folder.join(name).is_file()
    }

    fn used(&self) -> Vec<&'static str> {
        used(&|name| self.has(name))
    }

    fn graph(&self) -> Option<&'static str> {
        self.used().into_iter().find(|name| GRAPHS.contains(name))
    }
}

pub(super) fn json(name: &str, bytes: &[u8]) -> Result<Value, String> {
    serde_json::from_slice(bytes).map_err(|error| format!("`{name}` is not JSON in UTF-8: {error}"))
}
