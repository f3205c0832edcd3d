//! The `search` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::filter::NoteFilter;
use crate::base::parallel;
use crate::base::text::words::Tokenizer;
use crate::search::bm25::Keywords;
use crate::search::meaning::{MEANING_WEIGHT, Meaning, NEAREST, RankingMethod};
use crate::search::rank::{Ranking, Signal};
use crate::search::snippet::Snippet;
use crate::search::{Corpus, passage};
use crate::vault::Note;
use crate::{ErrorKind, Operation, Result, TextRange, Vault};

/// Find notes by their words and, with a model, their meaning, best first.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Search {
    /// Words to look for. A `"phrase"` must occur, and a `-word` must not.
    pub query: String,
    /// Keep only notes that hold every word.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long))]
    pub all_words: bool,
    /// Give at most this many notes.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
    /// Which notes to look in.
    #[serde(default)]
    #[cfg_attr(feature = "clap", command(flatten))]
    pub filter: NoteFilter,
}

/// The notes that a search found.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SearchReport {
    /// Best first.
    pub results: Vec<SearchHit>,
    /// How many there are without the limit.
    pub total: usize,
    /// Whether a model's vectors were used.
    pub method: RankingMethod,
    /// What may have kept a note from being found.
    pub notices: Vec<String>,
}

/// One note that a search found.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SearchHit {
    /// Its path.
    pub path: String,
    /// Its title property, or else its name.
    pub title: String,
    /// Higher is better. Scores compare only within one search.
    pub score: f64,
    /// The passage that fits best, on one line, with secrets redacted.
    pub snippet: String,
    /// Where in the snippet the query's words stand.
    pub highlights: Vec<TextRange>,
    /// The line of the passage's first match, or of its start if only its meaning fits; if it is in the body.
    pub line: Option<usize>,
}

impl Keywords {
    /// Those of `notes` that answer, best first.
    pub(crate) fn rank<'v>(&self, vault: &Vault, notes: &[Note<'v>]) -> Ranking<'v> {
        let scores = Corpus::of(vault).bm25(self);
        Ranking::new(&self.admitted(vault, notes), vec![Signal::new("keywords", 1.0, scores)])
    }

    fn admitted<'v>(&self, vault: &Vault, notes: &[Note<'v>]) -> Vec<Note<'v>> {
        let corpus = Corpus::of(vault);
        let admitted = parallel::map_with(notes, Tokenizer::default, |tokenizer, note| {
            self.admits(&corpus, *note, tokenizer).then_some(*note)
        });
        admitted.into_iter().flatten().collect()
    }
}

impl Operation for Search {
    const NAME: &'static str = "search";
    type Output = SearchReport;

    fn run(&self, vault: &Vault) -> Result<SearchReport> {
        let mut keywords = Keywords::parse(&self.query);
        if keywords.terms.is_empty() {
            return Err(ErrorKind::InvalidArgument.because(
                "the query has no word to look for; to list notes by their properties, use `query`",
            ));
        }
        if self.all_words {
            keywords.required.extend(keywords.terms.iter().map(|term| vec![*term]));
        }
        let notes = self.filter.select(vault)?;
        let meaning = Meaning::asked(vault, &notes, &keywords.text)?;
        let mut ranking = match &meaning {
            None => keywords.rank(vault, &notes),
            Some((meaning, query)) => {
                let signals = [Corpus::of(vault).bm25(&keywords), meaning.likeness(query, &notes)];
                Ranking::fused(&keywords.admitted(vault, &notes), signals, MEANING_WEIGHT, NEAREST)
            }
        };
        let total = ranking.cut(None, self.limit);
        let results = parallel::map_with(&ranking.notes, Tokenizer::default, |tokenizer, (note, score)| {
            let redacted = note.redacted();
            let snippet = Snippet::new(*note, &redacted, &keywords, tokenizer);
            let nearest =
                meaning.as_ref().filter(|_| snippet.highlights.is_empty()).and_then(|(meaning, query)| {
                    let spans = passage::spans(note.text(), note.document().body_start());
                    Some(Snippet::at(
                        *note,
                        &redacted,
                        spans.get(meaning.nearest_passage(query, *note))?.start,
                    ))
                });
            let Snippet { text, highlights, line } = nearest.unwrap_or(snippet);
            let (path, title) = (note.path().to_owned(), redacted.title());
            SearchHit { path, title, score: *score, snippet: text, highlights, line }
        });
        Ok(SearchReport {
            results,
            total,
            method: RankingMethod::of(&meaning),
            notices: self.filter.notices(vault, &[]),
        })
    }
}
