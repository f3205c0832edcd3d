//! The `similar` operation.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::filter::NoteFilter;
use crate::base::order::Order;
use crate::base::parallel;
use crate::search::meaning::{Meaning, NEAREST, RankingMethod, combined_similarity, found};
use crate::search::rank::{Ranking, Scores, Signal};
use crate::search::{Corpus, View};
use crate::{ErrorKind, Operation, Result, Vault};

/// Find the notes that already say something like a text, before writing it down again.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Similar {
    /// A title, a claim or a whole draft.
    pub text: String,
    /// Give at most this many notes.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
    /// Leave out notes that score less, from 0 to 1.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, value_name = "SCORE"))]
    pub min_score: Option<f64>,
    /// Which notes to compare it with.
    #[serde(default)]
    #[cfg_attr(feature = "clap", command(flatten))]
    pub filter: NoteFilter,
}

/// The notes that are like a text.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SimilarReport {
    /// Most alike first, but sources, templates, the archive and working files last.
    pub results: Vec<SimilarNote>,
    /// How many there are without the limit.
    pub total: usize,
    /// Whether a model's vectors were used.
    pub method: RankingMethod,
    /// What may have kept a note from being found.
    pub notices: Vec<String>,
}

/// One note that is like a text.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SimilarNote {
    /// Its path.
    pub path: String,
    /// Its title property, or else its name.
    pub title: String,
    /// Its description.
    pub description: Option<String>,
    /// The highest of the signals of words: 0 for none in common, 1 for the same. `meaning` raises it towards 1.
    pub score: f64,
    /// How like the text its `title`, its `description` and its whole `text` are; with a model, also its `meaning`.
    pub signals: BTreeMap<String, f64>,
    /// The words that do most to make them alike.
    pub shared_words: Vec<String>,
}

impl Operation for Similar {
    const NAME: &'static str = "similar";
    type Output = SimilarReport;

    fn run(&self, vault: &Vault) -> Result<SimilarReport> {
        let mut notes = self.filter.select(vault)?;
        let corpus = Corpus::of(vault);
        let profile = corpus.profile_of_text(vault, &self.text);
        if profile.is_empty() {
            return Err(ErrorKind::InvalidArgument
                .because("the text has no word to compare by, besides words such as `the`"));
        }
        // A sentence is best compared with a sentence and a draft with a note, so only the best view counts.
        let views = [("title", View::Title), ("description", View::Description), ("text", View::Whole)];
        let signals = views.map(|(name, view)| Signal::new(name, 1.0, corpus.likeness(&profile, view)));
        let mut scores = Scores::of(&notes, |note| {
            signals.iter().map(|signal| signal.scores[note.id()]).fold(0.0, f64::max)
        });
        let mut signals = Vec::from(signals);
        let meaning = Meaning::asked(vault, &notes, &self.text)?;
        if let Some((meaning, text)) = &meaning {
            let likeness = meaning.likeness(text, &notes);
            notes = found(&notes, [&scores, &likeness], NEAREST);
            scores = Scores::of(&notes, |note| combined_similarity(scores[note.id()], likeness[note.id()]));
            signals.push(Signal::new("meaning", 1.0, likeness));
        }
        let mut ranking = Ranking::by(&notes, &scores, signals);
        // A source that waits in the queue may say it all, but is not where it has been written down.
        ranking.notes.order_by_key(|(note, _)| note.role().is_aside());
        let total = ranking.cut(self.min_score, self.limit);
        let secrets = &vault.config().secrets;
        let words = corpus.shared_words(&profile, &[&secrets.redact(&self.text)], &ranking.ranked());
        let found: Vec<_> = ranking.notes.iter().zip(words).collect();
        let results = parallel::map(&found, |((note, score), words)| {
            let redacted = note.redacted();
            SimilarNote {
                path: note.path().to_owned(),
                title: redacted.title(),
                description: redacted.description(),
                score: *score,
                signals: ranking.signals(*note),
                shared_words: words.clone(),
            }
        });
        Ok(SimilarReport {
            results,
            total,
            method: RankingMethod::of(&meaning),
            notices: self.filter.notices(vault, &[]),
        })
    }
}
