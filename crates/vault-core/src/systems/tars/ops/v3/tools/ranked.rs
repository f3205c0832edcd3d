//! `fts_search` and `semantic_search`. Both rank as `search` does, and need no index on disk.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::expression::Expression;
use super::{chunks, date_of, day_text, invalid, title_of};
use crate::base::order::Gather;
use crate::base::parallel;
use crate::base::text::date::parse_date;
use crate::base::text::words::{Term, Tokenizer, content_stems};
use crate::base::text::{Span, collapse_whitespace, fuzzy, one_or_many, path, slice};
use crate::search::meaning::Meaning;
use crate::search::rank::{Ranking, Scores, Signal};
use crate::search::snippet::Snippet;
use crate::search::{Corpus, Keywords};
use crate::systems::tars::ops::workspace::notes_in;
use crate::vault::Note;
use crate::{Operation, Result, Vault};

const MOST_RESULTS: usize = 50;
const SEMANTIC_WEIGHT: f64 = 0.7;

struct Source {
    scope: &'static str,
    folder: &'static str,
    kind: &'static str,
    tier: &'static str,
}

const SOURCES: [Source; 4] = [
    Source { scope: "memory", folder: "memory", kind: "memory", tier: "A" },
    Source { scope: "journal", folder: "journal", kind: "journal", tier: "B" },
    Source { scope: "transcripts", folder: "archive/transcripts", kind: "transcript", tier: "B" },
    Source { scope: "contexts", folder: "contexts", kind: "context", tier: "B" },
];

fn source_of(note: Note<'_>) -> Option<&'static Source> {
    SOURCES.iter().find(|source| path::below(note.path(), source.folder).is_some())
}

fn notes_of(vault: &Vault, is_chosen: impl Fn(&Source) -> bool) -> Vec<Note<'_>> {
    notes_in(
        vault,
        &SOURCES.iter().filter(|source| is_chosen(source)).map(|source| source.folder).collect::<Vec<_>>(),
    )
}

fn check_among(what: &str, given: &str, known: impl Iterator<Item = &'static str> + Clone) -> Result<()> {
    match known.clone().any(|name| name == given) {
        true => Ok(()),
        false => Err(invalid(format!("no {what} is named `{given}`{}", fuzzy::hint(given, known)))),
    }
}

fn checked_scope(given: &Option<String>) -> Result<&str> {
    let scope = given.as_deref().unwrap_or("all");
    check_among("scope", scope, SOURCES.iter().map(|source| source.scope).chain(["all"])).map(|()| scope)
}

/// Above 0 even for a note that the index leaves out, or that matches by its path alone.
fn scores(vault: &Vault, keywords: &Keywords) -> Scores {
    Corpus::of(vault).bm25(keywords).map(|score| score.max(1e-4))
}

fn capped(limit: Option<usize>) -> Option<usize> {
    Some(limit.unwrap_or(10).min(MOST_RESULTS))
}

/// Search memory, journal, transcripts and contexts for words. The best result has the lowest score.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct FullText {
    /// FTS5 syntax: words that must all occur, `"phrases"`, `prefix*`, `title:word`, `OR`, `NOT`, brackets.
    query: String,
    /// `memory`, `journal`, `transcripts`, `contexts`, or by default `all`.
    scope: Option<String>,
    /// `A` for memory or `B` for the rest, in place of `scope`.
    tier: Option<String>,
    /// Any of `memory`, `journal`, `transcript` and `context`, in place of `scope`.
    #[serde(default, deserialize_with = "one_or_many")]
    source_types: Vec<String>,
    /// The most notes to give: 10 unless given, and at most 50.
    limit: Option<usize>,
}

impl Operation for FullText {
    const NAME: &'static str = "fts_search";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let (expression, scope) = (Expression::parse(&self.query)?, checked_scope(&self.scope)?);
        let (tier, kinds) = (self.tier.as_deref(), &self.source_types);
        tier.iter().try_for_each(|tier| check_among("tier", tier, ["A", "B"].into_iter()))?;
        kinds.iter().try_for_each(|kind| {
            check_among("source type", kind, SOURCES.iter().map(|source| source.kind))
        })?;
        let notes = notes_of(vault, |source| {
            (tier.is_some() || !kinds.is_empty() || scope == "all" || scope == source.scope)
                && tier.is_none_or(|tier| tier == source.tier)
                && (kinds.is_empty() || kinds.iter().any(|kind| kind == source.kind))
        });
        let matches = parallel::map_with(&notes, Tokenizer::default, |tokenizer, note| {
            expression.matched_words(*note, tokenizer).map(|words| (*note, words))
        });
        let (notes, words): (Vec<_>, Vec<_>) = matches.into_iter().flatten().unzip();
        let words: BTreeSet<_> = words.iter().flatten().map(String::as_str).gather();
        let keywords = Keywords::plain(&Vec::from_iter(words).join(" "));
        let result = |(note, score): (Note<'_>, f64)| {
            let source = source_of(note);
            json!({
                "path": note.path(), "title": title_of(note), "source_type": source.map(|source| source.kind),
                "date": day_text(date_of(note)), "tier": source.map(|source| source.tier),
                "snippet": marked_snippet(note, &keywords), "score": -score,
            })
        };
        let mut ranking = Ranking::new(&notes, vec![Signal::new("keywords", 1.0, scores(vault, &keywords))]);
        ranking.cut(None, capped(self.limit));
        let results: Vec<_> = ranking.notes.into_iter().map(result).collect();
        Ok(json!({"count": results.len(), "total": notes.len(), "results": results}))
    }
}

