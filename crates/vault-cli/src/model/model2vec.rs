//! A static embedding model in model2vec's format.

use model2vec_rs::model::StaticModel;
use safetensors::{Dtype, SafeTensors};
use serde_json::Value;

use super::files::{CONFIG, Files, TABLE, TOKENIZER, json};
use super::panics::catching;
use super::{Encoder, Role};

impl Encoder for StaticModel {
    /// One at a time: a batch starts a pool of threads, which does not survive a Python `fork`.
    fn encode(&self, texts: &[&str], _: Role) -> Result<Vec<Vec<f32>>, String> {
        catching(TOKENIZER, || texts.iter().map(|text| self.encode_single(text)).collect())
    }

    fn batch(&self) -> usize {
        2000
    }
}

pub(super) fn load(files: &Files) -> Result<StaticModel, String> {
    let (config, tokenizer, weights) = (files.read(CONFIG)?, files.read(TOKENIZER)?, files.read(TABLE)?);
    json(CONFIG, &config)?;
    check_fit(token_count(&json(TOKENIZER, &tokenizer)?), &weights)?;
    let model = catching(TOKENIZER, || StaticModel::from_bytes(&tokenizer, &weights, &config, Some(false)))?;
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
            "`model.safetensors` has no table of `embeddings`; a transformer must be in ONNX, as `onnx/model.onnx`"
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
