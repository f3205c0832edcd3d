//! The `search` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::filter::NoteFilter;
use crate::base::parallel;
use crate::base::text::words::Tokenizer;
use crate::search::Keywords;
use crate::search::meaning::{MEANING_WEIGHT, Meaning, NEAREST, RankingMethod};
use crate::search::rank::Ranking;
use crate::search::snippet::Snippet;
use crate::{ErrorKind, Operation, Result, TextRange, Vault};

/// Find notes by their words and, with a model, their meaning, best first.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Search {
    /// Words or a question. Also `"phrase"`, `-word`, `OR`, `tag:x`, `path:x`, `[property:value]` and `/regex/`.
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
    /// The line or so that fits best, with secrets redacted.
    pub snippet: String,
    /// Where in the snippet the query's words stand.
    pub highlights: Vec<TextRange>,
    /// The line of the snippet's first match, or of its start if only its meaning fits.
    pub line: Option<usize>,
    /// The part that fits best, as written but for secrets. At most 130 words.
    #[serde(default)]
    pub passage: String,
    /// The heading that the passage stands under.
    pub heading: Option<String>,
    /// The passage's lines as `read` takes them, such as `10..14`. A canvas has none.
    pub lines: Option<String>,
}

impl Operation for Search {
    const NAME: &'static str = "search";
    type Output = SearchReport;

    fn run(&self, vault: &Vault) -> Result<SearchReport> {
        let mut keywords = Keywords::parse(vault, &self.query, self.all_words)?;
        if keywords.is_empty() {
            return Err(ErrorKind::InvalidArgument.because(
                "the query has no word to look for; write signs as a `/pattern/`, or list notes with `query`",
            ));
        }
        let mut notes = self.filter.select_among(vault, &vault.searched_files())?;
        let asked =
            self.filter.conditions.iter().chain(&self.filter.expr).any(|test| test.contains("archived"));
        if !asked && !self.query.contains("[archived") {
            notes.retain(|note| !note.is_archived_in_place());
        }
        let meaning =
            if keywords.terms.is_empty() { None } else { Meaning::asked(vault, &notes, &keywords.text)? };
        let mut ranking = match &meaning {
            None => keywords.rank(vault, &notes),
            Some((meaning, query)) => {
                let (passed, scores) = keywords.scored(vault, &notes);
                if !passed.is_empty() && passed.iter().all(|note| scores[note.id()] == 0.0) {
                    keywords
                        .notices
                        .push("no note holds any of the words; these are only the nearest in meaning".into());
                }
                // Keywords can say nothing of the words that no note holds.
                let weight = MEANING_WEIGHT + (1.0 - 2.0 * MEANING_WEIGHT) * keywords.unknown_share;
                Ranking::fused(&passed, [scores, meaning.likeness(query, &notes)], weight, NEAREST)
            }
        };
        let total = ranking.cut(None, self.limit);
        let results = parallel::map_with(&ranking.notes, Tokenizer::default, |tokenizer, (note, score)| {
            let nearest =
                || meaning.as_ref().and_then(|(meaning, query)| meaning.nearest_passage(query, *note));
            let shown = Snippet::or_nearest(*note, &keywords, tokenizer, &nearest);
            SearchHit {
                path: note.path().to_owned(),
                title: note.redacted().title(),
                score: *score,
                snippet: shown.text,
                highlights: shown.highlights,
                line: shown.line,
                passage: shown.passage,
                heading: shown.heading,
                lines: shown.lines.map(|(first, last)| format!("{first}..{last}")),
            }
        });
        let notices = [keywords.notices, self.filter.notices(vault, &[])].concat();
        Ok(SearchReport { results, total, method: RankingMethod::of(&meaning), notices })
    }
}
