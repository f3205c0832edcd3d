//! A sentence transformer in ONNX, run as sentence-transformers runs it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rten::{Model, ModelOptions, NodeId, RunOptions, ThreadPool, op_registry};
use serde_json::Value;
use tokenizers::{Tokenizer, TruncationParams};

use super::files::{self, CONFIG, Files, LENGTH, POOLING, PROMPTS, TOKENIZER};
use super::panics::catching;
use super::{Encoder, Role};

/// The tokens of a text that count, unless the model says. A passage has fewer.
const USUAL_LENGTH: u64 = 256;

pub(super) struct Transformer {
    model: Model,
    graph: &'static str,
    tokenizer: Tokenizer,
    output: NodeId,
    /// Whether the first token stands for the text, and not the mean of all.
    takes_first: bool,
    /// What is put before a query, and before a passage.
    prompts: [String; 2],
}

impl Transformer {
    pub(super) fn load(files: &Files, graph: &'static str) -> Result<Self, String> {
        let settings = |name: &str| {
            if files.has(name) { files::json(name, &files.read(name)?) } else { Ok(Value::Null) }
        };
        let (config, pooling, prompts) = (settings(CONFIG)?, settings(POOLING)?, settings(PROMPTS)?);
        let fits =
            config["max_position_embeddings"].as_u64().map_or(USUAL_LENGTH, |most| most.min(USUAL_LENGTH));
        let length = settings(LENGTH)?["max_seq_length"].as_u64().unwrap_or(fits).clamp(8, 512);
        if let Some(mode) = ["max_tokens", "lasttoken", "weightedmean_tokens"]
            .into_iter()
            .find(|mode| pooling[format!("pooling_mode_{mode}")] == true)
        {
            return Err(format!("it pools by `{mode}`; only the mean and the first token are supported"));
        }

        let unread = |error| format!("`{TOKENIZER}` cannot be used: {error}");
        let bytes = files.read(TOKENIZER)?;
        let mut tokenizer = catching(TOKENIZER, || Tokenizer::from_bytes(bytes))?.map_err(unread)?;
        let truncation = TruncationParams { max_length: length as usize, ..TruncationParams::default() };
        tokenizer.with_padding(None).with_truncation(Some(truncation)).map_err(unread)?;

        // Those that encoders of text use. All of them would add megabytes.
        let operators = op_registry!(
            Abs,
            Add,
            And,
            Cast,
            Clip,
            Concat,
            ConstantOfShape,
            Cos,
            CumSum,
            DequantizeLinear,
            Div,
            DynamicQuantizeLinear,
            Equal,
            Erf,
            Expand,
            Flatten,
            Gather,
            GatherElements,
            Gelu,
            Gemm,
            Greater,
            GreaterOrEqual,
            Identity,
            IsNaN,
            LayerNormalization,
            Less,
            LessOrEqual,
            Log,
            MatMul,
            MatMulInteger,
            Max,
            Min,
            Mul,
            Neg,
            Not,
            Pow,
            Range,
            Reciprocal,
            ReduceL2,
            ReduceMean,
            ReduceSum,
            Relu,
            Reshape,
            Shape,
            Sigmoid,
            Sin,
            Slice,
            Softmax,
            Split,
            Sqrt,
            Squeeze,
            Sub,
            Tanh,
            Transpose,
            Unsqueeze,
            Where
        );
        let model =
            catching(graph, || ModelOptions::with_ops(operators).load_file(files.folder.join(graph)))?;
        let model = model.map_err(|error| {
            files.read(graph).err().unwrap_or_else(|| {
                format!("`{graph}` is damaged, or of a kind that is not supported ({error})")
            })
        })?;
        let output = model.find_node("sentence_embedding").or(model.output_ids().first().copied());
        let prompt = |names: &[&str]| {
            names.iter().find_map(|name| prompts["prompts"][name].as_str()).unwrap_or_default().to_owned()
        };
        Ok(Self {
            output: output.ok_or_else(|| format!("`{graph}` has no output"))?,
            model,
            graph,
            tokenizer,
            takes_first: pooling["pooling_mode_cls_token"] == true || pooling["pooling_mode"] == "cls",
            prompts: [prompt(&["query"]), prompt(&["document", "passage"])],
        })
    }

    /// One text at a time, so that nothing is padded and a vector never depends on its neighbours.
    fn vector(&self, text: &str, role: Role, pool: &Arc<ThreadPool>) -> Result<Vec<f32>, String> {
        let text = [&self.prompts[usize::from(role == Role::Passage)], text].concat();
        let tokens = catching(TOKENIZER, || self.tokenizer.encode_fast(text, true))?;
        let tokens = tokens.map_err(|error| format!("`{TOKENIZER}` cannot be used: {error}"))?;
        let failed = |cause: &dyn std::fmt::Display| {
            format!("`{}` does not run as an embedding model: {cause}", self.graph)
        };
        let mut inputs = Vec::new();
        for id in self.model.input_ids() {
            let numbers: Vec<i32> =
                match self.model.node_info(*id).and_then(|info| info.name()).unwrap_or_default() {
                    "input_ids" => tokens.get_ids().iter().map(|id| id.cast_signed()).collect(),
                    "attention_mask" => vec![1; tokens.len()],
                    "token_type_ids" => vec![0; tokens.len()],
                    other => return Err(failed(&format!("it wants the input `{other}`"))),
                };
            let tensor =
                rten::Value::from_shape([1, numbers.len()], numbers).map_err(|error| failed(&error))?;
            inputs.push((*id, tensor.into()));
        }
        let options = RunOptions::default().with_thread_pool(Some(Arc::clone(pool)));
        let outputs = catching(self.graph, || self.model.run(inputs, &[self.output], Some(options)))?;
        let output =
            outputs.map_err(|error| failed(&error))?.pop().ok_or_else(|| failed(&"it gives nothing"))?;
        if let Ok((_, pooled)) = output.clone().into_shape_vec::<f32, 2>() {
            return Ok(pooled);
        }
        let ([_, _, width], states) = output.into_shape_vec::<f32, 3>().map_err(|error| failed(&error))?;
        // Only the direction counts, so the sum stands for the mean.
        let mut sums = vec![0.0; width];
        for state in states.chunks(width.max(1)).take(if self.takes_first { 1 } else { usize::MAX }) {
            sums.iter_mut().zip(state).for_each(|(sum, number)| *sum += number);
        }
        Ok(sums)
    }
}

impl Encoder for Transformer {
    /// A text to each core is quicker than all cores on one. The threads are made afresh, since a pool does not
    /// survive a Python `fork`.
    fn encode(&self, texts: &[&str], role: Role) -> Result<Vec<Vec<f32>>, String> {
        let next = AtomicUsize::new(0);
        let work = || {
            let pool = Arc::new(ThreadPool::with_num_threads(1));
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            numbers.map_while(|at| Some((at, self.vector(texts.get(at)?, role, &pool)))).collect::<Vec<_>>()
        };
        let mut vectors = vec![Err(format!("`{}` could not be run", self.graph)); texts.len()];
        std::thread::scope(|scope| {
            let start = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..cores().min(texts.len())).filter_map(start).collect();
            let own = work();
            for (at, vector) in
                helpers.into_iter().filter_map(|helper| helper.join().ok()).flatten().chain(own)
            {
                vectors[at] = vector;
            }
        });
        vectors.into_iter().collect()
    }

    fn batch(&self) -> usize {
        24 * cores()
    }
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, |count| count.get().min(16))
}