fn marked_snippet(note: Note<'_>, keywords: &Keywords) -> String {
    let Snippet { text, highlights, .. } = Snippet::new(note, keywords, &mut Tokenizer::default());
    let (mut marked, mut at) = (String::new(), 0);
    for hit in highlights {
        marked.extend([slice(&text, &(at..hit.start)), "<<<", slice(&text, &hit.span()), ">>>"]);
        at = hit.end;
    }
    marked + slice(&text, &(at..text.len()))
}

/// Find passages in journal, transcripts and contexts. It goes by meaning and keywords or, without a model, by keywords alone.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Semantic {
    /// A question or some words.
    query: String,
    /// `journal`, `transcripts`, `contexts`, or by default `all` three.
    scope: Option<String>,
    /// The most passages to give: 10 unless given, and at most 50.
    top_k: Option<usize>,
    /// The same as `top_k`.
    limit: Option<usize>,
    /// The earliest day, as YYYY-MM-DD.
    since: Option<String>,
    /// The latest day.
    until: Option<String>,
    /// The same as `since` and `until`.
    date_range: Option<DateRange>,
    /// Has no effect.
    semantic_weight: Option<f64>,
}

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct DateRange {
    start: Option<String>,
    end: Option<String>,
}

impl Operation for Semantic {
    const NAME: &'static str = "semantic_search";
    type Output = Value;

    fn run(&self, vault: &Vault) -> Result<Value> {
        let (scope, range) = (checked_scope(&self.scope)?, self.date_range.clone().unwrap_or_default());
        let day = |given: Option<String>| {
            given
                .map(|text| {
                    parse_date(&text)
                        .map_err(|_| invalid(format!("`{text}` is not a date; write YYYY-MM-DD")))
                })
                .transpose()
        };
        let (since, until) =
            (day(self.since.clone().or(range.start))?, day(self.until.clone().or(range.end))?);
        let terms: BTreeSet<_> = content_stems(&self.query).into_iter().gather();
        if terms.is_empty() {
            return Err(invalid("the query has no word to look for"));
        }
        let mut notes =
            notes_of(vault, |source| if scope == "all" { source.tier == "B" } else { scope == source.scope });
        notes.retain(|note| {
            since.is_none_or(|since| date_of(*note) >= Some(since))
                && until.is_none_or(|until| date_of(*note).is_some_and(|day| day <= until))
        });
        let holding = parallel::map_with(&notes, Tokenizer::default, |tokenizer, note| {
            [&note.title(), note.body()]
                .iter()
                .any(|text| shared(text, &terms, tokenizer) > 0)
                .then_some(*note)
        });
        let (holding, bm25) =
            (Vec::from_iter(holding.into_iter().flatten()), scores(vault, &Keywords::plain(&self.query)));
        let mut keywords = Scores::of(&notes, |_| 0.0);
        holding.iter().for_each(|note| keywords[note.id()] = bm25[note.id()]);
        let meaning = Meaning::asked(vault, &notes, &self.query)?;
        let likeness = match &meaning {
            Some((meaning, query)) => meaning.likeness(query, &notes),
            None => Scores::of(&notes, |_| 0.0),
        };
        let mut ranking = Ranking::fused(&notes, [keywords, likeness], SEMANTIC_WEIGHT, MOST_RESULTS);
        ranking.cut(None, capped(self.top_k.or(self.limit)));
        let result = |(note, score): &(Note<'_>, f64)| {
            let (spans, redacted, signals) = (chunks::of(*note), note.redacted(), ranking.signals(*note));
            let chunks =
                spans.iter().map(|span| collapse_whitespace(&redacted.part(span.clone()))).enumerate();
            let mut tokenizer = Tokenizer::default();
            let best = match &meaning {
                Some((meaning, query)) if signals.get("meaning") > Some(&0.0) => {
                    let nearest = meaning.nearest_passage(query, *note).unwrap_or_default();
                    let overlap =
                        |span: &Span| span.end.min(nearest.end).saturating_sub(span.start.max(nearest.start));
                    chunks.min_by_key(|(number, _)| std::cmp::Reverse(spans.get(*number).map(overlap)))
                }
                _ => chunks.min_by_key(|(_, text)| std::cmp::Reverse(shared(text, &terms, &mut tokenizer))),
            };
            let (chunk_index, text) = best.unwrap_or_default();
            json!({
                "path": note.path(), "chunk_index": chunk_index, "text": text,
                "source_type": source_of(*note).map(|source| source.kind), "date": day_text(date_of(*note)),
                "semantic_score": signals.get("meaning"), "fts_score": signals.get("keywords"), "hybrid_score": score,
            })
        };
        let why = if vault.model().is_some() {
            "the vectors are not ready"
        } else {
            "no model is named (`--model`)"
        };
        let mut answer = match meaning {
            Some(_) => json!({"status": "ok", "fallback": false}),
            None => json!({
                "status": "fts_only", "fallback": true,
                "reason": format!("{why}, so this is ranked by keywords"),
            }),
        };
        answer["count"] = ranking.notes.len().into();
        answer["results"] = ranking.notes.iter().map(result).collect();
        Ok(answer)
    }
}

/// How many of `terms` stand in `text`.
fn shared(text: &str, terms: &BTreeSet<Term>, tokenizer: &mut Tokenizer) -> usize {
    let held = tokenizer.tokens(text).into_iter().map(|token| token.term).filter(|term| terms.contains(term));
    held.gather::<BTreeSet<_>>().len()
}
