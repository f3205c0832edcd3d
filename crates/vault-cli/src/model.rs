//! A static embedding model in model2vec's format, read from a folder that the user names.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::{Once, OnceLock};

use model2vec_rs::model::StaticModel;
use safetensors::{Dtype, SafeTensors};
use serde_json::Value;
use vault_core::{Embedder, Error, ErrorKind, Result};

const FILES: [&str; 3] = ["config.json", "tokenizer.json", "model.safetensors"];

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// It is read when first used, so a command that ranks nothing pays nothing.
#[derive(Debug)]
pub struct ModelFolder {
    folder: PathBuf,
    loaded: OnceLock<Result<StaticModel, String>>,
}

impl ModelFolder {
    /// Nothing is read yet.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), loaded: OnceLock::new() }
    }

    /// Reads the model now, and says what is wrong with it.
    pub fn check(&self) -> Result<()> {
        self.embed(&[]).map(drop)
    }

    fn unfit(&self, cause: &str) -> Error {
        ErrorKind::InvalidModel
            .because(format!("cannot use the model in `{}`: {cause}", self.folder.display()))
    }
}

impl Embedder for ModelFolder {
    fn embed(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
        let model =
            self.loaded.get_or_init(|| load(&self.folder)).as_ref().map_err(|cause| self.unfit(cause))?;
        // One at a time: a batch starts a pool of threads, which does not survive a Python `fork`.
        catching(|| texts.iter().map(|text| model.encode_single(text)).collect())
            .map_err(|cause| self.unfit(&cause))
    }
}

fn load(folder: &Path) -> Result<StaticModel, String> {
    let needs = || {
        format!("name a folder that holds a model2vec model's {}; nothing is downloaded", FILES.join(", "))
    };
    if !folder.is_dir() {
        return Err(format!("there is no such folder; {}", needs()));
    }
    let read = |name: &str| match folder.join(name) {
        file if !file.is_file() => Err(format!("it has no `{name}`; {}", needs())),
        file => {
            match std::fs::read(file).map_err(|error| format!("`{name}` cannot be read: {}", error.kind()))? {
                bytes if bytes.starts_with(b"version https://git-lfs") => {
                    Err(format!("`{name}` is only a Git LFS pointer; run `git lfs pull` there"))
                }
                bytes => Ok(bytes),
            }
        }
    };
    let [config, tokenizer, weights] = FILES.map(read);
    let (config, tokenizer, weights) = (config?, tokenizer?, weights?);
    let [config, tokenizer] =
        [&config, &tokenizer].map(|bytes| bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes));
    let json = |name: &str, bytes| {
        serde_json::from_slice::<Value>(bytes)
            .map_err(|error| format!("`{name}` is not JSON in UTF-8: {error}"))
    };
    json("config.json", config)?;
    check_fit(token_count(&json("tokenizer.json", tokenizer)?), &weights)?;
    let model = catching(|| StaticModel::from_bytes(tokenizer, &weights, config, Some(false)))?;
    // The core gives passages, none of which is to be cut short.
    Ok(model.map_err(|error| format!("{error:#}"))?.with_max_length(None))
}

/// One more than the highest id that the tokenizer can give.
fn token_count(tokenizer: &Value) -> u64 {
    let vocabulary = &tokenizer["model"]["vocab"];
    let added = tokenizer["added_tokens"].as_array().into_iter().flatten().map(|token| &token["id"]);
    let ids = vocabulary.as_object().into_iter().flat_map(|ids| ids.values()).chain(added);
    let counts = ids.filter_map(Value::as_u64).map(|id| id.saturating_add(1));
    // A Unigram vocabulary is a list, in order of id.
    counts.fold(vocabulary.as_array().map_or(0, |pieces| pieces.len() as u64), u64::max)
}

/// model2vec-rs takes it on trust that every token has a vector, and panics at the first that has none.
fn check_fit(tokens: u64, weights: &[u8]) -> Result<(), String> {
    let tensors = SafeTensors::deserialize(weights)
        .map_err(|error| format!("`model.safetensors` is damaged or cut short ({error})"))?;
    let table =
        ["embeddings", "0", "embedding.weight"].into_iter().find_map(|name| tensors.tensor(name).ok());
    let Some(&[rows, _]) = table.as_ref().map(|table| table.shape()) else {
        return Err(
            "`model.safetensors` has no table of `embeddings`; model2vec distils one from a transformer"
                .into(),
        );
    };
    let (mapping, scales) = (tensors.tensor("mapping").ok(), tensors.tensor("weights").ok());
    let length = |tensor: &safetensors::tensor::TensorView<'_>| tensor.data().len() / tensor.dtype().size();
    let covered = mapping.as_ref().map_or(rows, length).min(scales.as_ref().map_or(usize::MAX, length));
    if tokens == 0 {
        return Err("`tokenizer.json` has no vocabulary".into());
    }
    if tokens > covered as u64 {
        return Err(format!(
            "`tokenizer.json` has {tokens} tokens, and `model.safetensors` only {covered}; are they of one model?"
        ));
    }
    // A negative row reads as a huge one.
    let row = |bytes: &[u8]| bytes.iter().rev().fold(0, |row, byte| row << 8 | u64::from(*byte));
    let mapping = mapping.filter(|mapping| matches!(mapping.dtype(), Dtype::I32 | Dtype::I64));
    match mapping
        .is_some_and(|map| map.data().chunks(map.dtype().size()).any(|bytes| row(bytes) >= rows as u64))
    {
        true => Err("`model.safetensors` maps a token to a vector that it does not have".into()),
        false => Ok(()),
    }
}

/// The tokenizers panic on some faults in their files, as they load or at the first text that meets the fault.
/// Such a panic becomes a message, and is not printed.
fn catching<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_CATCHING.get() {
                usual(panic);
            }
        }));
    });
    IS_CATCHING.set(true);
    let done = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(false);
    done.map_err(|panic| {
        let cause =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("`tokenizer.json` is damaged ({})", cause.unwrap_or("no cause is given"))
    })
}
