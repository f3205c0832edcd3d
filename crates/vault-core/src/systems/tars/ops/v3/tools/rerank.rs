//! `rerank`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::aliased_argument;
use crate::base::order::Order;
use crate::base::text::date::leading_day;
use crate::base::yaml;
use crate::systems::tars::ops::workspace::age;
use crate::{Operation, Result, Vault};

const MOST_RESULTS: usize = 10;

/// Order search results again, favouring recent ones, journal entries and transcripts. It keeps the best 10.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Rerank {
    /// What `fts_search` or `semantic_search` gave.
    results: Option<Vec<yaml::Map>>,
    /// The same as `results`.
    candidates: Option<Vec<yaml::Map>>,
    /// Has no effect.
    query: Option<String>,
    /// False or 0 leaves the dates out of account.
    recency_boost: Option<Value>,
}

impl Operation for Rerank {
    const NAME: &'static str = "rerank";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let heeds_dates =
            self.recency_boost.as_ref().is_none_or(|given| *given != false && given.as_f64() != Some(0.0));
        let scored = |result: &yaml::Map| {
            let (number, text) =
                (|key: &str| result.get(key)?.as_f64(), |key: &str| result.get(key)?.as_str());
            // `fts_search` scores downwards from 0, where a boost would be a penalty.
            let base = number("hybrid_score").or(number("score").map(f64::abs));
            let base = base.or(number("distance").map(|distance| 1.0 - distance)).unwrap_or(0.0);
            let recency =
                match text("date").and_then(leading_day).filter(|_| heeds_dates).map(|day| age(vault, day)) {
                    Some(0) => 1.15,
                    Some(1..=7) => 1.10,
                    Some(8..=30) => 1.05,
                    _ => 1.0,
                };
            let boost = recency
                * if matches!(text("source_type"), Some("journal" | "transcript")) { 1.10 } else { 1.0 };
            let mut result = result.clone();
            for (key, value) in
                [("rerank_base", base), ("rerank_boost", boost), ("rerank_score", base * boost)]
            {
                result.insert(key.into(), json!((value * 1e6).round() / 1e6));
            }
            (base * boost, result)
        };
        let mut results: Vec<_> =
            aliased_argument(&self.results, &self.candidates, "results")?.iter().map(scored).collect();
        results.order_by(|one, other| other.0.total_cmp(&one.0));
        let results: Vec<_> = results.into_iter().take(MOST_RESULTS).map(|(_, result)| result).collect();
        Ok(json!({"count": results.len(), "mode": "deterministic", "results": results}))
    }
}
